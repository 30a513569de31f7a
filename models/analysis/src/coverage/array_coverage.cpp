#include <mbusim/analysis/coverage/array_coverage.hpp>

#include <algorithm>
#include <set>

#include <mbusim/base/input_error.hpp>
#include <mbusim/codes/self_check.hpp>

#include "batches.hpp"
#include "specimen.hpp"

namespace mbusim {
namespace coverage {
namespace {

/// Stands for every codeword of an array. Only a word's last codeword can have spare cells.
class ArraySpecimen {
public:
    explicit ArraySpecimen(const WordFormat& format)
        : slots_(format.codewords_per_word()),
          full_(format.code(), format.code().k()),
          last_(format.code(), format.live_bits(slots_ - 1)) {}

    Reading read_after(std::vector<CellAddress> flips, Random& random) {
        std::sort(flips.begin(), flips.end(), [](const CellAddress& one, const CellAddress& other) {
            return one.codeword < other.codeword;
        });
        Reading all;
        for (auto flip = flips.begin(); flip != flips.end();) {
            const std::uint64_t codeword = flip->codeword;
            Specimen& specimen = codeword % slots_ == slots_ - 1 ? last_ : full_;
            for (; flip != flips.end() && flip->codeword == codeword; ++flip) {
                specimen.flip(flip->cell);
            }
            all.include(specimen.read(random));
            specimen.restore();
        }
        return all;
    }

private:
    unsigned slots_;
    Specimen full_;
    Specimen last_;
};

}  // namespace
}  // namespace coverage

Coverage array_coverage(const WordFormat& format, const Geometry& geometry,
                        const StrikeModel& strikes, const CoverageOptions& options) {
    check_description(format.code());
    const std::vector<unsigned> sizes = strike_sizes(strikes);
    const unsigned flips = sizes.size() == 1 ? sizes.front() : 0;
    const auto count_batch = [&](coverage::Batch batch) {
        coverage::ArraySpecimen array(format);
        CoverageCounts counts;
        while (counts.patterns < batch.count) {
            const Shape shape = strikes.draw_shape(batch.shapes);
            array.read_after(land(shape, geometry, batch.random), batch.random).count_in(counts);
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
    for (const auto& shapes : strikes.shape_classes()) {
        if (shapes.cells != cells) continue;
        if (!shapes.shape) {
            config.sizes.assign(cells, 0);
            config.sizes.back() = 1;
            return StrikeModel(config);
        }
        config.patterns.push_back({*shapes.shape, shapes.probability});
    }
    if (config.patterns.empty()) {
        throw InputError("faults", concat("no strike has ", cells, " cells"),
                         "add a shape of that size, or ask for another size");
    }
    config.shape = ShapeKind::patterns;
    return StrikeModel(config);
}

}  // namespace mbusim
