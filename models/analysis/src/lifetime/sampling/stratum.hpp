#pragma once

#include <bitset>
#include <functional>
#include <optional>
#include <vector>

#include "estimate_sum.hpp"
#include "tally.hpp"

namespace mbusim::lifetime {

/// The figure that a round of sampling is to sharpen.
enum Goal : unsigned { single_strikes_goal, pile_up_goal, silent_goal, total_goal, goal_count };

/// A set of cases whose probability is known, but not how they end.
struct Stratum {
    /// Every case, in parts whose tallies add up to the exact means.
    struct Census {
        std::uint64_t parts = 0;
        double samples = 0;
        std::function<void(std::uint64_t part, Tally&)> count;
    };

    std::function<void(std::uint64_t trials, Random&, Tally&)> sample;
    unsigned samples_per_trial = 1;
    std::optional<Census> census;
    std::bitset<outcome_count> possible;
    std::uint64_t seed = 0;  ///< its trials are the same, whatever other strata there are

    Tally tally;
    bool exact = false;
    ByOutcome<Estimate> means{};

    // Whoever sums the strata sets these.
    double leverage = 0;                      ///< the hazard that each unit of means[failed] adds
    std::array<double, goal_count> doubts{};  ///< its part in the half-width of each figure

    bool untried() const { return !exact && tally.trials == 0; }
    void add_to(EstimateSum& sum, long double mass, Outcome outcome) const;
    double doubt_of(Outcome outcome) const;
};

std::bitset<outcome_count> outcomes(std::initializer_list<Outcome> listed);

/// The half-width that the islands' disagreement adds to the hazard from these strata.
double island_doubt(const std::vector<Stratum*>& strata);

}  // namespace mbusim::lifetime
