#include <mbusim/analysis/lifetime.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

#include <mbusim/codes/self_check.hpp>

#include "estimation.hpp"

namespace mbusim {
namespace lifetime {
namespace {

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
        result.curve.push_back({share * seconds, checked(probability_of(hazards.total))});
    }
    result.failure_probability = result.curve.back().failure_probability;
    const double to_fit = fit_hours * seconds_per_hour / seconds;
    result.fit = {checked(to_fit * hazards.total), checked(to_fit * hazards.uncorrectable),
                  checked(to_fit * hazards.silent), to_fit * hazards.single_strikes,
                  checked(to_fit * hazards.pile_up)};
    result.lone_strikes = estimation.lone_strikes();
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
    const Tolerance tolerance(problem.format, problem.geometry, radiation.widest_shape());
    Sampler sampler(effort);
    Focus focus(tolerance);
    for (unsigned quota = first_quota;;) {
        const ShapePool pool(radiation, tolerance, focus, quota, problem.seed + quota, effort.jobs);
        sampler.charge(pool.samples());
        Random seeds(problem.seed, Stream::lifetime, quota);
        Estimation estimation(problem, radiation, tolerance, pool, seeds);
        estimation.sharpen(effort, sampler);

        const Estimate total = estimation.hazards().total;
        const bool converged = within(total, effort.precision);
        const double excess = estimation.pool_doubt() / (0.7 * effort.precision * total.value);
        if (converged || !(excess > 1) || estimation.saturated() ||
            quota == largest_quota(effort) || sampler.random_samples() >= effort.most_samples) {
            LifetimeEstimate result = results_of(estimation, problem, !radiation.classes.empty());
            result.samples = sampler.samples();
            result.converged = converged;
            return result;
        }
        // Start again, with the pool that this one's error calls for.
        focus = estimation.focus(tolerance);
        const double growth = std::clamp(excess * excess, 2.0, 24.0);
        quota = std::min(largest_quota(effort), static_cast<unsigned>(quota * growth));
    }
}

}  // namespace mbusim
