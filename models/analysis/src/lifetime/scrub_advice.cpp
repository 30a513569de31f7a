#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include <mbusim/base/input_error.hpp>

#include "estimation.hpp"

namespace mbusim {
namespace {

/// To the three digits in which a period is reported, so that typing it in gives the same result.
double rounded_period(double seconds) {
    std::array<char, 16> text{};
    const char* end = std::to_chars(text.data(), text.data() + text.size(), seconds,
                                    std::chars_format::scientific, 2)
                          .ptr;
    std::from_chars(text.data(), end, seconds);
    return seconds;
}

/// The next period with three digits, up or down.
double next_period(double seconds, int direction) {
    const double digit = std::pow(10, std::floor(std::log10(seconds * (1 + direction * 1e-9))) - 2);
    return rounded_period(seconds + direction * digit);
}

struct PeriodTrial {
    std::optional<double> period;
    LifetimeEstimate estimate;
    /// The largest of the budgeted figures, each as a share of its budget.
    Estimate used;
};

/// Where the budget should be used up, if what is used above `floor` is a power of the period.
double interpolated_period(double good_period, double good_use, double bad_period, double bad_use,
                           double floor) {
    const double low = std::log(good_use - floor);
    const double share = (std::log(1 - floor) - low) / (std::log(bad_use - floor) - low);
    return good_period * std::pow(bad_period / good_period, std::isfinite(share) ? share : 0.5);
}

class PeriodSearch {
public:
    PeriodSearch(const LifetimeProblem& problem, const LifetimeEffort& effort)
        : problem_(problem), effort_(effort) {}

    ScrubAdvice advice(double shortest_period) {
        using Verdict = ScrubAdvice::Verdict;
        const PeriodTrial unscrubbed = trial_of(std::nullopt);
        if (is_good(unscrubbed)) return advice_of(Verdict::no_scrubbing_needed, unscrubbed);
        const auto shortest =
            std::isinf(shortest_period) ? std::nullopt : std::optional(shortest_period);
        PeriodTrial fastest = trial_of(shortest);
        if (!is_good(fastest) && fastest.used.low <= 1) {
            close_calls_ = true;
            fastest = trial_of(shortest);
        }
        if (!is_good(fastest)) {
            return advice_of(fastest.used.low > 1 ? Verdict::unreachable : Verdict::undecided,
                             fastest);
        }
        if (!shortest) return advice_of(Verdict::no_scrubbing_needed, fastest);
        return advice_of(Verdict::met, longest_between(fastest, shortest_period, unscrubbed));
    }

private:
    static bool is_good(const PeriodTrial& trial) {
        return trial.estimate.meets_budget.value_or(false);
    }

    PeriodTrial trial_of(std::optional<double> period) {
        problem_.scrub_period_seconds = period;
        PeriodTrial trial{period,
                          lifetime::estimate(problem_, effort_, {/*curve=*/false, close_calls_})};
        const auto include = [&](const std::optional<Budget>& budget, const Estimate& fit) {
            if (!budget) return;
            const double allowed = fit_of(*budget, problem_.mission.duration_seconds);
            trial.used = {std::max(trial.used.value, fit.value / allowed),
                          std::max(trial.used.low, fit.low / allowed),
                          std::max(trial.used.high, fit.high / allowed)};
        };
        include(problem_.mission.budget, trial.estimate.fit.total);
        include(problem_.mission.silent_budget, trial.estimate.fit.silent);
        return trial;
    }

    PeriodTrial longest_between(PeriodTrial good, double good_period,
                                const PeriodTrial& unscrubbed) {
        const double mission_seconds = problem_.mission.duration_seconds;
        // With this period the mission ends before the scrubber has taken a step.
        double bad_period =
            2 * mission_seconds * static_cast<double>(problem_.geometry.codewords());
        double bad_use = unscrubbed.used.high;
        const FailureRates& best = good.estimate.fit;
        const double floor = best.total.value > 0
                                 ? good.used.value * best.single_strikes.value / best.total.value
                                 : 0;
        for (unsigned step = 0;; ++step) {
            const double least = next_period(good_period, 1);
            const double most = next_period(bad_period, -1);
            if (least >= bad_period) return good;
            // Every third step halves the range, in case the hazard is no power of the period.
            double guess = step % 3 == 2 ? std::sqrt(good_period * bad_period)
                                         : interpolated_period(good_period, good.used.high,
                                                               bad_period, bad_use, floor);
            if (step == 0) guess = mission_seconds;
            const double period = std::max(least, std::min(most, rounded_period(guess)));
            if (PeriodTrial trial = trial_of(period); is_good(trial)) {
                good = std::move(trial);
                good_period = period;
            } else {
                bad_use = trial.used.high;
                bad_period = period;
            }
        }
    }

    ScrubAdvice advice_of(ScrubAdvice::Verdict verdict, const PeriodTrial& trial) const {
        const Mission& mission = problem_.mission;
        const Budget budget = mission.budget.value_or(mission.silent_budget.value_or(Budget{}));
        const double hours = mission.duration_seconds / seconds_per_hour;
        return {budget.in_fit ? -std::expm1(-budget.value * hours / fit_hours) : budget.value,
                verdict,
                trial.period,
                trial.estimate.failure_probability,
                trial.estimate.fit,
                trial.estimate.evidence};
    }

    LifetimeProblem problem_;
    const LifetimeEffort& effort_;
    bool close_calls_ = false;
};

}  // namespace

ScrubAdvice scrub_period_for_budgets(const LifetimeProblem& problem, double shortest_period_seconds,
                                     const LifetimeEffort& effort) {
    if (!problem.mission.budget && !problem.mission.silent_budget) {
        throw InputError("mission.budget", "there is none to meet",
                         "set it, or mission.silent_budget");
    }
    return PeriodSearch(problem, effort).advice(shortest_period_seconds);
}

ScrubAdvice longest_scrub_period(const LifetimeProblem& problem, double target_probability,
                                 double shortest_period_seconds, const LifetimeEffort& effort) {
    if (!(target_probability > 0 && target_probability < 1)) {
        throw InputError("target", concat(target_probability, " cannot be a failure budget"),
                         "use a probability above 0 and below 1, such as 1e-6");
    }
    LifetimeProblem budgeted = problem;
    budgeted.mission.budget = Budget{target_probability};
    budgeted.mission.silent_budget.reset();
    return scrub_period_for_budgets(budgeted, shortest_period_seconds, effort);
}

}  // namespace mbusim
