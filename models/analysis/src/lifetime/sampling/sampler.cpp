#include "sampler.hpp"

#include <algorithm>
#include <cmath>

#include "../../parallel.hpp"

namespace mbusim::lifetime {
namespace {

constexpr std::uint64_t first_trials = 32;
constexpr std::uint64_t samples_per_batch = 2048;

/// Neyman's allocation makes this equal for all strata.
double promise_of(const Stratum& stratum, Goal goal) {
    const std::uint64_t trials = std::max(stratum.tally.trials, first_trials);
    return stratum.doubts[goal] /
           std::sqrt(static_cast<double>(trials * stratum.samples_per_trial));
}

}  // namespace

bool Sampler::try_untried(const std::vector<Stratum*>& strata, Goal goal, double negligible) {
    std::vector<Stratum*> chosen;
    for (Stratum* stratum : strata) {
        if (stratum->untried() && stratum->doubts[goal] > negligible) chosen.push_back(stratum);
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
        for (unsigned outcome = 0; outcome < outcome_count; ++outcome) {
            stratum.means[outcome] = stratum.tally.mean(static_cast<Outcome>(outcome));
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
    for (unsigned outcome = 0; outcome < outcome_count; ++outcome) {
        const double mean = stratum.tally.sums[outcome];
        stratum.means[outcome] = {mean, mean, mean};
    }
    samples_ += stratum.tally.samples;
}

}  // namespace mbusim::lifetime
