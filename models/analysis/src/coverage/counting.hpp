#pragma once

#include <algorithm>
#include <atomic>
#include <functional>
#include <memory>

#include <mbusim/analysis/coverage/counts.hpp>
#include <mbusim/base/input_error.hpp>
#include <mbusim/base/random.hpp>

#include "../outcome_classifier.hpp"
#include "../parallel.hpp"

namespace mbusim::coverage {

using analysis::CodewordUnderTest;

inline void add_reading(const analysis::Reading& reading, CoverageCounts& counts) {
    counts.patterns += 1;
    counts.data_intact += reading.data_intact;
    counts.noticed += reading.noticed;
    counts.corrected += !is_failure(reading.outcome);
    counts.uncorrectable += reading.outcome == Outcome::uncorrectable;
    counts.silent += reading.outcome == Outcome::silent;
    counts.two_passes += reading.two_passes;
}

/// A run of patterns that one thread counts, with random streams of its own.
struct Batch {
    std::uint64_t first;
    std::uint64_t count;
    Random shapes;  ///< apart from the rest, so that all codes meet the same ones
    Random random;
};

/// Sums what `count` makes of each batch. The batches depend on the seed, `flips` and `patterns`
/// alone. Throws InputError unless `patterns` is from 1 to `most_patterns`.
inline CoverageCounts count_in_batches(std::uint64_t patterns, unsigned flips,
                                       const CoverageOptions& options,
                                       const std::function<CoverageCounts(Batch)>& count) {
    if (patterns == 0 || patterns > most_patterns) {
        throw InputError("samples", concat("cannot draw ", patterns, " patterns"), "use 1 to 2^53");
    }
    // These two decide which random numbers a pattern meets, so they never change.
    constexpr std::uint64_t smallest_batch = 8192;
    constexpr std::uint64_t most_batches = 65536;
    const std::uint64_t size = std::max(smallest_batch, divide_rounding_up(patterns, most_batches));
    const std::uint64_t batches = divide_rounding_up(patterns, size);

    std::atomic<std::uint64_t> done = 0;
    if (options.progress) options.progress(0);
    const auto count_batch = [&](std::uint64_t index) {
        const std::uint64_t stream = 2 * (flips * most_batches + index);
        const CoverageCounts counts = count({index * size, std::min(size, patterns - index * size),
                                             Random(options.seed, Stream::coverage, stream),
                                             Random(options.seed, Stream::coverage, stream + 1)});
        if (options.progress) {
            options.progress(static_cast<double>(++done) / static_cast<double>(batches));
        }
        return counts;
    };
    CoverageCounts total;
    for (const CoverageCounts& counts : map_chunks(batches, options.jobs, count_batch)) {
        total += counts;
    }
    return total;
}

/// The patterns of one model and size on one grid. They are numbered from 0, so that a batch can
/// start anywhere. Each function takes a restored codeword.
class PatternSet {
public:
    virtual ~PatternSet() = default;

    virtual double size() const = 0;

    /// Flips the cells of a pattern that is drawn evenly.
    virtual void flip_drawn(CodewordUnderTest& codeword, Random& random) const = 0;

    /// Counts the patterns whose numbers the batch holds.
    virtual CoverageCounts count_each(CodewordUnderTest& codeword, Batch batch) const = 0;
};

std::unique_ptr<PatternSet> any_patterns(unsigned cells, unsigned flips);

}  // namespace mbusim::coverage
