#pragma once

#include <cstdint>

#include <mbusim/codes/status.hpp>

namespace mbusim {

/// What a memory has counted since it was built. Debug and DMI accesses are not in it.
struct MemoryCounters {
    /// Reads by outcome, judged on the bytes asked for against what was written there.
    using Outcomes = OutcomeCounts;
    /// Words that the scrubber visited. An uncorrectable word counts again on every pass.
    struct Scrub {
        std::uint64_t words = 0;
        std::uint64_t corrected = 0;
        std::uint64_t uncorrectable = 0;

        void add(Status found) {
            ++words;
            corrected += found == Status::corrected ? 1 : 0;
            uncorrectable += found == Status::uncorrectable ? 1 : 0;
        }
    };

    /// The latencies of all requests, summed by cause. docs/controllers.md defines each.
    struct CyclesSpent {
        std::uint64_t array = 0;
        std::uint64_t codec = 0;
        std::uint64_t read_modify_write = 0;
        std::uint64_t scrubber = 0;
        std::uint64_t write_back = 0;
        std::uint64_t bank_conflicts = 0;
    };

    std::uint64_t reads = 0;  ///< transactions; the outcomes add up to it
    std::uint64_t writes = 0;
    Outcomes outcomes;
    std::uint64_t failed_writes = 0;  ///< refused, because they met an uncorrectable codeword
    /// Distinct words that a read found uncorrectable or silently wrong, or that refused a write.
    std::uint64_t failed_words = 0;

    std::uint64_t strikes = 0;           ///< random and chosen
    std::uint64_t piled_up_strikes = 0;  ///< that hit a codeword which was not yet whole again
    std::uint64_t flipped_cells = 0;
    std::uint64_t second_passes = 0;       ///< words that set EXTEND, whoever read them
    std::uint64_t read_modify_writes = 0;  ///< words read in order to write a part of them
    std::uint64_t write_backs = 0;         ///< words rewritten after a read corrected them
    Scrub scrub;
    std::uint64_t late_accesses = 0;  ///< transactions that arrived in the memory's past

    // Work done, with the scrubber's, from which utilisation and energy follow.
    std::uint64_t words_read = 0;     ///< from the array, through the decoder
    std::uint64_t words_written = 0;  ///< through the encoder, into the array

    /// Writes that were merged into an uncorrectable codeword, and so made its error silent.
    std::uint64_t merged_errors = 0;
    std::uint64_t bank_conflicts = 0;  ///< requests that waited for another request
    CyclesSpent cycles_spent;
    std::uint64_t first_refusal_cycle = 0;  ///< the one after that write came; 0 if there was none
};

}  // namespace mbusim
