#include "estimation.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include <mbusim/codes/self_check.hpp>

#include "evidence.hpp"
#include "pile_up/pile_up_term.hpp"
#include "single_strikes/single_strike_term.hpp"
#include "vulnerable_ranges.hpp"

namespace mbusim {
namespace lifetime {
namespace {

/// A stratum that cannot move a figure by this share of it stays a bound, with no trials.
constexpr double negligible_share = 1e-5;

const Estimate& figure_for(Goal goal, const FailureRates& hazards) {
    switch (goal) {
        case single_strikes_goal: return hazards.single_strikes;
        case pile_up_goal: return hazards.pile_up;
        case silent_goal: return hazards.silent;
        default: return hazards.total;
    }
}

/// The single-strike term, after what further strikes make of its failures.
Hazards settled(const Hazards& single, const PileUpTerm::Sums& further, double chance_of_more) {
    // They can alter a failure only if they come, which bounds what the trials did not see.
    const Estimate hidden = capped(further.turned_silent, chance_of_more * single.flagged);
    const Estimate exposed = capped(further.turned_flagged, chance_of_more * single.silent);
    const Estimate undone = capped(further.masked, chance_of_more * single.failed);
    const Estimate failed = single.failed - undone;
    const Estimate flagged = single.flagged + exposed - hidden;
    const Estimate silent = single.silent + hidden - exposed;
    const double kept = failed.value > 0 ? failed.value / (flagged.value + silent.value) : 1;
    const auto less_undone = [&](const Estimate& part) {
        const double least_kept = undone.high > 0 ? 1 - undone.high / single.failed.high : 1;
        return Estimate{kept * part.value, std::min(kept, least_kept) * part.low, part.high};
    };
    return {failed, less_undone(flagged), less_undone(silent)};
}

bool within(const Estimate& estimate, double precision) {
    return half_width(estimate) <= precision * estimate.value;
}

double hazard_per_fit(double mission_seconds) {
    return mission_seconds / seconds_per_hour / fit_hours;
}

/// How well one of the figures must be known.
struct Demand {
    Goal goal = total_goal;
    Event event = failed;
    std::optional<double> budget;  ///< as a hazard
    double precision = 0;
    bool close_calls = false;
    bool needs_precision = true;  ///< else it is enough to decide the budget

    bool is_decided(const Estimate& figure) const {
        return !budget || figure.high <= *budget || figure.low > *budget;
    }
    bool is_met(const Estimate& figure) const {
        const bool precise = within(figure, precision);
        if (!is_decided(figure)) return precise && !close_calls;
        return precise || !needs_precision;
    }
    /// The half-width that would meet it.
    double aim(const Estimate& figure) const {
        if (is_decided(figure)) return precision * figure.value;
        const double deciding = std::abs(budget.value_or(0) - figure.value);
        if (!close_calls) return std::max(deciding, precision * figure.value);
        return deciding;
    }
};

/// The two terms over one pool of shapes, and the sampling that sharpens them.
class Estimation {
public:
    Estimation(const Timetable& timetable, const CorrectionCapability& capability,
               const ShapePool& pool, Random& seeds)
        : problem_(timetable.problem()),
          radiation_(timetable.radiation()),
          capability_(capability),
          pool_(pool),
          bundles_(bundles_of(radiation_, pool)),
          single_(timetable, capability, pool, bundles_),
          pile_up_(fail_independently() ? flip_series(timetable, capability)
                                        : strike_series(timetable, capability, pool)),
          strata_(single_.strata()) {
        strata_.insert(strata_.end(), pile_up_->strata().begin(), pile_up_->strata().end());
        // The single-strike strata come first, so designs that differ only in their scrub period
        // share those trials, and chance does not make the slower scrubber look better.
        for (Stratum* stratum : strata_) stratum->seed = seeds();
        for (const Timetable::Band& band : timetable.bands()) {
            longest_wait_ =
                std::max(longest_wait_, static_cast<double>(band.longest_wait) /
                                            static_cast<double>(timetable.longest_window()));
        }
    }

