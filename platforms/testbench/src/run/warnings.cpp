#include "warnings.hpp"

#include <fmt/format.h>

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

}  // namespace mbusim::testbench
