#include <mbusim/testbench/lifetime.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <set>

#include <mbusim/config/keys.hpp>
#include <mbusim/faults/strike_source.hpp>
#include <mbusim/memory/memory_plan.hpp>
#include <mbusim/testbench/results.hpp>
#include <mbusim/text/line_reader.hpp>
#include <mbusim/text/quantity.hpp>

#include "workload/controller_rules.hpp"
#include "workload/recording.hpp"

namespace mbusim {
namespace {

std::string lone_strike_warning(const LifetimeResult& result) {
    std::string warning = result.estimate.lone_strikes == LoneStrikes::harmless
                              ? "no configured shape can defeat this design alone"
                              : "no configured shape was seen to defeat this design alone";
    warning += ", so the result rests on there being no other strikes";
    if (const auto& smallest = result.smallest_defeating_shape) {
        warning += fmt::format("; the smallest shape {} has {} cells: {}",
                               smallest->proven_smallest ? "that would" : "found that would",
                               smallest->shape.size(), fmt::join(picture_of(smallest->shape), "/"));
    }
    return warning;
}

std::string unmet_budget_warning(const std::optional<double>& period) {
    return "no scrub period is shown to meet the budget; \"auto\" stands for " +
           (period ? format_seconds(*period) : "off") +
           ", since faster scrubbing would lower the figures that miss it by less than a tenth, or "
           "take over a tenth of "
           "the array's time";
}

void warn_of_precision(const LifetimeEstimate& estimate, const Mission& mission, double precision,
                       std::vector<std::string>& warnings) {
    const Estimate& total = estimate.fit.total;
    if (!estimate.converged && total.high - total.low > 2 * precision * total.value) {
        warnings.push_back(fmt::format("total FIT is not known to within {:g}%; go by its interval",
                                       100 * precision));
    }
    for (const auto& [key, budget, fit] :
         {std::tuple{"budget", mission.budget, total},
          {"silent_budget", mission.silent_budget, estimate.fit.silent}}) {
        const double allowed = budget ? fit_of(*budget, mission.duration_seconds) : fit.high;
        if (fit.low <= allowed && allowed < fit.high) {
            warnings.push_back(
                concat("mission.", key,
                       " lies within the interval, so it counts as missed; "
                       "a larger --max-samples or a smaller --precision may decide"));
        }
    }
}

std::set<std::string> sources_known_by_size(const Experiment& experiment) {
    std::set<std::string> names;
    const auto add = [&](const FaultConfig& faults) {
        for (const StrikeSource& source : sources_of(faults)) {
            const bool equal_clusters = source.shape == ShapeKind::cluster && !source.steps;
            if (source.observed && source.models_shapes() && equal_clusters &&
                source.strikes_per_cell_second > 0)
                names.insert(source.name);
        }
    };
    add(experiment.memory.faults);
    for (const MissionPhase& phase : experiment.mission.phases) add(phase.faults);
    return names;
}

/// What a reader must know before relying on the estimate.
std::vector<std::string> lifetime_warnings(const LifetimeResult& result,
                                           const Experiment& experiment, const Code& code,
                                           const LifetimeOptions& options) {
    const MemoryConfig& memory = experiment.memory;
    std::vector<std::string> warnings = code.caveats();
    const LifetimeEstimate& estimate = result.estimate;
    if (estimate.strike_fit == 0) {
        warnings.emplace_back(
            "the strike rate is zero, so nothing can fail; set faults.rate, or add a "
            "[[faults.source]]");
    } else if (estimate.fit.total.high == 0) {
        warnings.emplace_back("the workload reads nothing, so nothing can fail");
    } else if (estimate.lone_strikes != LoneStrikes::defeat) {
        warnings.push_back(lone_strike_warning(result));
    }
    for (const std::string& name :
         estimate.evidence ? sources_known_by_size(experiment) : std::set<std::string>{}) {
        warnings.push_back(concat(
            "the events of ", quote(name),
            " give only sizes, so what they prove holds only if all clusters of a size "
            "are equally likely, which no real part is known to show; add steps or patterns"));
    }
    if (estimate.saturated) {
        warnings.emplace_back(
            "at times a codeword is more likely to fail than not between two readings, so FIT "
            "means little; give the true rate in faults.rate, and speed up runs with "
            "faults.acceleration");
    }
    warn_of_precision(estimate, experiment.mission, options.effort.precision, warnings);
    if (result.auto_scrub > ScrubAdvice::Verdict::met) {
        warnings.push_back(unmet_budget_warning(result.scrub_period_seconds));
    }
    if (const auto kept = result.achieved_scrub_period_seconds;
        kept != result.scrub_period_seconds) {
        warnings.push_back(kept ? "the workload starves the idle scrubber, so the estimate is for "
                                  "the period that it "
                                  "keeps: " +
                                      format_seconds(*kept)
                                : "the scrubber mends nothing under this workload and controller, "
                                  "so the estimate is for none");
    }
    if (!memory.upsets.empty()) {
        warnings.emplace_back("upsets from faults.script and faults.beam_log are left out");
    }
    if (is_aimed(memory.faults)) {
        warnings.emplace_back(
            "faults.region, faults.start, faults.stop and faults.schedule aim only a run; the "
            "estimate is for the whole memory and the whole mission");
    }
    if (memory.initial != InitialContents::random || !memory.image.empty() ||
        !memory.image_segments.empty()) {
        warnings.emplace_back("every word is taken to hold random data, whatever it starts with");
    }
    if (memory.policy && experiment.mission.load == MissionLoad::idle) {
        warnings.emplace_back(
            "the estimate is for the standard policy on an idle memory, so controller.policy is "
            "left out; it counts under mission.load = \"workload\"");
    }
    if (memory.policy && experiment.mission.load == MissionLoad::workload) {
        warnings.emplace_back("FIT when idle is for the standard policy");
    }
    if (const auto estimated = estimated_cycles_warning(memory);
        estimated && experiment.mission.load == MissionLoad::workload) {
        warnings.push_back(*estimated);
    }
    if (result.upper_bound) {
        warnings.emplace_back("this decoder is a bound on what the cells allow, with no circuit");
    }
    return warnings;
}

/// An experiment's memory on its mission, under its load.
class LoadedMemory {
public:
    LoadedMemory(const Experiment& experiment, const LifetimeEffort& effort)
        : plan(experiment.memory),
          idle{plan.format,        plan.geometry, experiment.memory.faults,
               experiment.mission, std::nullopt,  experiment.memory.seed,
               plan.banks},
          loaded(idle),
          shortest_period_(static_cast<double>(plan.shortest_scrub_period_cycles()) *
                           plan.clock_period_seconds()),
          effort_(effort) {
        idle.mission.budget = idle.mission.silent_budget = std::nullopt;
        if (experiment.mission.load == MissionLoad::idle) return;
        const testbench::ControllerRules rules(experiment.memory, plan);
        recording = testbench::record_workloads(experiment, rules.setup, effort.precision);
        loaded.format = rules.screen;
        loaded.workload = recording.history;
        shortest_period_ =
            std::max(shortest_period_, recording.shortest_scrub_period_seconds.value_or(0));
        scrubs_ = rules.scrubs_clean && std::isfinite(shortest_period_);
    }

