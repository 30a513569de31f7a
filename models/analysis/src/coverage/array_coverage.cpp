#include <mbusim/analysis/coverage/array_coverage.hpp>

#include <set>

#include <mbusim/base/input_error.hpp>
#include <mbusim/codes/self_check.hpp>
#include <mbusim/faults/strike_source.hpp>

#include "counting.hpp"

namespace mbusim {

Coverage array_coverage(const WordFormat& format, const Geometry& geometry,
                        const StrikeModel& strikes, const CoverageOptions& options) {
    check_description(format.code());
    const std::vector<unsigned> sizes = strike_sizes(strikes);
    const unsigned flips = sizes.size() == 1 ? sizes.front() : 0;
    const auto count_batch = [&](coverage::Batch batch) {
        analysis::OutcomeClassifier classifier(format);
        CoverageCounts counts;
        while (counts.patterns < batch.count) {
            const Shape shape = strikes.draw_shape(batch.shapes);
            std::vector<CellAddress> flipped = land(shape, geometry, batch.random);
            coverage::add_reading(classifier.read_strike(flipped, batch.random), counts);
        }
        return counts;
    };
    const std::uint64_t samples = options.samples.value_or(default_array_samples);
    return {flips, false, format.code().description().depends_on_data,
            coverage::count_in_batches(samples, flips, options, count_batch)};
}

std::vector<Coverage> array_coverage_by_size(const WordFormat& format, const Geometry& geometry,
                                             const StrikeModel& strikes,
                                             const CoverageOptions& options) {
    const std::vector<unsigned> sizes = strike_sizes(strikes);
    std::vector<Coverage> rows;
    rows.reserve(sizes.size());
    CoverageOptions each = options;
    if (options.progress) {
        each.progress = [&](double share) {
            options.progress((static_cast<double>(rows.size()) + share) /
                             static_cast<double>(sizes.size()));
        };
    }
    for (const unsigned cells : sizes) {
        rows.push_back(array_coverage(format, geometry, strikes_of_size(strikes, cells), each));
    }
    return rows;
}

std::vector<unsigned> strike_sizes(const StrikeModel& strikes) {
    std::set<unsigned> sizes;
    for (const auto& shapes : strikes.shape_classes()) sizes.insert(shapes.cells);
    return {sizes.begin(), sizes.end()};
}

StrikeModel strikes_of_size(const StrikeModel& strikes, unsigned cells) {
    FaultConfig config;
    for (const StrikeSource& source : strikes.sources()) {
        FaultConfig sized;
        if (source.steps) sized.steps = source.steps->steps();
        for (const auto& shapes : source.classes) {
            if (shapes.cells != cells) continue;
            sized.rate_per_bit_second += source.share * shapes.probability;
            if (shapes.shape) {
                sized.shape = ShapeKind::patterns;
                sized.patterns.push_back({*shapes.shape, shapes.probability});
            } else {
                sized.sizes.assign(cells, 0);
                sized.sizes.back() = 1;
            }
        }
        if (sized.rate_per_bit_second > 0) config.sources.push_back({source.name, sized});
    }
    if (config.sources.empty()) {
        throw InputError("faults", concat("no strike has ", cells, " cells"),
                         "add a shape of that size, or ask for another size");
    }
    return StrikeModel(config);
}

}  // namespace mbusim
