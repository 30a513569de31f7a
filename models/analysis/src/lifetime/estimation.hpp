#pragma once

#include <mbusim/analysis/lifetime.hpp>

namespace mbusim::lifetime {

/// What a search over scrub periods can do without.
struct Thoroughness {
    bool curve = true;
    /// Samples beyond the precision that was asked for, while a budget lies within an interval.
    bool close_calls = true;
};

LifetimeEstimate estimate(const LifetimeProblem& problem, const LifetimeEffort& effort,
                          Thoroughness thoroughness);

}  // namespace mbusim::lifetime
