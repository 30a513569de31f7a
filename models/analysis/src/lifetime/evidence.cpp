#include "evidence.hpp"

#include <boost/math/special_functions/gamma.hpp>
#include <cmath>

namespace mbusim::lifetime {
namespace {

constexpr double confidence = 0.95;

// Limits of a Poisson mean: chi2(0.95, 2n + 2) / 2 and chi2(0.05, 2n) / 2.

double most_expected(double seen) {
    return boost::math::gamma_p_inv(seen + 1, confidence);
}

double least_expected(double seen) {
    return seen < 0.1 ? 0 : boost::math::gamma_q_inv(seen, confidence);
}

/// Moves a figure by what chance allows in the counts of the events that defeat the design.
class CountingError {
public:
    /// With `events`, as if each source that has some had so many.
    explicit CountingError(const LifetimeEstimate& estimate, std::optional<double> events = {})
        : sources_(estimate.sources), events_(events) {}

    double upper_limit(const Estimate& fit, double SourceFailures::*defeating) const {
        return fit.value + std::hypot(fit.high - fit.value, shift(defeating, most_expected));
    }
    double lower_limit(const Estimate& fit, double SourceFailures::*defeating) const {
        return std::max(
            0.0, fit.value - std::hypot(fit.value - fit.low, shift(defeating, least_expected)));
    }

private:
    /// The sources' errors add up in full, since their shapes may come from the same events.
    double shift(double SourceFailures::*defeating, double (*limit)(double)) const {
        double sum = 0;
        for (const SourceFailures& source : sources_) {
            if (!source.observed || source.strike_fit == 0) continue;
            const double events = events_.value_or(static_cast<double>(*source.observed));
            const double seen = events * std::min(1.0, source.*defeating / source.strike_fit);
            // Boost's series are too slow for more, where the error goes with the square root.
            constexpr double most_counted = 1e6;
            const double scale = std::max(1.0, seen / most_counted);
            const double error = std::sqrt(scale) * (limit(seen / scale) - seen / scale);
            sum += source.strike_fit * std::min(error, events - seen) / events;
        }
        return sum;
    }

    const std::vector<SourceFailures>& sources_;
    std::optional<double> events_;
};

bool proves_budgets(const CountingError& error, const FailureRates& fit, const Mission& mission) {
    const auto within = [&](const std::optional<Budget>& budget, double limit) {
        return !budget || limit <= fit_of(*budget, mission.duration_seconds);
    };
    return within(mission.budget,
                  error.upper_limit(fit.total, &SourceFailures::single_strike_fit)) &&
           within(mission.silent_budget,
                  error.upper_limit(fit.silent, &SourceFailures::silent_single_strike_fit));
}

std::optional<double> events_needed(const LifetimeEstimate& estimate, const Mission& mission) {
    const auto suffice = [&](double events) {
        return proves_budgets(CountingError(estimate, events), estimate.fit, mission);
    };
    double too_few = 0;
    double enough = 1e30;
    if (!suffice(enough)) return std::nullopt;
    while (enough - too_few > std::max(1.0, 1e-9 * enough)) {
        const double middle = std::max(too_few + 1, std::floor(std::sqrt(too_few * enough)));
        (suffice(middle) ? enough : too_few) = middle;
    }
    return enough;
}

}  // namespace

std::optional<Evidence> evidence_of(const LifetimeEstimate& estimate, const Mission& mission) {
    double observed_fit = 0;
    double all_fit = 0;
    for (const SourceFailures& source : estimate.sources) {
        observed_fit += source.observed ? source.strike_fit : 0;
        all_fit += source.strike_fit;
    }
    if (observed_fit == 0) return std::nullopt;

    const CountingError error(estimate);
    const FailureRates& fit = estimate.fit;
    Evidence evidence{error.upper_limit(fit.total, &SourceFailures::single_strike_fit),
                      error.lower_limit(fit.total, &SourceFailures::single_strike_fit),
                      error.upper_limit(fit.single_strikes, &SourceFailures::single_strike_fit),
                      error.upper_limit(fit.silent, &SourceFailures::silent_single_strike_fit),
                      observed_fit / all_fit};
    for (const SourceFailures& source : estimate.sources)
        evidence.by_model |= source.observed && source.modelled_shapes;
    if (mission.budget || mission.silent_budget) {
        evidence.proves_budget = proves_budgets(error, fit, mission);
        evidence.events_needed = events_needed(estimate, mission);
    }
    return evidence;
}

}  // namespace mbusim::lifetime