    double shortest_period() const { return shortest_period_; }
    std::optional<double> period_kept(std::optional<double> period) const {
        if (!period || !scrubs_) return std::nullopt;
        return recording.shortest_scrub_period_seconds ? std::max(*period, shortest_period_)
                                                       : period;
    }

    ScrubAdvice advice_for(const std::optional<Budget>& budget,
                           const std::optional<Budget>& silent_budget,
                           double shortest_period = 0) const {
        LifetimeProblem problem = loaded;
        problem.mission.budget = budget;
        problem.mission.silent_budget = silent_budget;
        const double never = std::numeric_limits<double>::infinity();
        return scrub_period_for_budgets(
            problem, scrubs_ ? std::max(shortest_period, shortest_period_) : never, effort_);
    }

    /// The verdict on the budgets, and the period that "auto" stands for.
    std::pair<ScrubAdvice::Verdict, std::optional<double>> auto_period() const {
        const ScrubAdvice advice = advice_for(loaded.mission.budget, loaded.mission.silent_budget);
        if (advice.verdict <= ScrubAdvice::Verdict::met)
            return {advice.verdict, advice.period_seconds};
        // The shortest period would stall the masters for nothing.
        constexpr double leisure = 10;
        LifetimeProblem problem = loaded;
        problem.mission = idle.mission;
        problem.scrub_period_seconds = period_kept(leisure * shortest_period_);
        const FailureRates best = estimate_lifetime(problem, effort_).fit;
        const auto within_reach = [&](const std::optional<Budget>& budget,
                                      const Estimate& fit) -> std::optional<Budget> {
            if (!budget) return std::nullopt;
            return Budget{
                std::max(fit_of(*budget, problem.mission.duration_seconds), 1.1 * fit.high), true};
        };
        return {advice.verdict, advice_for(within_reach(loaded.mission.budget, best.total),
                                           within_reach(loaded.mission.silent_budget, best.silent),
                                           leisure * shortest_period_)
                                    .period_seconds};
    }

