#include <mbusim/analysis/coverage/grid_coverage.hpp>

#include <algorithm>

#include <mbusim/base/input_error.hpp>
#include <mbusim/codes/self_check.hpp>
#include <mbusim/faults/shape.hpp>

#include "pattern_set.hpp"

namespace mbusim {
namespace coverage {
namespace {

/// Null for clusters that are too large to list.
std::unique_ptr<PatternSet> listed_patterns(const Code& code, PatternModel model, unsigned flips) {
    if (flips == 0 || flips > code.n()) {
        throw InputError(code.name(), concat("cannot flip ", flips, " of its ", code.n(), " cells"),
                         concat("use 1 to ", code.n(), " flips"));
    }
    if (model == PatternModel::any) return any_patterns(code.n(), flips);
    const std::vector<unsigned>& rows = code.grid().row_lengths();
    if (model == PatternModel::burst || rows.size() == 1) return burst_patterns(code.n(), flips);
    if (std::find(rows.begin(), rows.end(), 0U) != rows.end()) {
        throw InputError(code.name(), "its grid has a row with no cell, which no cluster crosses",
                         "remove that row");
    }
    return flips <= largest_listed_cluster ? listed_clusters(code.grid(), flips) : nullptr;
}

CoverageCounts count_samples(const Code& code, const PatternSource& patterns, unsigned flips,
                             std::uint64_t samples, const CoverageOptions& options) {
    return count_in_batches(samples, flips, options, [&](Batch batch) {
        Specimen specimen(code, code.k());
        CoverageCounts counts;
        while (counts.patterns < batch.count) {
            patterns.flip_drawn(specimen, batch.shapes);
            specimen.read(batch.random).count_in(counts);
            specimen.restore();
        }
        return counts;
    });
}

CoverageCounts count_patterns(const Code& code, PatternModel model, unsigned flips,
                              const CoverageOptions& options) {
    std::unique_ptr<PatternSet> listed = listed_patterns(code, model, flips);
    if (options.samples) {
        const std::unique_ptr<PatternSource> source =
            listed ? std::move(listed) : grown_clusters(code.grid(), flips);
        return count_samples(code, *source, flips, *options.samples, options);
    }
    if (!listed || listed->size() > most_patterns) {
        throw InputError(code.name(),
                         concat("its patterns of ", flips, " flips are too many to list"),
                         "draw samples instead");
    }
    const auto patterns = static_cast<std::uint64_t>(listed->size());
    return count_in_batches(patterns, flips, options, [&](Batch batch) {
        Specimen specimen(code, code.k());
        return listed->count_each(specimen, batch);
    });
}

}  // namespace
}  // namespace coverage

std::optional<double> pattern_count(const Code& code, PatternModel model, unsigned flips) {
    const auto listed = coverage::listed_patterns(code, model, flips);
    return listed ? std::optional(listed->size()) : std::nullopt;
}

Coverage grid_coverage(const Code& code, PatternModel model, unsigned flips,
                       const CoverageOptions& options) {
    check_description(code);
    const CoverageCounts counts = coverage::count_patterns(code, model, flips, options);
    const bool guaranteed = !options.samples && flips <= code.description().corrects_any &&
                            counts.corrected == counts.patterns;
    return {flips, !options.samples, code.description().depends_on_data, counts, guaranteed};
}

}  // namespace mbusim
