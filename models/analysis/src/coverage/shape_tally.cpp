#include <mbusim/analysis/shape_tally.hpp>

#include <algorithm>
#include <map>
#include <utility>

#include <mbusim/analysis/coverage/array_coverage.hpp>
#include <mbusim/base/random.hpp>
#include <mbusim/faults/shape.hpp>

#include "../outcome_classifier.hpp"

namespace mbusim::analysis {
namespace {

/// Each with its share of the strikes.
std::vector<std::pair<unsigned, double>> likeliest_sizes(const StrikeModel& strikes) {
    constexpr std::size_t most_sizes = 12;
    std::map<unsigned, double> shares;
    for (const auto& shapes : strikes.shape_classes()) shares[shapes.cells] += shapes.probability;
    std::vector<std::pair<unsigned, double>> sizes(shares.begin(), shares.end());
    std::stable_sort(sizes.begin(), sizes.end(),
                     [](const auto& one, const auto& other) { return one.second > other.second; });
    sizes.resize(std::min(sizes.size(), most_sizes));
    return sizes;
}

}  // namespace

ShapeTallies tally_shapes(const WordFormat& format, const Geometry& geometry,
                          const StrikeModel& strikes) {
    // Each size has a sample of its own, since nearly all strikes may flip one cell.
    constexpr unsigned samples_of_each_size = 1000;
    OutcomeClassifier classifier(format);
    ShapeTallies tallies;
    std::map<Shape, ShapeTally> by_shape;
    for (const auto& [cells, share] : likeliest_sizes(strikes)) {
        const StrikeModel sized = strikes_of_size(strikes, cells);
        Random shapes(0, Stream::coverage, cells);
        Random places(1, Stream::coverage, cells);
        for (unsigned sample = 0; sample < samples_of_each_size; ++sample) {
            const Shape shape = sized.draw_shape(shapes);
            std::vector<CellAddress> flips = land(shape, geometry, places);
            const Outcome outcome = classifier.read_strike(flips, places).outcome;
            const std::size_t failure = outcome == Outcome::silent ? 2 : 1;
            ShapeTally& tally = by_shape[shape];
            ShapeTally::Fate& fate = tally.fates.at(is_failure(outcome) ? failure : 0);
            ++tally.seen;
            tally.share += share / samples_of_each_size;
            fate.share += share / samples_of_each_size;
            if (flips.size() > fate.example.size()) fate.example = std::move(flips);
        }
        tallies.samples += samples_of_each_size;
    }
    for (auto& entry : by_shape) tallies.shapes.push_back(std::move(entry.second));
    std::stable_sort(tallies.shapes.begin(), tallies.shapes.end(),
                     [](const auto& one, const auto& other) { return one.share > other.share; });
    return tallies;
}

}  // namespace mbusim::analysis
