#pragma once

#include <array>
#include <systemc>

#include <mbusim/faults/arrivals.hpp>
#include <mbusim/status/kernel_time.hpp>

namespace mbusim {

/// A clock period at the simulation's time resolution. Throws InputError if that is too coarse.
Tick ticks_of_period(std::uint64_t picoseconds);

/// Turns ticks into an sc_time. That is a call into SystemC, and the same few latencies recur.
class DelayCache {
public:
    const sc_core::sc_time& operator()(Tick ticks) {
        sc_core::sc_time& known = known_[ticks * 0x9e3779b97f4a7c15 >> 58];  // Fibonacci hashing
        if (__builtin_expect(known.value() != ticks, 0))
            known = sc_core::sc_time::from_value(ticks);
        return known;
    }

private:
    std::array<sc_core::sc_time, 64> known_;
};

}  // namespace mbusim
