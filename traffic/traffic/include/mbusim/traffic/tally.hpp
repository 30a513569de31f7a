#pragma once

#include <cstdint>
#include <optional>

#include <mbusim/codes/status.hpp>
#include <mbusim/traffic/latencies.hpp>

namespace mbusim {

/// What became of the requests of one master, or of several.
struct Tally {
    using Outcomes = OutcomeCounts;

    Tally& operator+=(const Tally& other);
    void note_failure(std::uint64_t cycle);

    std::uint64_t cycles = 0;  ///< until the last response
    std::uint64_t reads = 0;   ///< the outcomes add up to it
    std::uint64_t writes = 0;
    std::uint64_t bytes = 0;
    Latencies read_latencies;
    Latencies write_latencies;
    Outcomes outcomes;
    std::uint64_t failed_writes = 0;
    /// When the first uncorrectable or silent read, or failed write, was answered.
    std::optional<std::uint64_t> first_failure_cycle;
};

}  // namespace mbusim
