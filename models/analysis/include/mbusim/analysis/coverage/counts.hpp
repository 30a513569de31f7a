#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include <mbusim/analysis/interval.hpp>

namespace mbusim {

/// The most patterns of one count: up to here a double holds every whole number.
constexpr std::uint64_t most_patterns = std::uint64_t{1} << 53;

/// What an observer who knows the written data counts. The outcomes that a system sees,
/// `corrected`, `uncorrectable` and `silent`, add up to `patterns`.
struct CoverageCounts {
    std::uint64_t patterns = 0;
    std::uint64_t data_intact = 0;    ///< right data, flagged or not: the papers' correction rate
    std::uint64_t noticed = 0;        ///< any status but clean: their detection rate
    std::uint64_t corrected = 0;      ///< right data and no flag
    std::uint64_t uncorrectable = 0;  ///< flagged
    std::uint64_t silent = 0;         ///< wrong data and no flag
    std::uint64_t two_passes = 0;     ///< the decoder made more than one pass

    CoverageCounts& operator+=(const CoverageCounts& other);
};

/// A share from 0 to 1. The interval of an exact one has no width.
struct Rate {
    double value = 0;
    Interval interval;
};

struct Coverage {
    unsigned flips = 0;        ///< cells a pattern; 0 for a mix of sizes
    bool exhaustive = false;   ///< each pattern was tried once
    bool random_data = false;  ///< each pattern met a random word, so the counts hold some chance
    CoverageCounts counts;
    /// The code promises to correct so few flips, and did: then only `two_passes` is in any doubt.
    bool guaranteed = false;

    bool exact() const { return exhaustive && !random_data; }

    /// As in `rate(&CoverageCounts::silent)`.
    Rate rate(std::uint64_t CoverageCounts::*count) const;
};

struct CoverageOptions {
    /// How many patterns to draw, with replacement, instead of trying each.
    std::optional<std::uint64_t> samples;
    std::uint64_t seed = 1;
    /// Counts do not depend on it. With one job no thread is started.
    unsigned jobs = 1;
    /// Hears the share that is done, from 0 when the patterns are laid out. Any thread may call it.
    std::function<void(double)> progress;
};

}  // namespace mbusim
