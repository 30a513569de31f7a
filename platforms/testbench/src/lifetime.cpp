#include <mbusim/testbench/lifetime.hpp>

#include <cmath>

#include <mbusim/memory/memory_plan.hpp>

#include "warnings.hpp"

namespace mbusim {

LifetimeResult estimate_lifetime(const Experiment& experiment, const LifetimeOptions& options) {
    const MemoryConfig& memory = experiment.memory;
    const MemoryPlan plan(memory);
    const LifetimeProblem problem{
        plan.format, plan.geometry, memory.faults, experiment.mission, memory.scrub_period_seconds,
        memory.seed};
    LifetimeResult result;
    result.mission_seconds = problem.mission.duration_seconds;
    result.scrub_period_seconds = problem.scrub_period_seconds;
    result.upper_bound = plan.code().description().model_only;
    if (options.target) {
        const double shortest =
            static_cast<double>(plan.shortest_scrub_period_cycles()) * plan.clock_period_seconds();
        result.advice = longest_scrub_period(problem, *options.target, shortest, options.effort);
    }
    result.estimate = estimate_lifetime(problem, options.effort);
    if (result.estimate.fit.total.high > 0 && result.estimate.lone_strikes != LoneStrikes::defeat) {
        result.smallest_defeating_shape = smallest_defeating_shape(plan.format, plan.geometry);
    }
    result.warnings = testbench::lifetime_warnings(result, experiment, options);
    return result;
}

std::optional<double> mttf_hours(double fit) {
    if (fit <= 0 || !std::isfinite(fit_hours / fit)) return std::nullopt;
    return fit_hours / fit;
}

}  // namespace mbusim
