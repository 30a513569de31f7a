#include <mbusim/analysis/lifetime.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include <mbusim/codes/self_check.hpp>

#include "pile_up/pile_up_term.hpp"
#include "single_strikes/single_strike_term.hpp"

namespace mbusim {
namespace lifetime {
namespace {

/// A stratum that cannot move a figure by this share of it stays a bound, with no trials.
constexpr double negligible_share = 1e-5;

/// In an array with fewer rows, whose codewords expect more flips in a window, the edges show.
constexpr std::uint64_t few_rows = 64;
constexpr double crowding_flips = 0.5;

const Estimate& figure_for(Goal goal, const FailureRates& hazards) {
    switch (goal) {
        case single_strikes_goal: return hazards.single_strikes;
        case pile_up_goal: return hazards.pile_up;
        case silent_goal: return hazards.silent;
        default: return hazards.total;
    }
}

/// The single-strike term, after what further strikes make of its failures.
Hazards settled(const Hazards& single, const PileUpTerm::Sums& further) {
    // They can alter a failure only if they come, which bounds what the trials did not see.
    const double chance_of_more = -std::expm1(-further.most_strikes);
    const Estimate hidden = capped(further.turned_silent, chance_of_more * single.flagged);
    const Estimate exposed = capped(further.turned_flagged, chance_of_more * single.silent);
    const Estimate undone = capped(further.masked, chance_of_more * single.failed);
    const double kept = single.failed.value > 0 ? 1 - undone.value / single.failed.value : 1;
    const auto less_undone = [&](const Estimate& part) {
        const double least_kept = undone.high > 0 ? 1 - undone.high / single.failed.high : 1;
        return Estimate{kept * part.value, std::min(kept, least_kept) * part.low, part.high};
    };
    return {single.failed - undone, less_undone(single.flagged - hidden + exposed),
            less_undone(single.silent - exposed + hidden)};
}

bool within(const Estimate& estimate, double precision) {
    return half_width(estimate) <= precision * estimate.value;
}

/// The two terms over one pool of shapes, and the sampling that sharpens them.
class Estimation {
public:
    Estimation(const LifetimeProblem& problem, const Radiation& radiation,
               const CorrectionCapability& capability, const ShapePool& pool, Random& seeds)
        : problem_(problem),
          strikes_(total_of(radiation.doses_in(problem.mission.duration_seconds)) *
                   static_cast<double>(problem.geometry.cell_count())),
          has_large_strikes_(!radiation.classes.empty() && radiation.classes.back().cells > 1),
          single_(problem, radiation, pool),
          pile_up_(problem, radiation, capability, pool),
          strata_(single_.strata()) {
        strata_.insert(strata_.end(), pile_up_.strata().begin(), pile_up_.strata().end());
        // The single-strike strata come first, so designs that differ only in their scrub period
        // share those trials, and chance does not make the slower scrubber look better.
        for (Stratum* stratum : strata_) stratum->seed = seeds();
    }

    /// Samples until total FIT is precise enough, or only a larger pool can make it so.
    void sharpen(const LifetimeEffort& effort, Sampler& sampler) {
        // Each part gets a share of its own, or the total's largest part would take all the
        // samples.
        for (const Goal goal : {single_strikes_goal, pile_up_goal, silent_goal}) {
            const std::uint64_t end = sampler.random_samples() + effort.least_samples / 3;
            pursue(goal, sampler, [&](const Estimate& figure) {
                return within(figure, effort.precision / 10) || sampler.random_samples() >= end;
            });
        }
        // A proof is dear, and sampling may yet show that there is none.
        pursue_total(effort, sampler, effort.most_samples / 16);
        single_.try_to_prove_harmless(sampler, effort.most_samples);
        pursue_total(effort, sampler, effort.most_samples);
    }

