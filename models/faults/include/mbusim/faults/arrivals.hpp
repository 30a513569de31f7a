#pragma once

#include <cstdint>
#include <limits>

#include <mbusim/base/random.hpp>

namespace mbusim {

/// A moment or a span of simulated time, in units of the simulation's time resolution.
using Tick = std::uint64_t;
constexpr Tick never = std::numeric_limits<Tick>::max();

/// The times of a Poisson process.
class PoissonArrivals {
public:
    explicit PoissonArrivals(double per_tick) : per_tick_(per_tick) {}

    /// The first tick at or after the next arrival; `never` once that lies beyond the end of time.
    Tick next(Random& random);

private:
    double per_tick_;
    // A double alone would lose whole ticks after a few hours at 1 ps.
    Tick whole_ticks_ = 0;
    double fraction_ = 0;
};

}  // namespace mbusim
