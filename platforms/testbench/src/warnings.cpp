#include "warnings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include <mbusim/text/quantity.hpp>

namespace mbusim::testbench {
namespace {

/// From this share of strikes on, pile-up decides the failures of most codes.
constexpr double worrying_pile_up = 0.1;
constexpr std::uint64_t fewest_piled_up = 3;

std::string no_strike_warning(const MemoryConfig& config, double expected) {
    const char* const start = "no strike fell in this run, so it says nothing about reliability";
    if (expected == 0) return fmt::format("{}; set faults.rate and faults.acceleration", start);
    return fmt::format(
        "{} ({:.2g} were expected); faults.acceleration = {:.0e} would give about 100", start,
        expected, config.faults.acceleration * 100 / expected);
}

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

}  // namespace

std::vector<std::string> master_warnings(const Experiment& experiment, std::size_t number) {
    const Experiment::Master& master = experiment.masters[number];
    const WorkloadConfig& workload = master.workload;
    const WorkloadConfig usual;
    std::vector<std::string> warnings;
    const auto warn_if = [&](bool changed, const char* key, const char* reason) {
        if (changed) warnings.push_back(fmt::format("workload.{} has no effect {}", key, reason));
    };
    if (master.issue.protocol == Protocol::lt) {
        warn_if(master.issue.outstanding > 1, "outstanding", "unless workload.protocol is \"at\"");
    }
    if (has_own_length(workload)) {
        const char* const reason = "on a trace or a march, which runs as it is to its end";
        warn_if(workload.accesses != usual.accesses, "accesses", reason);
        warn_if(workload.read_fraction != usual.read_fraction, "read_fraction", reason);
    }
    // Under another kind, they may well be there for a sweep over kinds.
    if (workload.kind == usual.kind) {
        warn_if(workload.stride_bytes != usual.stride_bytes, "stride_bytes",
                "unless workload.kind is \"strided\"");
        const char* const reason = "unless workload.kind is \"hotspot\"";
        warn_if(workload.hotspot_size != usual.hotspot_size, "hotspot_size", reason);
        warn_if(workload.hotspot_share != usual.hotspot_share, "hotspot_share", reason);
    }
    if (workload.kind == "trace" && workload.map == AddressMap::pages &&
        !experiment.sources.script.empty()) {
        warnings.emplace_back(
            "faults.script has the memory's addresses, but the trace's pages were moved; "
            "workload.map = \"exact\" or \"wrap\" keeps them in place");
    }
    return warnings;
}

std::vector<std::string> run_warnings(const MemoryConfig& config, const MemoryPlan& plan,
                                      const RunResult& result) {
    const MemoryCounters& counted = result.memory;
    const double expected = plan.simulated_strikes_per_second * result.seconds(result.total.cycles);
    const auto late = static_cast<std::uint64_t>(
        std::count_if(config.upsets.begin(), config.upsets.end(),
                      [&](const ChosenUpset& upset) { return upset.cycle > result.total.cycles; }));
    const bool random_strikes_fell = counted.strikes > config.upsets.size() - late;

    std::vector<std::string> warnings;
    if (!random_strikes_fell && (expected > 0 || config.upsets.empty())) {
        warnings.push_back(no_strike_warning(config, expected));
    }
    if (late != 0) {
        warnings.push_back(fmt::format(
            "{} of the {} chosen upsets come after the run's end in cycle {}, and never happened; "
            "lengthen the workload",
            format_count(late), format_count(config.upsets.size()),
            format_count(result.total.cycles)));
    }
    const double pile_up = static_cast<double>(counted.piled_up_strikes) /
                           static_cast<double>(std::max<std::uint64_t>(counted.strikes, 1));
    if (config.initial == InitialContents::uninitialised) {
        if (result.total.first_failure_cycle) {
            warnings.emplace_back(
                "the memory is uninitialised, so words that are read before they are written count "
                "among the failures");
        }
    } else if (random_strikes_fell && counted.piled_up_strikes >= fewest_piled_up &&
               pile_up >= worrying_pile_up) {
        warnings.push_back(fmt::format(
            "pile-up dominates: {:.0f}% of the strikes hit a codeword that still held an earlier "
            "one, which overstates failures; lower faults.acceleration, and take failure rates "
            "from \"mbusim lifetime\"",
            100 * pile_up));
    }
    if (result.upper_bound) {
        warnings.push_back(plan.code().name() +
                           " is a model with no circuit: its results are an upper bound");
    }
    return warnings;
}

std::vector<std::string> lifetime_warnings(const LifetimeResult& result,
                                           const Experiment& experiment,
                                           const LifetimeOptions& options) {
    const MemoryConfig& memory = experiment.memory;
    std::vector<std::string> warnings = experiment.warnings;
    const CodePtr code = memory.code.resolve();
    warnings.insert(warnings.end(), code->caveats().begin(), code->caveats().end());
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

}  // namespace mbusim::testbench