    /// Samples until the demands are met, or only a larger pool can meet them.
    void sharpen(const std::vector<Demand>& demands, const LifetimeEffort& effort,
                 Sampler& sampler) {
        // Each part gets a share of its own, or the total's largest part would take all the
        // samples. The shares grow with the precision, so that it narrows every figure.
        const double finer =
            std::max(1.0, std::pow(LifetimeEffort{}.precision / effort.precision, 2));
        const double share =
            std::min(finer * static_cast<double>(effort.least_samples),
                     static_cast<double>(std::max(effort.least_samples, effort.most_samples / 4))) /
            3;
        for (const Goal goal : {single_strikes_goal, pile_up_goal, silent_goal}) {
            const std::uint64_t end = sampler.random_samples() + static_cast<std::uint64_t>(share);
            pursue(goal, sampler, [&](const Estimate& figure) {
                return within(figure, effort.precision / 10) || sampler.random_samples() >= end;
            });
        }
        // A proof is dear, and sampling may yet show that there is none.
        pursue(demands.front(), effort, sampler, effort.most_samples / 16);
        single_.try_to_prove_harmless(sampler, effort.most_samples);
        for (const Demand& demand : demands) pursue(demand, effort, sampler, effort.most_samples);
    }

    /// Parts of -ln(1 - P).
    FailureRates hazards() {
        const PileUpTerm::Sums piled = pile_up_->sums();
        saturated_ = piled.most_flips > capability_.flips() + std::log(2);
        const Hazards single = single_.hazards();
        for (Stratum* stratum : pile_up_->strata()) {
            double& uncertainty = stratum->uncertainties[single_strikes_goal];
            uncertainty = std::min(uncertainty, chance_of_more(piled) * single.failed.high);
        }
        const FailureRates all = joined(single, piled, problem_.mission.duration_seconds);
        share_piled_up_ = all.total.value > 0 ? all.pile_up.value / all.total.value : 0;
        return all;
    }

    /// The total for a shorter mission, whose phases have the same shares.
    Estimate hazard_within(double seconds, const Estimate& whole, const Sampler& sampler) {
        const double negligible = 1e-3 * whole.value;
        const Timetable shorter(problem_, radiation_, seconds);
        Estimate single = single_.hazards().failed;
        if (problem_.workload && single.value > 0) {
            const SingleStrikeTerm term(shorter, capability_, pool_, bundles_);
            single =
                sampler.carried_over(single, failed, single_.strata(), term.strata(), negligible);
        } else {
            single = seconds / problem_.mission.duration_seconds * single;
        }
        return joined({single}, pile_up_->sums_within(shorter, sampler, negligible), seconds).total;
    }

    /// Shares the rates out. `to_fit` turns a hazard into one.
    std::vector<SourceFailures> sources(const FailureRates& fit, double to_fit) {
        const std::size_t count = radiation_.sources.size();
        const std::vector<double> single = source_shares_of(single_.strata(), failed, count);
        const std::vector<double> single_silent = source_shares_of(single_.strata(), silent, count);
        const std::vector<double> piled = pile_up_->source_shares();
        const double silent_fit =
            std::min(to_fit * single_.hazards().silent.value, fit.silent.value);
        std::vector<SourceFailures> all;
        for (std::size_t number = 0; number < count; ++number) {
            const auto& [name, observed, strikes_per_second, modelled] = radiation_.sources[number];
            const double alone = single[number] * fit.single_strikes.value;
            all.push_back({name, observed, strikes_per_second * seconds_per_hour * fit_hours,
                           alone + piled[number] * fit.pile_up.value, alone,
                           single_silent[number] * silent_fit, modelled});
        }
        return all;
    }

    const Strata& strata() const { return strata_; }
    SingleStrikes single_strikes() const { return single_.verdict(); }
    /// The part of a figure's half-width that only a larger pool can reduce.
    double pool_error(Event event) const {
        return island_error(strata_, event) + single_.unseen(event) / 2;
    }

    /// Where a larger pool should spend its clusters to narrow a figure.
    ImportanceBins importance(Event event) const {
        const double strikes = radiation_.strikes_per_second * problem_.mission.duration_seconds;
        ImportanceBins importance(capability_, hazard_of(strata_, event).value / strikes);
        // If the uncertainty is about shapes that were never seen, the culprits are no guide.
        if (single_.unseen(event) / 2 > island_error(strata_, event)) return importance;
        const std::array<double, silent + 1> hazards{hazard_of(strata_, failed).value,
                                                     hazard_of(strata_, flagged).value,
                                                     hazard_of(strata_, silent).value};
        for (const Stratum* stratum : strata_) {
            const Tally& tally = stratum->tally;
            double listed = 0;
            for (const Tally::Culprit& culprit : tally.culprits) listed += culprit.weight;
            const double blamed = std::accumulate(tally.by_island[failed].begin(),
                                                  tally.by_island[failed].end(), 0.0);
            for (const Tally::Culprit& culprit : tally.culprits) {
                const auto hazard =
                    static_cast<double>(stratum->mass * blamed / static_cast<double>(tally.trials) *
                                        culprit.weight / listed);
                // The figure's own culprits come first, but the others keep their say.
                importance.add(culprit.shape,
                               hazard / hazards[culprit.event == event ? event : failed]);
            }
        }
        return importance;
    }

