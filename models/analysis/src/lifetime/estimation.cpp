#include "estimation.hpp"

#include <cmath>
#include <numeric>

namespace mbusim::lifetime {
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

/// The lone term, after what further strikes make of its failures.
Hazards settled(const Hazards& lone, const PileUpTerm::Sums& further) {
    // They can alter a failure only if they come, which bounds what the trials did not see.
    const double company = -std::expm1(-further.most_strikes);
    const Estimate hidden = capped(further.turned_silent, company * lone.flagged);
    const Estimate exposed = capped(further.turned_flagged, company * lone.silent);
    const Estimate undone = capped(further.healed, company * lone.failed);
    const double kept = lone.failed.value > 0 ? 1 - undone.value / lone.failed.value : 1;
    const auto less_undone = [&](const Estimate& part) {
        const double least_kept = undone.high > 0 ? 1 - undone.high / lone.failed.high : 1;
        return Estimate{kept * part.value, std::min(kept, least_kept) * part.low, part.high};
    };
    return {lone.failed - undone, less_undone(lone.flagged - hidden + exposed),
            less_undone(lone.silent - exposed + hidden)};
}

}  // namespace

Estimation::Estimation(const LifetimeProblem& problem, const Radiation& radiation,
                       const Tolerance& tolerance, const ShapePool& pool, Random& seeds)
    : problem_(problem),
      strikes_(total_of(radiation.doses_in(problem.mission.duration_seconds)) *
               static_cast<double>(problem.geometry.cell_count())),
      has_large_strikes_(!radiation.classes.empty() && radiation.classes.back().cells > 1),
      lone_(problem, radiation, pool),
      pile_up_(problem, radiation, tolerance, pool),
      strata_(lone_.strata()) {
    strata_.insert(strata_.end(), pile_up_.strata().begin(), pile_up_.strata().end());
    // The lone strata come first, so designs that differ only in their scrub period share those
    // trials, and chance does not make the slower scrubber look better.
    for (Stratum* stratum : strata_) stratum->seed = seeds();
}

void Estimation::sharpen(const LifetimeEffort& effort, Sampler& sampler) {
    // Each part gets a share of its own, or the total's largest part would take all the samples.
    for (const Goal goal : {single_strikes_goal, pile_up_goal, silent_goal}) {
        const std::uint64_t end = sampler.random_samples() + effort.least_samples / 3;
        pursue(goal, sampler, [&](const Estimate& figure) {
            return within(figure, effort.precision / 10) || sampler.random_samples() >= end;
        });
    }
    // A proof is dear, and sampling may yet show that there is none.
    pursue_total(effort, sampler, effort.most_samples / 16);
    lone_.try_to_prove_harmless(sampler, effort.most_samples);
    pursue_total(effort, sampler, effort.most_samples);
}

void Estimation::pursue_total(const LifetimeEffort& effort, Sampler& sampler,
                              std::uint64_t most_samples) {
    pursue(total_goal, sampler, [&](const Estimate& total) {
        const double pool = pool_doubt();
        const bool pool_limits =
            pool > 0.8 * effort.precision * total.value && half_width(total) < 1.15 * pool;
        const std::uint64_t most =
            saturated_ ? std::min(most_samples, 2 * effort.least_samples) : most_samples;
        return within(total, effort.precision) || pool_limits || sampler.random_samples() >= most;
    });
}

void Estimation::pursue(Goal goal, Sampler& sampler,
                        const std::function<bool(const Estimate&)>& enough) {
    while (true) {
        const Estimate figure = figure_for(goal, hazards());
        if (figure.high == 0) return;
        const double negligible = negligible_share * figure.high;
        if (sampler.try_untried(strata_, goal, negligible)) continue;
        if (enough(figure) || !sampler.refine(strata_, goal)) return;
    }
}

FailureRates Estimation::hazards(double share_of_mission) {
    const PileUpTerm::Sums piled =
        pile_up_.sums_within(share_of_mission * problem_.mission.duration_seconds);
    saturated_ = piled.saturated || piled.share_followed < 1;
    crowded_ = has_large_strikes_ && problem_.geometry.rows() < few_rows &&
               piled.most_strikes > crowding_flips;
    const Hazards whole = lone_.hazards();
    for (Stratum* stratum : pile_up_.strata()) {
        double& doubt = stratum->doubts[single_strikes_goal];
        doubt = std::min(doubt, piled.most_strikes * whole.failed.high);
    }
    Hazards lone = settled({share_of_mission * whole.failed, share_of_mission * whole.flagged,
                            share_of_mission * whole.silent},
                           piled);
    Hazards own = piled.own;

    // No mission is worse than one that fails by any strike at all.
    const double worst = share_of_mission * strikes_;
    if (piled.share_followed < 1) {
        for (const auto part : {&Hazards::failed, &Hazards::flagged, &Hazards::silent}) {
            (lone.*part).low *= piled.share_followed;
            (own.*part).high = worst;
        }
    }
    FailureRates hazards{lone.failed + own.failed, lone.flagged + own.flagged,
                         lone.silent + own.silent, lone.failed, own.failed};
    if (saturated_) hazards.total.low = lone.failed.low + own.failed.low;
    for (Estimate* figure : {&hazards.total, &hazards.uncorrectable, &hazards.silent,
                             &hazards.single_strikes, &hazards.pile_up}) {
        figure->high = std::max(figure->value, std::min({figure->high, worst, hazards.total.high}));
    }
    return hazards;
}

Focus Estimation::focus(const Tolerance& tolerance) const {
    Focus focus(tolerance);
    // If the doubt is about shapes that were never seen, the culprits are no guide.
    if (lone_.verdict() == LoneStrikes::none_seen && lone_.pool_doubt() > pile_up_.pool_doubt()) {
        return focus;
    }
    for (const Stratum* stratum : strata_) {
        const Tally& tally = stratum->tally;
        double listed = 0;
        for (const auto& culprit : tally.culprits) listed += culprit.second;
        const double blamed = std::accumulate(tally.by_island.begin(), tally.by_island.end(), 0.0);
        for (const auto& [shape, part] : tally.culprits) {
            focus.add(shape, stratum->leverage * blamed / static_cast<double>(tally.trials) * part /
                                 listed);
        }
    }
    return focus;
}

double Estimation::pool_doubt() const {
    return std::hypot(lone_.pool_doubt(), pile_up_.pool_doubt());
}

}  // namespace mbusim::lifetime
