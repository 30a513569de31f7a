#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include <mbusim/codes/word_format.hpp>
#include <mbusim/faults/strike_model.hpp>
#include <mbusim/memory/memory_config.hpp>

namespace mbusim {

constexpr std::uint64_t largest_memory_bytes = std::uint64_t{4} << 30;

/// How many clock cycles each stage of an access takes.
struct StageCycles {
    unsigned read = 1;         ///< R
    unsigned write = 1;        ///< W
    unsigned encode = 0;       ///< E
    unsigned decode = 0;       ///< D
    unsigned second_pass = 1;  ///< X
    bool pipelined = false;
    std::optional<unsigned> check;  ///< what a clean word takes instead of D
    unsigned retry = 0;             ///< what any other takes on top of D
    unsigned merge = 0;             ///< M
};

/// The words from `first` up to, but not including, `end`.
struct WordRange {
    std::uint64_t size() const { return end - first; }
    bool contains(std::uint64_t word) const { return word >= first && word < end; }

    std::uint64_t first = 0;
    std::uint64_t end = 0;
};

/// What follows from a MemoryConfig. Making one checks the whole configuration, allocates no
/// memory array and needs no simulation.
struct MemoryPlan {
    /// Throws InputError, with the configuration key as its place.
    explicit MemoryPlan(const MemoryConfig& config);

    const Code& code() const { return format.code(); }
    std::uint64_t size_bytes() const { return words * format.word_bytes(); }
    std::uint64_t words_per_bank() const { return words / banks.count; }
    /// Of all banks, check cells included.
    std::uint64_t cell_count() const { return geometry.cell_count() * banks.count; }
    double clock_period_seconds() const { return static_cast<double>(clock_period_ps) * 1e-12; }

    /// The least that one pass of the scrubber takes.
    std::uint64_t shortest_scrub_period_cycles() const;

    /// Of the random strikes on `struck_words`.
    double strikes_per_second_at(double acceleration) const;

    /// The cells of a chosen upset. Throws InputError if the memory has no such cell.
    std::vector<CellAddress> cells_of(const ChosenUpset& upset) const;

    WordFormat format;
    std::uint64_t words;
    Banks banks;
    Geometry geometry;  ///< of one bank
    StrikeModel strikes;
    WordRange struck_words;
    double simulated_strikes_per_second;  ///< over all banks, at the highest acceleration
    CodecCost cost;
    std::uint64_t clock_period_ps;
    StageCycles cycles;
    std::optional<std::uint64_t> scrub_period_cycles;
    std::uint64_t dmi_block_words;
};

}  // namespace mbusim
