#pragma once

#include <functional>
#include <optional>

#include "tactics.hpp"

namespace mbusim::search {

/// Builds matrices column by column, keeping the most promising at each length. Gives the best
/// that is completed: nothing if all run out of legal columns, or if `should_stop` says so.
std::optional<SystematicMatrix> run_beam(const SearchGoal& goal, unsigned check_bits,
                                         const Tactics& tactics, Random& random,
                                         const std::function<bool()>& should_stop);

}  // namespace mbusim::search