    /// Codewords fail so often that FIT means little, and is not worth many samples.
    bool saturated() const { return saturated_; }

private:
    bool fail_independently() const {
        return !problem_.workload && capability_.flips() > 0 && !radiation_.classes.empty() &&
               radiation_.classes.back().cells == 1;
    }

    /// As a share of a figure: two standard errors of its mean over a random workload's windows.
    /// Their relative variance is about 2 for single strikes, and 6 for the powers that pile up.
    double sample_error(double relative_variance) const {
        const auto size = problem_.workload ? problem_.workload->setup().sample_size : std::nullopt;
        return size ? 2 * std::sqrt(relative_variance / *size) : 0;
    }

    /// That a codeword meets another strike while it holds one.
    double chance_of_more(const PileUpTerm::Sums& piled) const {
        return -std::expm1(-piled.most_flips * (problem_.workload ? 2 + longest_wait_ : 1));
    }

    FailureRates joined(const Hazards& alone, const PileUpTerm::Sums& piled, double seconds) const {
        Hazards single = settled(alone, piled, chance_of_more(piled));
        Hazards own = piled.own;
        // No mission is worse than one that fails by any strike at all.
        const double worst = seconds * radiation_.strikes_per_second;
        for (const auto part : {&Hazards::failed, &Hazards::flagged, &Hazards::silent}) {
            if (piled.share_followed < 1) {
                (single.*part).low *= piled.share_followed;
                (own.*part).high = worst;
            }
            single.*part = widened(single.*part, sample_error(2));
            own.*part = widened(own.*part, sample_error(6));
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

    void pursue(const Demand& demand, const LifetimeEffort& effort, Sampler& sampler,
                std::uint64_t most_samples) {
        pursue(demand.goal, sampler, [&](const Estimate& figure) {
            // More trials would narrow neither the pool's error nor that of the workload's sample.
            const double floor = std::hypot(pool_error(demand.event),
                                            sample_error(2 + 4 * share_piled_up_) * figure.value);
            const bool at_floor =
                floor > 0.8 * demand.aim(figure) && half_width(figure) < 1.15 * floor;
            const std::uint64_t most =
                saturated_ ? std::min(most_samples, 2 * effort.least_samples) : most_samples;
            return demand.is_met(figure) || at_floor || sampler.random_samples() >= most;
        });
    }

    const LifetimeProblem& problem_;
    const Radiation& radiation_;
    const CorrectionCapability& capability_;
    const ShapePool& pool_;
    std::vector<Bundle> bundles_;
    SingleStrikeTerm single_;
    std::unique_ptr<PileUpTerm> pile_up_;
    Strata strata_;
    double longest_wait_ = 0;  ///< in longest windows
    // As of the last hazards().
    bool saturated_ = false;
    double share_piled_up_ = 0;
};

constexpr unsigned curve_points = 20;
constexpr unsigned first_quota = 2;

/// A pool costs about as much as a thousand samples for each unit of its quota.
unsigned largest_quota(const LifetimeEffort& effort) {
    return static_cast<unsigned>(
        std::clamp<std::uint64_t>(effort.most_samples / 1000, first_quota, 1 << 14));
}

std::vector<Demand> demands_of(const Mission& mission, const LifetimeEffort& effort,
                               bool close_calls) {
    const auto hazard_of = [&](const std::optional<Budget>& budget) -> std::optional<double> {
        if (!budget) return std::nullopt;
        return fit_of(*budget, mission.duration_seconds) * hazard_per_fit(mission.duration_seconds);
    };
    std::vector<Demand> demands{
        {total_goal, failed, hazard_of(mission.budget), effort.precision, close_calls}};
    if (mission.silent_budget || effort.silent_too) {
        demands.push_back({silent_goal, silent, hazard_of(mission.silent_budget), effort.precision,
                           close_calls, effort.silent_too});
    }
    return demands;
}

Estimate probability_of(const Estimate& hazard) {
    return {-std::expm1(-hazard.value), -std::expm1(-hazard.low), -std::expm1(-hazard.high)};
}

/// A bound too small for a double must not read as "cannot happen".
Estimate possible(Estimate estimate) {
    estimate.high = std::max(estimate.high, std::numeric_limits<double>::min());
    return estimate;
}

LifetimeEstimate results_of(Estimation& estimation, const FailureRates& hazards,
                            const Timetable& timetable, const Sampler& sampler, bool curve) {
    const Radiation& radiation = timetable.radiation();
    const LifetimeProblem& problem = timetable.problem();
    const double seconds = problem.mission.duration_seconds;
    const bool can_fail = !radiation.classes.empty() && !timetable.bands().empty();
    const auto checked = [&](const Estimate& figure) {
        return can_fail ? possible(figure) : figure;
    };
    LifetimeEstimate result;
    result.failure_probability = checked(probability_of(hazards.total));
    const double to_fit = 1 / hazard_per_fit(seconds);
    result.fit = {checked(to_fit * hazards.total), checked(to_fit * hazards.uncorrectable),
                  checked(to_fit * hazards.silent), to_fit * hazards.single_strikes,
                  checked(to_fit * hazards.pile_up)};
    result.strike_fit = radiation.strikes_per_second * seconds_per_hour * fit_hours;
    result.lone_strikes = estimation.single_strikes();
    result.samples = sampler.samples();
    result.saturated = estimation.saturated();
    result.vulnerable = vulnerable_ranges(estimation.strata(), problem.format.word_bytes());
    for (unsigned point = 1; point < curve_points && curve; ++point) {
        const double shorter = static_cast<double>(point) / curve_points * seconds;
        result.curve.push_back({shorter, checked(probability_of(estimation.hazard_within(
                                             shorter, hazards.total, sampler)))});
    }
    result.curve.push_back({seconds, result.failure_probability});
    result.sources = estimation.sources(result.fit, to_fit);
    if (can_fail) result.evidence = evidence_of(result, problem.mission);
    return result;
}

void judge(const std::vector<Demand>& demands, const FailureRates& hazards,
           LifetimeEstimate& result) {
    for (const Demand& demand : demands) {
        const Estimate& figure = figure_for(demand.goal, hazards);
        result.converged &= demand.is_met(figure) && demand.is_decided(figure);
        if (demand.budget) {
            result.meets_budget =
                result.meets_budget.value_or(true) && figure.high <= *demand.budget;
        }
    }
}

}  // namespace

LifetimeEstimate estimate(const LifetimeProblem& problem, const LifetimeEffort& effort,
                          Thoroughness thoroughness) {
    check_description(problem.format.code());
    const Radiation radiation(problem);
    const Timetable timetable(problem, radiation, problem.mission.duration_seconds);
    const CorrectionCapability capability(
        problem.format, problem.geometry, radiation.widest_shape(),
        !problem.workload || problem.workload->setup().keeps_flags);
    const std::vector<Demand> demands =
        demands_of(problem.mission, effort, thoroughness.close_calls);
    Sampler sampler(effort);
    ImportanceBins importance(capability);
    for (unsigned quota = first_quota;;) {
        const ShapePool pool(radiation, capability, importance, quota, problem.seed, effort.jobs);
        sampler.charge(pool.samples());
        Random seeds(problem.seed, Stream::lifetime, quota);
        Estimation estimation(timetable, capability, pool, seeds);
        estimation.sharpen(demands, effort, sampler);

        // How much too large the pool's error is, for the figure that suffers most.
        const FailureRates hazards = estimation.hazards();
        double excess = 0;
        Event neediest = failed;
        for (const Demand& demand : demands) {
            const Estimate& figure = figure_for(demand.goal, hazards);
            const double own = estimation.pool_error(demand.event) / (0.7 * demand.aim(figure));
            if (demand.is_met(figure) || !(own > excess)) continue;
            excess = own;
            neediest = demand.event;
        }
        if (excess <= 1 || estimation.saturated() || quota == largest_quota(effort) ||
            sampler.random_samples() >= effort.most_samples) {
            LifetimeEstimate result =
                results_of(estimation, hazards, timetable, sampler, thoroughness.curve);
            judge(demands, hazards, result);
            return result;
        }
        // Start again, with the pool that this one's error calls for.
        importance = estimation.importance(neediest);
        const double growth = std::clamp(excess * excess, 2.0, 24.0);
        quota = std::min(largest_quota(effort), static_cast<unsigned>(quota * growth));
    }
}

}  // namespace lifetime

LifetimeEstimate estimate_lifetime(const LifetimeProblem& problem, const LifetimeEffort& effort) {
    return lifetime::estimate(problem, effort, {});
}

double fit_of(const Budget& budget, double mission_seconds) {
    if (budget.in_fit) return budget.value;
    return -std::log1p(-budget.value) / lifetime::hazard_per_fit(mission_seconds);
}

}  // namespace mbusim
