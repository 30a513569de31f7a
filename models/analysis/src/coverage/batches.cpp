#include "batches.hpp"

#include <algorithm>
#include <atomic>

#include <mbusim/base/input_error.hpp>

#include "../parallel.hpp"

namespace mbusim::coverage {

CoverageCounts count_in_batches(std::uint64_t patterns, unsigned flips,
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

}  // namespace mbusim::coverage
