#pragma once

#include <algorithm>
#include <array>
#include <bitset>
#include <cmath>
#include <cstdint>
#include <functional>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "../parallel.hpp"
#include "estimates.hpp"
#include "shapes/shape_pool.hpp"

// Stratified sampling: strata, and where the next samples go.

namespace mbusim::lifetime {

constexpr std::size_t most_culprits = 1024;
constexpr std::size_t most_victims = 8192;

constexpr std::uint64_t first_trials = 32;
constexpr std::uint64_t samples_per_batch = 2048;
/// A larger strike takes longer to lay, and counts as several samples.
constexpr unsigned cells_per_sample = 24;

/// What a trial of the lifetime estimate can count towards. One trial may count for several.
enum Event : unsigned {
    failed,  ///< flagged or silent
    flagged,
    silent,
    // What other strikes make of one that would have failed alone.
    turned_silent,
    turned_flagged,
    masked,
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
    ByEvent<double> heaviest{};

    struct Culprit {
        ShapeView shape;
        Event event = flagged;
        double weight = 0;
    };
    /// The weight of the failures that each island's shapes took part in.
    std::array<std::array<double, island_count>, silent + 1> by_island{};
    std::array<double, silent + 1> island_squares{};
    std::vector<Culprit> culprits;  ///< the first few of those shapes
    /// The first few words that failed, with their weights.
    std::vector<std::pair<std::uint64_t, double>> victims;

    /// The weight of the failures, and of the silent ones, that each source had its part in.
    std::vector<std::array<double, silent + 1>> by_source;

    static Event event_of(Outcome failure) { return failure == Outcome::silent ? silent : flagged; }

    void count(Event event, double weight) {
        sums[event] += weight;
        squares[event] += weight * weight;
        heaviest[event] = std::max(heaviest[event], weight);
    }

    void count(Outcome outcome, double weight) {
        if (!is_failure(outcome)) return;
        count(failed, weight);
        count(event_of(outcome), weight);
    }

    void blame(const GrownShape& culprit, Outcome failure, double weight) {
        if (culprits.size() < most_culprits)
            culprits.push_back({culprit.shape, event_of(failure), weight});
        for (const Event event : {failed, event_of(failure)}) {
            by_island[event][culprit.island] += weight;
            island_squares[event] += weight * weight;
        }
    }

    /// Books a failure, or a strike's part in it, to the sources of its class of shapes.
    void credit(const Radiation& radiation, std::size_t shape_class,
                std::optional<std::size_t> phase, Outcome failure, double weight) {
        if (radiation.sources.size() == 1) return;
        by_source.resize(radiation.sources.size());
        radiation.for_each_source(shape_class, phase, [&](std::size_t source, double chance) {
            for (const Event event : {failed, event_of(failure)})
                by_source[source][event] += chance * weight;
        });
    }

    Tally& operator+=(const Tally& other) {
        by_source.resize(std::max(by_source.size(), other.by_source.size()));
        for (std::size_t source = 0; source < other.by_source.size(); ++source) {
            for (const Event event : {failed, flagged, silent})
                by_source[source][event] += other.by_source[source][event];
        }
        trials += other.trials;
        samples += other.samples;
        for (unsigned event = 0; event < event_count; ++event) {
            sums[event] += other.sums[event];
            squares[event] += other.squares[event];
            heaviest[event] = std::max(heaviest[event], other.heaviest[event]);
        }
        for (const Event event : {failed, flagged, silent}) {
            for (unsigned island = 0; island < island_count; ++island) {
                by_island[event][island] += other.by_island[event][island];
            }
            island_squares[event] += other.island_squares[event];
        }
        if (victims.size() < most_victims) {
            victims.insert(victims.end(), other.victims.begin(), other.victims.end());
        }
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
        // A heavier trial may have gone unseen: one of full weight, unless many hits say otherwise.
        const double unseen_weight = hits < 100 ? 1 : 4 * heaviest[event];
        return {value, std::min(value, scale * (middle - spread)),
                std::max(scale * (middle + spread),
                         value + std::clamp(1 - value, 0.0, unseen_weight) * unseen)};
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
        /// If any, it counts a worse case, and can only prove that these events never happen.
        std::bitset<event_count> rules_out;
    };

