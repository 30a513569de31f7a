// The commands, and what they are all written with.
#pragma once

#include <fmt/format.h>

#include <cmath>

#include <mbusim/command_line/invocation.hpp>
#include <mbusim/command_line/json_output.hpp>
#include <mbusim/command_line/terminal.hpp>
#include <mbusim/text/quantity.hpp>

namespace mbusim::commands {

// Each is defined in the file or the folder of its name.
Command run_command();
Command lifetime_command();
Command sweep_command();
Command events_command();
Command rate_command();
Command codes_command();
Command explain_command();
Command coverage_command();
Command reproduce_command();
Command search_command();
Command rtl_command();
Command cost_command();
Command registers_command();

inline Option costs_option() {
    return {"costs", "KIND", "published (the default, where a paper gives them) or synthesised"};
}

inline std::optional<CostPreference> costs_asked(const Invocation& call) {
    return call.choice<CostPreference>("costs", {"published", "synthesised"});
}

/// A user's name for something, in quotes only if it is not safe to print as it is.
inline std::string printable(const std::string& name) {
    const std::string quoted = quote(name);
    return quoted == '"' + name + '"' ? name : quoted;
}

/// A table's row, then area, power and delay. A small figure keeps two digits, so it is never zero.
inline std::vector<std::string> with_cost(std::vector<std::string> row, const CircuitCost& cost) {
    const auto shown = [](double value, int decimals) {
        const bool small = value > 0 && value * std::pow(10, decimals) < 10;
        return small ? fmt::format("{:.2g}", value) : fmt::format("{:.{}f}", value, decimals);
    };
    row.insert(row.end(),
               {shown(cost.area_um2, 0), shown(cost.power_mw, 3), shown(cost.delay_ns, 3)});
    return row;
}

}  // namespace mbusim::commands
