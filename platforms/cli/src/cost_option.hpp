#pragma once

#include <string>

#include <mbusim/codes/cost.hpp>
#include <mbusim/command_line/invocation.hpp>

namespace mbusim::commands {

inline Option costs_option() {
    return {"costs", "KIND", "published (the default, where a paper gives them) or synthesised"};
}

inline std::optional<CostPreference> costs_asked(const Invocation& call) {
    return call.choice<CostPreference>("costs", {"published", "synthesised"});
}

}  // namespace mbusim::commands
