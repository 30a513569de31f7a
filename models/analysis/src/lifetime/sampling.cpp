#include "sampling.hpp"

#include <algorithm>
#include <cmath>

#include "../parallel.hpp"

namespace mbusim::lifetime {
namespace {

constexpr std::size_t most_culprits = 1024;

constexpr std::uint64_t first_trials = 32;
constexpr std::uint64_t samples_per_batch = 2048;

/// Neyman's allocation makes this equal for all strata.
double promise_of(const Stratum& stratum, Goal goal) {
    const std::uint64_t trials = std::max(stratum.tally.trials, first_trials);
    return stratum.uncertainties[goal] /
           std::sqrt(static_cast<double>(trials * stratum.samples_per_trial));
}

}  // namespace

void EstimateSum::add(long double factor, const Estimate& estimate) {
    const long double below = factor * (estimate.value - estimate.low);
    const long double above = factor * (estimate.high - estimate.value);
    value_ += factor * estimate.value;
    below_squared_ += below * below;
    above_squared_ += above * above;
}

long double EstimateSum::low() const {
    return std::max(0.0L, value_ - std::sqrt(below_squared_));
}

long double EstimateSum::high() const {
    return value_ + std::sqrt(above_squared_) + unknown_;
}

Estimate EstimateSum::estimate() const {
    return {static_cast<double>(value_), static_cast<double>(low()), static_cast<double>(high())};
}

Estimate operator+(const Estimate& one, const Estimate& other) {
    EstimateSum sum;
    sum.add(1, one);
    sum.add(1, other);
    return sum.estimate();
}

Estimate operator-(const Estimate& one, const Estimate& other) {
    EstimateSum sum;
    sum.add(1, one);
    sum.add(1, {-other.value, -other.high, -other.low});
    const Estimate difference = sum.estimate();
    return {std::max(0.0, difference.value), difference.low, std::max(0.0, difference.high)};
}

Estimate operator*(double factor, const Estimate& estimate) {
    return {factor * estimate.value, factor * estimate.low, factor * estimate.high};
}

Estimate widened(const Estimate& estimate, double share) {
    return estimate + estimate.value * Estimate{0, -share / (1 + share), share};
}

Estimate capped(const Estimate& estimate, const Estimate& most) {
    return {std::min(estimate.value, most.value), std::min(estimate.low, most.low),
            std::min(estimate.high, most.high)};
}

void Tally::count(Event event, double weight) {
    sums[event] += weight;
    squares[event] += weight * weight;
}

void Tally::count(Outcome outcome, double weight) {
    count(is_failure(outcome) ? failed : survived, weight);
    if (is_failure(outcome)) count(outcome == Outcome::silent ? silent : flagged, weight);
}

void Tally::blame(const GrownShape& culprit, double weight) {
    if (culprits.size() < most_culprits) culprits.emplace_back(culprit.shape, weight);
    by_island[culprit.island] += weight;
    island_squares += weight * weight;
}

Tally& Tally::operator+=(const Tally& other) {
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

Estimate Tally::mean(Event event) const {
    const auto count = static_cast<double>(trials);
    const double unseen = unseen_hits / (count + unseen_hits);
    const double value = sums[event] / count;
    if (squares[event] == 0) return {value, 0, unseen};

    const double hit_weight = squares[event] / sums[event];
    const double hits = std::min(count, sums[event] / hit_weight);
    const double middle = hits + unseen_hits / 2;
    const double spread = std::sqrt(unseen_hits * (hits * (1 - hits / count) + unseen_hits / 4));
    const double scale = hit_weight / (count + unseen_hits);
    // However light the hits were, a trial of full weight may have gone unseen.
    return {value, std::min(value, scale * (middle - spread)),
            std::max(scale * (middle + spread), value + (1 - value) * unseen)};
}

void Stratum::add_to(EstimateSum& sum, long double mass, Event event) const {
    if (!possible[event]) return;
    if (untried()) {
        sum.add_unknown(mass);
    } else {
        sum.add(mass, means[event]);
    }
}

double Stratum::uncertainty_of(Event event) const {
    if (!possible[event]) return 0;
    return untried() ? 1 : half_width(means[event]);
}

std::bitset<event_count> event_set(std::initializer_list<Event> listed) {
    std::bitset<event_count> set;
    for (const Event event : listed) set.set(event);
    return set;
}

double island_error(const std::vector<Stratum*>& strata) {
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

bool Sampler::try_untried(const std::vector<Stratum*>& strata, Goal goal, double negligible) {
    std::vector<Stratum*> chosen;
    for (Stratum* stratum : strata) {
        if (stratum->untried() && stratum->uncertainties[goal] > negligible)
            chosen.push_back(stratum);
    }
    return extend(chosen);
}

bool Sampler::refine(const std::vector<Stratum*>& strata, Goal goal) {
    double best = 0;
    for (const Stratum* stratum : strata) best = std::max(best, promise_of(*stratum, goal));
    std::vector<Stratum*> chosen;
    for (Stratum* stratum : strata) {
        if (promise_of(*stratum, goal) > best / 2) chosen.push_back(stratum);
    }
    return extend(chosen);
}

bool Sampler::extend(const std::vector<Stratum*>& strata) {
    struct Batch {
        Stratum* stratum;
        std::uint64_t first;
        std::uint64_t trials;
    };
    std::vector<Batch> batches;
    std::uint64_t samples = 0;
    for (Stratum* stratum : strata) {
        const std::uint64_t affordable = std::max(effort_.most_placements, stratum->tally.samples);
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

void Sampler::take_census(Stratum& stratum, const Stratum::Census& census) {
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

}  // namespace mbusim::lifetime
