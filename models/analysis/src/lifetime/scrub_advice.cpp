#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include <mbusim/analysis/lifetime.hpp>
#include <mbusim/base/input_error.hpp>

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
    double period = 0;
    Estimate probability;
    double hazard = 0;  ///< at the upper end of the interval
};

/// Where the hazard should reach `allowed`, if what it has above `floor` is a power of the period.
double interpolated_period(const PeriodTrial& good, const PeriodTrial& bad, double floor,
                           double allowed) {
    const double low = std::log(good.hazard - floor);
    const double share = (std::log(allowed - floor) - low) / (std::log(bad.hazard - floor) - low);
    return good.period * std::pow(bad.period / good.period, std::isfinite(share) ? share : 0.5);
}

}  // namespace

ScrubAdvice longest_scrub_period(const LifetimeProblem& problem, double target_probability,
                                 double shortest_period_seconds, const LifetimeEffort& effort) {
    if (!(target_probability > 0 && target_probability < 1)) {
        throw InputError("target", concat(target_probability, " cannot be a failure budget"),
                         "use a probability above 0 and below 1, such as 1e-6");
    }
    const double mission_seconds = problem.mission.duration_seconds;
    const double to_hazard = mission_seconds / seconds_per_hour / fit_hours;
    const auto estimate_with = [&](std::optional<double> period) {
        LifetimeProblem scrubbed = problem;
        scrubbed.scrub_period_seconds = period;
        return estimate_lifetime(scrubbed, effort);
    };
    const auto trial_of = [&](double period, const LifetimeEstimate& estimate) {
        return PeriodTrial{period, estimate.failure_probability,
                           estimate.fit.total.high * to_hazard};
    };
    using Verdict = ScrubAdvice::Verdict;

    // With this period the mission ends before the scrubber has taken a step.
    const double endless = 2 * mission_seconds * static_cast<double>(problem.geometry.codewords());
    PeriodTrial bad = trial_of(endless, estimate_with(std::nullopt));
    if (bad.probability.high <= target_probability) {
        return {target_probability, Verdict::no_scrubbing_needed, std::nullopt, bad.probability};
    }
    const LifetimeEstimate fastest = estimate_with(shortest_period_seconds);
    PeriodTrial good = trial_of(shortest_period_seconds, fastest);
    if (good.probability.high > target_probability) {
        const bool hopeless = good.probability.low > target_probability;
        return {target_probability, hopeless ? Verdict::unreachable : Verdict::undecided,
                good.period, good.probability};
    }

    const double floor = fastest.fit.single_strikes.value * to_hazard;
    const double allowed = -std::log1p(-target_probability);
    for (unsigned step = 0;; ++step) {
        const double least = next_period(good.period, 1);
        const double most = next_period(bad.period, -1);
        if (least >= bad.period) break;
        // Every third step halves the range, in case the hazard is no power of the period.
        double guess = step % 3 == 2 ? std::sqrt(good.period * bad.period)
                                     : interpolated_period(good, bad, floor, allowed);
        if (step == 0) guess = mission_seconds;
        const double period = std::max(least, std::min(most, rounded_period(guess)));
        const PeriodTrial trial = trial_of(period, estimate_with(period));
        (trial.probability.high <= target_probability ? good : bad) = trial;
    }
    return {target_probability, Verdict::met, good.period, good.probability};
}

}  // namespace mbusim