    /// Parts of -ln(1 - P), for the whole mission or a shorter one.
    FailureRates hazards(double share_of_mission = 1) {
        const PileUpTerm::Sums piled =
            pile_up_.sums_within(share_of_mission * problem_.mission.duration_seconds);
        saturated_ = piled.saturated || piled.share_followed < 1;
        crowded_ = has_large_strikes_ && problem_.geometry.rows() < few_rows &&
                   piled.most_strikes > crowding_flips;
        const Hazards whole = single_.hazards();
        for (Stratum* stratum : pile_up_.strata()) {
            double& uncertainty = stratum->uncertainties[single_strikes_goal];
            uncertainty = std::min(uncertainty, piled.most_strikes * whole.failed.high);
        }
        Hazards single = settled({share_of_mission * whole.failed, share_of_mission * whole.flagged,
                                  share_of_mission * whole.silent},
                                 piled);
        Hazards own = piled.own;

        // No mission is worse than one that fails by any strike at all.
        const double worst = share_of_mission * strikes_;
        if (piled.share_followed < 1) {
            for (const auto part : {&Hazards::failed, &Hazards::flagged, &Hazards::silent}) {
                (single.*part).low *= piled.share_followed;
                (own.*part).high = worst;
            }
        }
        FailureRates hazards{single.failed + own.failed, single.flagged + own.flagged,
                             single.silent + own.silent, single.failed, own.failed};
        if (saturated_) hazards.total.low = single.failed.low + own.failed.low;
        for (Estimate* figure : {&hazards.total, &hazards.uncorrectable, &hazards.silent,
                                 &hazards.single_strikes, &hazards.pile_up}) {
            figure->high =
                std::max(figure->value, std::min({figure->high, worst, hazards.total.high}));
        }
        return hazards;
    }

    SingleStrikes single_strikes() const { return single_.verdict(); }
    /// The part of the total's half-width that comes from the pool, as of the last hazards().
    double pool_error() const { return std::hypot(single_.pool_error(), pile_up_.pool_error()); }

    /// Where a larger pool should spend its clusters, as of the last hazards().
    ImportanceBins importance(const CorrectionCapability& capability) const {
        ImportanceBins importance(capability);
        // If the uncertainty is about shapes that were never seen, the culprits are no guide.
        if (single_.verdict() == SingleStrikes::none_seen &&
            single_.pool_error() > pile_up_.pool_error()) {
            return importance;
        }
        for (const Stratum* stratum : strata_) {
            const Tally& tally = stratum->tally;
            double listed = 0;
            for (const auto& culprit : tally.culprits) listed += culprit.second;
            const double blamed =
                std::accumulate(tally.by_island.begin(), tally.by_island.end(), 0.0);
            for (const auto& [shape, part] : tally.culprits) {
                importance.add(shape, stratum->sensitivity * blamed /
                                          static_cast<double>(tally.trials) * part / listed);
            }
        }
        return importance;
    }

    /// Codewords fail so often that FIT means little, and is not worth many samples.
    bool saturated() const { return saturated_; }
    /// Strikes often meet in an array whose edge codewords are too many to share the others' odds.
    bool crowded() const { return crowded_; }

private:
    /// Samples for one figure until `enough` says so of it.
    void pursue(Goal goal, Sampler& sampler, const std::function<bool(const Estimate&)>& enough) {
        while (true) {
            const Estimate figure = figure_for(goal, hazards());
            if (figure.high == 0) return;
            const double negligible = negligible_share * figure.high;
            if (sampler.try_untried(strata_, goal, negligible)) continue;
            if (enough(figure) || !sampler.refine(strata_, goal)) return;
        }
    }

    void pursue_total(const LifetimeEffort& effort, Sampler& sampler, std::uint64_t most_samples) {
        pursue(total_goal, sampler, [&](const Estimate& total) {
            const double pool = pool_error();
            const bool pool_limits =
                pool > 0.8 * effort.precision * total.value && half_width(total) < 1.15 * pool;
            const std::uint64_t most =
                saturated_ ? std::min(most_samples, 2 * effort.least_samples) : most_samples;
            return within(total, effort.precision) || pool_limits ||
                   sampler.random_samples() >= most;
        });
    }