    MemoryPlan plan;
    LifetimeProblem idle;  ///< with no budgets
    LifetimeProblem loaded;
    testbench::Recording recording;

private:
    double shortest_period_;
    bool scrubs_ = true;
    const LifetimeEffort& effort_;
};

bool reads_a_stream(const Experiment& experiment) {
    return std::any_of(experiment.masters.begin(), experiment.masters.end(),
                       [](const auto& master) { return is_stream(master.workload.file); });
}

/// A memory with the scrub period that its experiment sets, or that "auto" stands for.
struct ScrubbedMemory {
    ScrubbedMemory(Experiment experiment, const LifetimeEffort& effort)
        : memory(std::make_unique<LoadedMemory>(experiment, effort)),
          period(experiment.memory.scrub_period_seconds) {
        if (!experiment.auto_scrub_period) return;
        std::tie(verdict, period) = memory->auto_period();
        // The workload was timed with no scrubber, and its steps may delay it enough to matter.
        constexpr unsigned most_rounds = 5;
        for (unsigned round = 1; period && delays_workload(experiment, *period); ++round) {
            experiment.memory.scrub_period_seconds = period;
            memory = std::make_unique<LoadedMemory>(experiment, effort);
            memory->loaded.scrub_period_seconds = period;
            if (verdict != ScrubAdvice::Verdict::met || round == most_rounds ||
                estimate_lifetime(memory->loaded, effort).meets_budget == true) {
                return;
            }
            const double shorter = parse_number(fmt::format("{:.3g}", 0.99 * *period));
            std::tie(verdict, period) = memory->auto_period();
            if (verdict == ScrubAdvice::Verdict::met) {
                period = std::max(memory->shortest_period(),
                                  std::min(period.value_or(shorter), shorter));
            }
        }
    }

    std::unique_ptr<LoadedMemory> memory;
    std::optional<double> period;
    std::optional<ScrubAdvice::Verdict> verdict;

private:
    bool delays_workload(const Experiment& experiment, double with_period) const {
        const auto& history = memory->loaded.workload;
        if (!history || experiment.memory.scrub_policy == ScrubPolicy::idle ||
            reads_a_stream(experiment))
            return false;
        // The recording may have begun after a first pass.
        const double recorded =
            2 * static_cast<double>(history->setup().pass_cycles) * history->setup().cycle_seconds;
        return with_period / static_cast<double>(memory->plan.words_per_bank()) < recorded;
    }
};

}  // namespace

LifetimeResult estimate_lifetime(const Experiment& experiment, const LifetimeOptions& options) {
    const ScrubbedMemory scrubbed(experiment, options.effort);
    LoadedMemory& memory = *scrubbed.memory;
    LifetimeResult result;
    result.mission_seconds = experiment.mission.duration_seconds;
    result.scrub_period_seconds = scrubbed.period;
    result.auto_scrub = scrubbed.verdict;
    result.upper_bound = memory.plan.code().description().model_only;
    if (options.target || options.target_fit) {
        const Budget target{options.target_fit.value_or(options.target.value_or(0)),
                            options.target_fit.has_value()};
        result.advice = memory.advice_for(target, std::nullopt);
    }

    result.achieved_scrub_period_seconds = memory.period_kept(result.scrub_period_seconds);
    memory.loaded.scrub_period_seconds = result.achieved_scrub_period_seconds;
    result.estimate = estimate_lifetime(memory.loaded, options.effort);
    result.idle_fit = result.estimate.fit.total;
    if (memory.loaded.workload) {
        memory.idle.scrub_period_seconds = result.scrub_period_seconds;
        result.idle_fit = estimate_lifetime(memory.idle, options.effort).fit.total;
    }
    if (result.estimate.fit.total.high > 0 && result.estimate.lone_strikes != LoneStrikes::defeat) {
        result.smallest_defeating_shape =
            smallest_defeating_shape(memory.loaded.format, memory.plan.geometry);
    }
    result.trace_pages = std::move(memory.recording.trace_pages);
    result.warnings = experiment.warnings;
    testbench::add_once(result.warnings, memory.recording.warnings);
    testbench::add_once(result.warnings,
                        lifetime_warnings(result, experiment, memory.plan.code(), options));
    return result;
}

Experiment with_scrub_period_found(Experiment experiment, const LifetimeEffort& effort) {
    if (!experiment.auto_scrub_period) return experiment;
    if (experiment.mission.load == MissionLoad::workload && reads_a_stream(experiment)) {
        throw InputError("scrub.period",
                         "\"auto\" must read the trace first, and it can be read only once",
                         "save the trace to a file, and name that");
    }
    const auto [memory, period, verdict] = ScrubbedMemory(experiment, effort);
    experiment.auto_scrub_period = false;
    experiment.memory.scrub_period_seconds = period;
    if (verdict > ScrubAdvice::Verdict::met)
        experiment.warnings.push_back(unmet_budget_warning(period));
    return experiment;
}

std::optional<double> mttf_hours(double fit) {
    if (fit <= 0 || !std::isfinite(fit_hours / fit)) return std::nullopt;
    return fit_hours / fit;
}

}  // namespace mbusim
