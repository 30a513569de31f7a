#include <mbusim/testbench/lifetime.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include <mbusim/memory/memory_plan.hpp>

namespace mbusim {
namespace {

std::string lone_strike_warning(const LifetimeResult& result) {
    std::string warning = result.estimate.lone_strikes == LoneStrikes::harmless
                              ? "no configured shape can defeat this design alone"
                              : "no configured shape was seen to defeat this design alone";
    warning += ", so the result rests on there being no larger strikes";
    if (const auto& smallest = result.smallest_defeating_shape) {
        warning += fmt::format("; the smallest cluster {} has {} cells: {}",
                               smallest->proven_smallest ? "that would" : "found that would",
                               smallest->shape.size(), fmt::join(picture_of(smallest->shape), "/"));
    } else {
        warning +=
            fmt::format("; no cluster of up to {} cells was found that would", largest_shape);
    }
    return warning;
}

/// What a reader must know before relying on the estimate.
std::vector<std::string> lifetime_warnings(const LifetimeResult& result,
                                           const Experiment& experiment, const Code& code,
                                           const LifetimeOptions& options) {
    const MemoryConfig& memory = experiment.memory;
    std::vector<std::string> warnings = experiment.warnings;
    warnings.insert(warnings.end(), code.caveats().begin(), code.caveats().end());
    const LifetimeEstimate& estimate = result.estimate;
    if (estimate.fit.total.high == 0) {
        warnings.emplace_back("the strike rate is zero, so nothing can fail; set faults.rate");
    } else if (estimate.lone_strikes != LoneStrikes::defeat) {
        warnings.push_back(lone_strike_warning(result));
    }
    if (estimate.saturated) {
        warnings.emplace_back(
            "at times a codeword is more likely to fail than not between two readings, so FIT "
            "means little; give the true rate in faults.rate, and speed up runs with "
            "faults.acceleration");
    } else if (estimate.crowded && estimate.fit.pile_up.value > 0) {
        warnings.push_back(fmt::format(
            "with so few rows and so many strikes on each codeword, the method is approximate; "
            "the intervals allow {:g}% of piling up for that",
            100 * crowding_allowance));
    }
    if (!estimate.converged) {
        warnings.push_back(fmt::format("total FIT is not known to within {:g}%; go by its interval",
                                       100 * options.effort.precision));
    }
    if (!memory.upsets.empty()) {
        warnings.emplace_back("upsets from faults.script and faults.beam_log are left out");
    }
    if (memory.initial != InitialContents::random || !memory.image.empty() ||
        !memory.image_segments.empty()) {
        warnings.emplace_back("every word is taken to hold random data, whatever it starts with");
    }
    if (memory.policy) {
        warnings.emplace_back(
            "the estimate is for the standard policy on an idle memory, so controller.policy is "
            "left out");
    }
    if (result.upper_bound) {
        warnings.emplace_back("this decoder is a bound on what the cells allow, with no circuit");
    }
    return warnings;
}

}  // namespace

LifetimeResult estimate_lifetime(const Experiment& experiment, const LifetimeOptions& options) {
    const MemoryConfig& memory = experiment.memory;
    const MemoryPlan plan(memory);
    const LifetimeProblem problem{plan.format,
                                  plan.geometry,
                                  memory.faults,
                                  experiment.mission,
                                  memory.scrub_period_seconds,
                                  memory.seed,
                                  plan.banks.count};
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
    result.warnings = lifetime_warnings(result, experiment, plan.code(), options);
    return result;
}

std::optional<double> mttf_hours(double fit) {
    if (fit <= 0 || !std::isfinite(fit_hours / fit)) return std::nullopt;
    return fit_hours / fit;
}

}  // namespace mbusim
