#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include <mbusim/analysis/lifetime.hpp>

#include "shapes/shape_pool.hpp"

// Stratified sampling: estimates and their sums, strata, and where the next samples go.

namespace mbusim::lifetime {

/// A sum of independent estimates. Their errors add in squares, on each side for itself.
class EstimateSum {
public:
    void add(long double factor, const Estimate& estimate);
    /// A term that lies somewhere between zero and `bound`.
    void add_unknown(long double bound) { unknown_ += bound; }

    long double value() const { return value_; }
    long double low() const;
    long double high() const;
    Estimate estimate() const;

private:
    // The squares of probabilities, and the odds of a long codeword, outrun a double's exponent.
    long double value_ = 0;
    long double below_squared_ = 0;
    long double above_squared_ = 0;
    long double unknown_ = 0;
};

Estimate operator+(const Estimate& one, const Estimate& other);
/// Stops at zero.
Estimate operator-(const Estimate& one, const Estimate& other);
Estimate operator*(double factor, const Estimate& estimate);

/// With one more independent error, given as a share of the value.
Estimate widened(const Estimate& estimate, double share);
Estimate capped(const Estimate& estimate, const Estimate& most);

inline double half_width(const Estimate& estimate) {
    return (estimate.high - estimate.low) / 2;
}

/// What a trial of the lifetime estimate can count towards. One trial may count for several.
enum Event : unsigned {
    failed,  ///< flagged or silent
    flagged,
    silent,
    survived,
    preempted,       ///< failed, but further strikes broke a neighbour first
    failed_alone,    ///< failed by a strike that would have done it alone
    turned_silent,   ///< failed alone, and other strikes hid the failure
    turned_flagged,  ///< failed alone, and other strikes exposed the failure
    masked,          ///< would have failed alone, had other strikes not undone the damage
    event_count,
};

template <class Value>
using ByEvent = std::array<Value, event_count>;

/// Sums over trials, each of which has a weight of at most 1.
struct Tally {
    std::uint64_t trials = 0;
    std::uint64_t samples = 0;
    ByEvent<double> sums{};
    ByEvent<double> squares{};
    /// The weight of the failures that each island's shapes took part in.
    std::array<double, island_count> by_island{};
    double island_squares = 0;
    /// The first few of those shapes, with their weights.
    std::vector<std::pair<ShapeView, double>> culprits;

    void count(Event event, double weight);
    void count(Outcome outcome, double weight);
    void blame(const GrownShape& culprit, double weight);
    Tally& operator+=(const Tally& other);

    /// By Wilson's score interval, with the hits scaled so that their variance is the one seen.
    Estimate mean(Event event) const;
};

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
    std::bitset<event_count> possible;
    std::uint64_t seed = 0;  ///< its trials are the same, whatever other strata there are

    Tally tally;
    bool exact = false;
    ByEvent<Estimate> means{};

    // Whoever sums the strata sets these.
    double sensitivity = 0;  ///< the hazard that each unit of means[failed] adds
    std::array<double, goal_count> uncertainties{};  ///< its part in the half-width of each figure

    bool untried() const { return !exact && tally.trials == 0; }
    void add_to(EstimateSum& sum, long double mass, Event event) const;
    double uncertainty_of(Event event) const;
};

std::bitset<event_count> event_set(std::initializer_list<Event> listed);

/// The half-width that the islands' disagreement adds to the hazard from these strata.
double island_error(const std::vector<Stratum*>& strata);

/// Spends samples where they narrow an interval most. Nothing that it does depends on `jobs`.
class Sampler {
public:
    explicit Sampler(const LifetimeEffort& effort) : effort_(effort) {}

    /// Gives a first few trials to the strata that have more than this uncertainty, if there are
    /// any.
    bool try_untried(const std::vector<Stratum*>& strata, Goal goal, double negligible);
    /// One round; false if there is no uncertainty left.
    bool refine(const std::vector<Stratum*>& strata, Goal goal);
    void take_census(Stratum& stratum, const Stratum::Census& census);

    void charge(std::uint64_t samples) { samples_ += samples; }
    std::uint64_t samples() const { return samples_; }
    /// Those of them that were random trials.
    std::uint64_t random_samples() const { return random_samples_; }

private:
    bool extend(const std::vector<Stratum*>& strata);

    const LifetimeEffort& effort_;
    std::uint64_t samples_ = 0;
    std::uint64_t random_samples_ = 0;
};

}  // namespace mbusim::lifetime
