#pragma once

#include <algorithm>
#include <array>
#include <bitset>
#include <cmath>
#include <cstdint>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "../parallel.hpp"
#include "estimates.hpp"
#include "shapes/shape_pool.hpp"

// Stratified sampling: strata, and where the next samples go.

namespace mbusim::lifetime {

constexpr std::size_t most_culprits = 1024;

constexpr std::uint64_t first_trials = 32;
constexpr std::uint64_t samples_per_batch = 2048;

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

    void count(Event event, double weight) {
        sums[event] += weight;
        squares[event] += weight * weight;
    }

    void count(Outcome outcome, double weight) {
        count(is_failure(outcome) ? failed : survived, weight);
        if (is_failure(outcome)) count(outcome == Outcome::silent ? silent : flagged, weight);
    }

    void blame(const GrownShape& culprit, double weight) {
        if (culprits.size() < most_culprits) culprits.emplace_back(culprit.shape, weight);
        by_island[culprit.island] += weight;
        island_squares += weight * weight;
    }

    Tally& operator+=(const Tally& other) {
        trials += other.trials;
        samples += other.samples;
        for (unsigned event = 0; event < event_count; ++event) {
            sums[event] += other.sums[event];
            squares[event] += other.squares[event];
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

    /// By Wilson's score interval, with the hits scaled so that their variance is the one seen.
    Estimate mean(Event event) const {
        const auto count = static_cast<double>(trials);
        const double unseen = unseen_hits / (count + unseen_hits);
        const double value = sums[event] / count;
        if (squares[event] == 0) return {value, 0, unseen};

        const double hit_weight = squares[event] / sums[event];
        const double hits = std::min(count, sums[event] / hit_weight);
        const double middle = hits + unseen_hits / 2;
        const double spread =
            std::sqrt(unseen_hits * (hits * (1 - hits / count) + unseen_hits / 4));
        const double scale = hit_weight / (count + unseen_hits);
        // However light the hits were, a trial of full weight may have gone unseen.
        return {value, std::min(value, scale * (middle - spread)),
                std::max(scale * (middle + spread), value + (1 - value) * unseen)};
    }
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
    void add_to(EstimateSum& sum, long double mass, Event event) const {
        if (!possible[event]) return;
        if (untried()) {
            sum.add_unknown(mass);
        } else {
            sum.add(mass, means[event]);
        }
    }

    double uncertainty_of(Event event) const {
        if (!possible[event]) return 0;
        return untried() ? 1 : half_width(means[event]);
    }
};

inline std::bitset<event_count> event_set(std::initializer_list<Event> listed) {
    std::bitset<event_count> set;
    for (const Event event : listed) set.set(event);
    return set;
}

/// The half-width that the islands' disagreement adds to the hazard from these strata.
inline double island_error(const std::vector<Stratum*>& strata) {
    // The delta method: to first order, the error is the sum of each island's own. Which island a
    // trial happens to draw from scatters them too, but that error is already in the means.
    std::array<long double, island_count> parts{};
    long double scatter = 0;
    for (const Stratum* stratum : strata) {
        if (stratum->exact || stratum->untried()) continue;
        const long double factor =
            stratum->sensitivity / static_cast<double>(stratum->tally.trials);
        for (unsigned island = 0; island < island_count; ++island) {
            parts[island] += factor * stratum->tally.by_island[island];
        }
        scatter += factor * factor * stratum->tally.island_squares;
    }
    long double mean = 0;
    for (const long double part : parts) mean += part / island_count;
    long double variance = 0;
    for (const long double part : parts) variance += (part - mean) * (part - mean);
    variance *= island_count / (island_count - 1.0L);
    constexpr double students_t = 2.04;
    return students_t * static_cast<double>(std::sqrt(std::max(0.0L, variance - scatter)));
}

/// Neyman's allocation makes this equal for all strata.
inline double promise_of(const Stratum& stratum, Goal goal) {
    const std::uint64_t trials = std::max(stratum.tally.trials, first_trials);
    return stratum.uncertainties[goal] /
           std::sqrt(static_cast<double>(trials * stratum.samples_per_trial));
}

/// Spends samples where they narrow an interval most. Nothing that it does depends on `jobs`.
class Sampler {
public:
    explicit Sampler(const LifetimeEffort& effort) : effort_(effort) {}

    /// Gives a first few trials to the strata that have more than this uncertainty, if there are
    /// any.
    bool try_untried(const std::vector<Stratum*>& strata, Goal goal, double negligible) {
        std::vector<Stratum*> chosen;
        for (Stratum* stratum : strata) {
            if (stratum->untried() && stratum->uncertainties[goal] > negligible)
                chosen.push_back(stratum);
        }
        return extend(chosen);
    }

    /// One round; false if there is no uncertainty left.
    bool refine(const std::vector<Stratum*>& strata, Goal goal) {
        double best = 0;
        for (const Stratum* stratum : strata) best = std::max(best, promise_of(*stratum, goal));
        std::vector<Stratum*> chosen;
        for (Stratum* stratum : strata) {
            if (promise_of(*stratum, goal) > best / 2) chosen.push_back(stratum);
        }
        return extend(chosen);
    }

    void take_census(Stratum& stratum, const Stratum::Census& census) {
        const std::uint64_t chunks = std::min(
            census.parts, 1 + static_cast<std::uint64_t>(census.samples) / (4 * samples_per_batch));
        stratum.tally = {};
        for (const Tally& tally : map_chunks(chunks, effort_.jobs, [&](std::size_t chunk) {
                 Tally sums;
                 for (std::uint64_t part = chunk; part < census.parts; part += chunks) {
                     census.count(part, sums);
                 }
                 return sums;
             })) {
            stratum.tally += tally;
        }
        stratum.exact = true;
        for (unsigned event = 0; event < event_count; ++event) {
            const double mean = stratum.tally.sums[event];
            stratum.means[event] = {mean, mean, mean};
        }
        samples_ += stratum.tally.samples;
    }

    void charge(std::uint64_t samples) { samples_ += samples; }
    std::uint64_t samples() const { return samples_; }
    /// Those of them that were random trials.
    std::uint64_t random_samples() const { return random_samples_; }

private:
    bool extend(const std::vector<Stratum*>& strata) {
        struct Batch {
            Stratum* stratum;
            std::uint64_t first;
            std::uint64_t trials;
        };
        std::vector<Batch> batches;
        std::uint64_t samples = 0;
        for (Stratum* stratum : strata) {
            const std::uint64_t affordable =
                std::max(effort_.most_placements, stratum->tally.samples);
            if (stratum->census && stratum->census->samples <= static_cast<double>(affordable)) {
                take_census(*stratum, *stratum->census);
                continue;
            }
            const std::uint64_t trials = std::max(first_trials, stratum->tally.trials / 2);
            samples += trials * stratum->samples_per_trial;
            const std::uint64_t most =
                divide_rounding_up(samples_per_batch, stratum->samples_per_trial);
            for (std::uint64_t done = 0; done < trials; done += most) {
                batches.push_back(
                    {stratum, stratum->tally.trials + done, std::min(trials - done, most)});
            }
        }
        const unsigned jobs = samples > samples_per_batch ? effort_.jobs : 1;
        const std::vector<Tally> tallies = map_chunks(batches.size(), jobs, [&](std::size_t index) {
            const Batch& batch = batches[index];
            Random random(batch.stratum->seed, Stream::lifetime, batch.first);
            Tally tally{batch.trials, batch.trials * batch.stratum->samples_per_trial};
            batch.stratum->sample(batch.trials, random, tally);
            return tally;
        });
        for (std::size_t index = 0; index < batches.size(); ++index) {
            Stratum& stratum = *batches[index].stratum;
            stratum.tally += tallies[index];
            for (unsigned event = 0; event < event_count; ++event) {
                stratum.means[event] = stratum.tally.mean(static_cast<Event>(event));
            }
        }
        samples_ += samples;
        random_samples_ += samples;
        if (effort_.on_progress && !strata.empty()) effort_.on_progress(samples_);
        return !strata.empty();
    }

    const LifetimeEffort& effort_;
    std::uint64_t samples_ = 0;
    std::uint64_t random_samples_ = 0;
};

}  // namespace mbusim::lifetime