    std::function<void(std::uint64_t trials, Random&, Tally&)> sample;
    unsigned samples_per_trial = 1;
    std::optional<Census> census;
    std::bitset<event_count> possible;
    std::uint64_t seed = 0;  ///< its trials are the same, whatever other strata there are

    Tally tally;
    bool exact = false;
    ByEvent<Estimate> means{};

    long double mass = 0;  ///< the hazard that each unit of a mean adds
    /// Its part in the half-width of each figure. Whoever sums the strata sets them.
    std::array<double, goal_count> uncertainties{};

    bool untried() const { return !exact && tally.trials == 0; }
    void add_to(EstimateSum& sum, long double factor, Event event) const {
        if (!possible[event]) return;
        if (untried()) {
            sum.add_unknown(factor);
        } else {
            sum.add(factor, means[event]);
        }
    }

    double uncertainty_of(Event event) const {
        if (!possible[event]) return 0;
        return static_cast<double>(mass * (untried() ? 1 : half_width(means[event])));
    }
};

inline std::bitset<event_count> event_set(std::initializer_list<Event> listed) {
    std::bitset<event_count> set;
    for (const Event event : listed) set.set(event);
    return set;
}

using Strata = std::vector<Stratum*>;

inline Strata addresses_of(std::vector<Stratum>& strata) {
    Strata all;
    all.reserve(strata.size());
    for (Stratum& stratum : strata) all.push_back(&stratum);
    return all;
}

/// The half-width that the islands' disagreement adds to a hazard from these strata.
inline double island_error(const Strata& strata, Event event) {
    // The delta method: to first order, the error is the sum of each island's own. Which island a
    // trial happens to draw from scatters them too, but that error is already in the means.
    std::array<long double, island_count> parts{};
    long double scatter = 0;
    for (const Stratum* stratum : strata) {
        if (stratum->exact || stratum->untried()) continue;
        const long double factor = stratum->mass / static_cast<double>(stratum->tally.trials);
        for (unsigned island = 0; island < island_count; ++island) {
            parts[island] += factor * stratum->tally.by_island[event][island];
        }
        scatter += factor * factor * stratum->tally.island_squares[event];
    }
    long double mean = 0;
    for (const long double part : parts) mean += part / island_count;
    long double variance = 0;
    for (const long double part : parts) variance += (part - mean) * (part - mean);
    variance *= island_count / (island_count - 1.0L);
    // More than Student's 2.04, since rare, heavy shapes skew the islands' sums.
    constexpr double standard_errors = 2.7;
    return standard_errors * static_cast<double>(std::sqrt(std::max(0.0L, variance - scatter)));
}

/// What these strata add up to, with the error of the shapes' sample, and a term of up to
/// `unknown`.
inline Estimate hazard_of(const Strata& strata, Event event, long double unknown = 0) {
    EstimateSum sum;
    for (const Stratum* stratum : strata) stratum->add_to(sum, stratum->mass, event);
    sum.add_unknown(unknown);
    const Estimate hazard = sum.estimate();
    if (event > silent || hazard.value == 0) return hazard;
    return widened(hazard, island_error(strata, event) / hazard.value);
}

/// Each part's share of their sum. A lone part has all of it.
inline std::vector<double> shares_of(const std::vector<long double>& parts) {
    const long double sum = std::accumulate(parts.begin(), parts.end(), 0.0L);
    std::vector<double> shares(parts.size(), parts.size() == 1 ? 1 : 0);
    for (std::size_t part = 0; part < parts.size() && sum > 0; ++part) {
        shares[part] = static_cast<double>(parts[part] / sum);
    }
    return shares;
}

/// Each source's share of what these strata add up to.
inline std::vector<double> source_shares_of(const Strata& strata, Event event,
                                            std::size_t sources) {
    std::vector<long double> hazards(sources);
    for (const Stratum* stratum : strata) {
        const Tally& tally = stratum->tally;
        for (std::size_t source = 0; source < tally.by_source.size() && tally.sums[event] > 0;
             ++source) {
            hazards[source] += stratum->mass * stratum->means[event].value *
                               tally.by_source[source][event] / tally.sums[event];
        }
    }
    return shares_of(hazards);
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
    bool try_untried(const Strata& strata, Goal goal, double negligible) {
        Strata chosen;
        for (Stratum* stratum : strata) {
            if (stratum->untried() && stratum->uncertainties[goal] > negligible)
                chosen.push_back(stratum);
        }
        return extend(chosen);
    }

    /// One round; false if there is no uncertainty left.
    bool refine(const Strata& strata, Goal goal) {
        double best = 0;
        for (const Stratum* stratum : strata) best = std::max(best, promise_of(*stratum, goal));
        Strata chosen;
        for (Stratum* stratum : strata) {
            if (promise_of(*stratum, goal) > best / 2) chosen.push_back(stratum);
        }
        return extend(chosen);
    }

    /// Uses it up.
    void take_census(Stratum& stratum) {
        const Stratum::Census census = std::exchange(stratum.census, std::nullopt).value();
        const std::uint64_t chunks = std::min(
            census.parts, 1 + static_cast<std::uint64_t>(census.samples) / (4 * samples_per_batch));
        Tally all;
        for (const Tally& tally : map_chunks(chunks, effort_.jobs, [&](std::size_t chunk) {
                 Tally sums;
                 for (std::uint64_t part = chunk; part < census.parts; part += chunks) {
                     census.count(part, sums);
                 }
                 return sums;
             })) {
            all += tally;
        }
        samples_ += all.samples;
        if (census.rules_out.any() && all.sums[failed] > 0) {
            if (census.rules_out[silent] && all.sums[silent] == 0) stratum.possible.reset(silent);
            return;
        }
        stratum.tally = all;
        stratum.exact = true;
        for (unsigned event = 0; event < event_count; ++event) {
            const double mean = stratum.tally.sums[event];
            stratum.means[event] = {mean, mean, mean};
        }
    }

    /// A hazard, carried over to `shorter`: the same strata in a shorter mission. A few trials are
    /// played in both, and show how the means change. `negligible` spares strata from that.
    Estimate carried_over(const Estimate& hazard, Event event, const Strata& strata,
                          const Strata& shorter, double negligible) const {
        constexpr std::size_t pairs = 8;
        constexpr double students_t = 2.36;
        long double before = 0;
        long double after = 0;
        std::array<long double, pairs> changes{};
        for (std::size_t index = 0; index < strata.size(); ++index) {
            const Stratum& stratum = *strata[index];
            const double mean = stratum.means[event].value;
            before += stratum.mass * mean;
            after += shorter[index]->mass * mean;
            if (stratum.mass * mean <= negligible || shorter[index]->mass == 0) continue;
            const std::uint64_t trials = 1 + stratum.tally.trials / 32 / pairs;
            const auto means = map_chunks(2 * pairs, effort_.jobs, [&](std::size_t chunk) {
                Random random(stratum.seed, Stream::lifetime, chunk / 2);
                Tally tally;
                (chunk % 2 == 0 ? stratum : *shorter[index]).sample(trials, random, tally);
                return tally.sums[event] / static_cast<double>(trials);
            });
            for (std::size_t pair = 0; pair < pairs; ++pair) {
                changes[pair] += shorter[index]->mass * (means[2 * pair + 1] - means[2 * pair]);
            }
        }
        if (before == 0) return hazard;
        const long double change = std::accumulate(changes.begin(), changes.end(), 0.0L) / pairs;
        long double squares = 0;
        for (const long double one : changes) squares += (one - change) * (one - change);
        const auto error =
            static_cast<double>(students_t * std::sqrt(squares / pairs / (pairs - 1)));
        const auto scaled_to = [&](long double sum) {
            return static_cast<double>(std::max(0.0L, sum) / before) * hazard;
        };
        const Estimate changed = scaled_to(after + change) + Estimate{0, -error, error};
        // A change that may be chance would only make the curve ragged.
        return {std::abs(change) > error ? changed.value : scaled_to(after).value, changed.low,
                changed.high};
    }

    void charge(std::uint64_t samples) { samples_ += samples; }
    std::uint64_t samples() const { return samples_; }
    /// Those of them that were random trials.
    std::uint64_t random_samples() const { return random_samples_; }

private:
    bool extend(const Strata& strata) {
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
                take_census(*stratum);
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
