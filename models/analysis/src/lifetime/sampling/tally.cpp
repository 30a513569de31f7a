#include "tally.hpp"

#include <algorithm>
#include <cmath>

namespace mbusim::lifetime {
namespace {

constexpr std::size_t most_culprits = 1024;

}  // namespace

void Tally::count(Outcome outcome, double weight) {
    sums[outcome] += weight;
    squares[outcome] += weight * weight;
}

void Tally::count(Fate fate, double weight) {
    count(fate == Fate::intact ? survived : failed, weight);
    if (fate != Fate::intact) count(fate == Fate::silent ? silent : flagged, weight);
}

void Tally::blame(const GrownShape& culprit, double weight) {
    if (culprits.size() < most_culprits) culprits.emplace_back(culprit.shape, weight);
    by_island[culprit.island] += weight;
    island_squares += weight * weight;
}

Tally& Tally::operator+=(const Tally& other) {
    trials += other.trials;
    samples += other.samples;
    for (unsigned outcome = 0; outcome < outcome_count; ++outcome) {
        sums[outcome] += other.sums[outcome];
        squares[outcome] += other.squares[outcome];
    }
    for (unsigned island = 0; island < island_count; ++island) {
        by_island[island] += other.by_island[island];
    }
    island_squares += other.island_squares;
    if (culprits.size() < most_culprits) {
        culprits.insert(culprits.end(), other.culprits.begin(), other.culprits.end());
    }
    return *this;
}

Estimate Tally::mean(Outcome outcome) const {
    const auto count = static_cast<double>(trials);
    const double unseen = unseen_hits / (count + unseen_hits);
    const double value = sums[outcome] / count;
    if (squares[outcome] == 0) return {value, 0, unseen};

    const double hit_weight = squares[outcome] / sums[outcome];
    const double hits = std::min(count, sums[outcome] / hit_weight);
    const double middle = hits + unseen_hits / 2;
    const double spread = std::sqrt(unseen_hits * (hits * (1 - hits / count) + unseen_hits / 4));
    const double scale = hit_weight / (count + unseen_hits);
    // However light the hits were, a trial of full weight may have gone unseen.
    return {value, std::min(value, scale * (middle - spread)),
            std::max(scale * (middle + spread), value + (1 - value) * unseen)};
}

}  // namespace mbusim::lifetime
