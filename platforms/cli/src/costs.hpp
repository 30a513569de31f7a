#pragma once

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <string>

#include <mbusim/codes/cost.hpp>
#include <mbusim/command_line/invocation.hpp>

/// How the commands ask for costs, and show them.
namespace mbusim::commands {

inline Option costs_option() {
    return {"costs", "KIND", "published (the default, where a paper gives them) or synthesised"};
}

inline std::optional<CostPreference> costs_asked(const Invocation& call) {
    return call.choice<CostPreference>("costs", {"published", "synthesised"});
}

/// Area, power and delay for a table. A small figure keeps two digits, and so never reads as zero.
inline std::array<std::string, 3> cost_figures(const CircuitCost& cost) {
    const auto shown = [](double value, int decimals) {
        const bool small = value > 0 && value * std::pow(10, decimals) < 10;
        return small ? fmt::format("{:.2g}", value) : fmt::format("{:.{}f}", value, decimals);
    };
    return {shown(cost.area_um2, 0), shown(cost.power_mw, 3), shown(cost.delay_ns, 3)};
}

}  // namespace mbusim::commands