    const LifetimeProblem& problem_;
    double strikes_;
    bool has_large_strikes_;
    SingleStrikeTerm single_;
    PileUpTerm pile_up_;
    std::vector<Stratum*> strata_;
    bool saturated_ = false;
    bool crowded_ = false;
};

constexpr unsigned curve_points = 20;
constexpr unsigned first_quota = 2;

/// A pool costs about as much as a thousand samples for each unit of its quota.
unsigned largest_quota(const LifetimeEffort& effort) {
    return static_cast<unsigned>(
        std::clamp<std::uint64_t>(effort.most_samples / 1000, first_quota, 1 << 14));
}

Estimate probability_of(const Estimate& hazard) {
    return {-std::expm1(-hazard.value), -std::expm1(-hazard.low), -std::expm1(-hazard.high)};
}

/// A bound too small for a double must not read as "cannot happen".
Estimate possible(Estimate estimate) {
    estimate.high = std::max(estimate.high, std::numeric_limits<double>::min());
    return estimate;
}

/// The method's own errors. More samples would not reduce them, so they have no part in deciding
/// when to stop.
void allow_for_method(FailureRates& hazards, bool scrubbed, bool crowded) {
    // Scrubbed words are taken in bands, so even a figure with no sampling in it is not exact.
    constexpr double band_allowance = 1e-3;
    for (Estimate* figure :
         {&hazards.total, &hazards.uncorrectable, &hazards.silent, &hazards.pile_up}) {
        const double piled_up = std::min(figure->value, hazards.pile_up.value);
        if (scrubbed) {
            figure->low = std::min(figure->low, figure->value - band_allowance * piled_up);
            figure->high = std::max(figure->high, figure->value + band_allowance * piled_up);
        }
        if (crowded) {
            figure->low = std::max(0.0, figure->low - crowding_allowance * piled_up);
            figure->high += crowding_allowance * piled_up;
        }
    }
}

LifetimeEstimate results_of(Estimation& estimation, const LifetimeProblem& problem, bool struck) {
    const double seconds = problem.mission.duration_seconds;
    const auto checked = [&](const Estimate& figure) { return struck ? possible(figure) : figure; };
    LifetimeEstimate result;
    FailureRates hazards;
    for (unsigned point = 1; point <= curve_points; ++point) {
        const double share = static_cast<double>(point) / curve_points;
        hazards = estimation.hazards(share);
        allow_for_method(hazards, problem.scrub_period_seconds.has_value(), estimation.crowded());
        for (Estimate* figure : {&hazards.total, &hazards.uncorrectable, &hazards.silent,
                                 &hazards.single_strikes, &hazards.pile_up}) {
            *figure = problem.banks * *figure;  // they fail independently
        }
        result.curve.push_back({share * seconds, checked(probability_of(hazards.total))});
    }
    result.failure_probability = result.curve.back().failure_probability;
    const double to_fit = fit_hours * seconds_per_hour / seconds;
    result.fit = {checked(to_fit * hazards.total), checked(to_fit * hazards.uncorrectable),
                  checked(to_fit * hazards.silent), to_fit * hazards.single_strikes,
                  checked(to_fit * hazards.pile_up)};
    result.lone_strikes = estimation.single_strikes();
    result.saturated = estimation.saturated();
    result.crowded = estimation.crowded();
    return result;
}

}  // namespace
}  // namespace lifetime

LifetimeEstimate estimate_lifetime(const LifetimeProblem& problem, const LifetimeEffort& effort) {
    using namespace lifetime;
    check_description(problem.format.code());
    const Radiation radiation(problem);
    const CorrectionCapability capability(problem.format, problem.geometry,
                                          radiation.widest_shape());
    Sampler sampler(effort);
    ImportanceBins importance(capability);
    for (unsigned quota = first_quota;;) {
        const ShapePool pool(radiation, capability, importance, quota, problem.seed + quota,
                             effort.jobs);
        sampler.charge(pool.samples());
        Random seeds(problem.seed, Stream::lifetime, quota);
        Estimation estimation(problem, radiation, capability, pool, seeds);
        estimation.sharpen(effort, sampler);

        const Estimate total = estimation.hazards().total;
        const bool converged = within(total, effort.precision);
        const double excess = estimation.pool_error() / (0.7 * effort.precision * total.value);
        if (converged || !(excess > 1) || estimation.saturated() ||
            quota == largest_quota(effort) || sampler.random_samples() >= effort.most_samples) {
            LifetimeEstimate result = results_of(estimation, problem, !radiation.classes.empty());
            result.samples = sampler.samples();
            result.converged = converged;
            return result;
        }
        // Start again, with the pool that this one's error calls for.
        importance = estimation.importance(capability);
        const double growth = std::clamp(excess * excess, 2.0, 24.0);
        quota = std::min(largest_quota(effort), static_cast<unsigned>(quota * growth));
    }
}

}  // namespace mbusim
