#pragma once

#include <functional>

#include <mbusim/analysis/coverage/counts.hpp>
#include <mbusim/base/random.hpp>

namespace mbusim::coverage {

/// A run of patterns that one thread counts, with random streams of its own.
struct Batch {
    std::uint64_t first;
    std::uint64_t count;
    Random shapes;  ///< apart from the rest, so that all codes meet the same ones
    Random random;
};

/// Sums what `count` makes of each batch. The batches depend on the seed, `flips` and `patterns`
/// alone. Throws InputError unless `patterns` is from 1 to `most_patterns`.
CoverageCounts count_in_batches(std::uint64_t patterns, unsigned flips,
                                const CoverageOptions& options,
                                const std::function<CoverageCounts(Batch)>& count);

}  // namespace mbusim::coverage
