#pragma once

#include <array>
#include <cstdint>
#include <utility>
#include <vector>

#include <mbusim/analysis/lifetime.hpp>

#include "../shapes/shape_group.hpp"

namespace mbusim::lifetime {

/// Independent samples of the clusters that are too large to list.
constexpr unsigned island_count = 32;

/// The most hits that a sample can expect and yet see none, at the interval's level.
constexpr double unseen_hits = 3.84;

/// What a trial can end in. One trial may count for several.
enum Outcome : unsigned {
    failed,  ///< flagged or silent
    flagged,
    silent,
    survived,
    crowded_out,     ///< failed, but further strikes broke a neighbour first
    doomed,          ///< failed by a strike that would have done it alone
    turned_silent,   ///< doomed, and other strikes hid the failure
    turned_flagged,  ///< doomed, and other strikes exposed the failure
    healed,          ///< would be doomed, had other strikes not undone the damage
    outcome_count,
};

template <class Value>
using ByOutcome = std::array<Value, outcome_count>;

/// Sums over trials, each of which has a weight of at most 1.
struct Tally {
    std::uint64_t trials = 0;
    std::uint64_t samples = 0;
    ByOutcome<double> sums{};
    ByOutcome<double> squares{};
    /// The weight of the failures that each island's shapes took part in.
    std::array<double, island_count> by_island{};
    double island_squares = 0;
    /// The first few of those shapes, with their weights.
    std::vector<std::pair<ShapeView, double>> culprits;

    void count(Outcome outcome, double weight);
    void count(Fate fate, double weight);
    void blame(const GrownShape& culprit, double weight);
    Tally& operator+=(const Tally& other);

    /// By Wilson's score interval, with the hits scaled so that their variance is the one seen.
    Estimate mean(Outcome outcome) const;
};

}  // namespace mbusim::lifetime
