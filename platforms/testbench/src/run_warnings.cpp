#include "run_warnings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include <mbusim/config/keys.hpp>
#include <mbusim/faults/strike_source.hpp>
#include <mbusim/text/quantity.hpp>

#include "run_limits.hpp"

namespace mbusim::testbench {
namespace {

using Warnings = std::vector<std::string>;

std::string no_strike_warning(const MemoryConfig& config, double expected) {
    const char* const start = "no strike fell in this run, so it says nothing about reliability";
    if (is_aimed(config.faults) && has_strikes(config.faults)) {
        return fmt::format(
            "{} ({:.2g} were expected); raise the acceleration, and check faults.region, "
            "faults.start, faults.stop and faults.schedule against the run's length",
            start, expected);
    }
    if (expected == 0) return fmt::format("{}; set faults.rate and faults.acceleration", start);
    return fmt::format(
        "{} ({:.2g} were expected); faults.acceleration = {:.0e} would give about 100", start,
        expected, config.faults.acceleration * 100 / expected);
}

void warn_of_strikes(const MemoryConfig& config, const MemoryPlan& plan, const RunResult& result,
                     Warnings& warnings) {
    // From this share of strikes on, pile-up decides the failures of most codes.
    constexpr double worrying_pile_up = 0.1;
    constexpr std::uint64_t fewest_piled_up = 3;
    const MemoryCounters& counted = result.memory;
    const double expected =
        expected_strikes(plan, config.faults, static_cast<double>(result.total.cycles));
    const auto late = static_cast<std::uint64_t>(
        std::count_if(config.upsets.begin(), config.upsets.end(),
                      [&](const ChosenUpset& upset) { return upset.cycle > result.total.cycles; }));
    const bool random_strikes_fell = counted.strikes > config.upsets.size() - late;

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
}

void warn_of_codec_cycles(const MemoryConfig& config, const MemoryPlan& plan, Warnings& warnings) {
    constexpr double sliver_of_period = 1.0 / 6;
    std::vector<std::string> slivers;
    std::vector<const char*> cures;
    const auto add_whole_cycles = [&](const char* circuit, double delay_ns, const char* cure) {
        cures.push_back(cure);
        if (delay_ns == 0 || delay_ns * 1e-9 > sliver_of_period * plan.clock_period_seconds())
            return;
        slivers.push_back(fmt::format("the {} needs {:.2g} ns", circuit, delay_ns));
    };
    if (!config.decode_cycles && !config.access_time_seconds && !plan.cycles.check) {
        add_whole_cycles("decoder", plan.cost.decoder.delay_ns,
                         "memory.access_time (or ecc.decode_cycles = 0)");
    }
    if (!config.encode_cycles && !config.write_time_seconds) {
        add_whole_cycles("encoder", plan.cost.encoder.delay_ns,
                         "memory.write_time (or ecc.encode_cycles = 0)");
    }
    if (!slivers.empty()) {
        warnings.push_back(fmt::format(
            "{}, but {} charged a whole cycle of {}; if the codec shares the array's cycle, set {}",
            fmt::join(slivers, " and "), slivers.size() == 1 ? "is" : "each is",
            format_seconds(plan.clock_period_seconds()), fmt::join(cures, " and ")));
    }
    if (const auto estimated = estimated_cycles_warning(config)) warnings.push_back(*estimated);
    const StageCycles& cycles = plan.cycles;
    if (cycles.check > cycles.decode + cycles.retry) {
        warnings.push_back(fmt::format(
            "a clean word takes longer than one with an error, since controller.check_cycles "
            "exceeds the {} of ecc.decode_cycles and controller.retry_cycles; count the check in "
            "those too",
            cycles.decode + cycles.retry));
    }
}

void warn_of_starved_scrubber(const MemoryConfig& config, const RunResult& result,
                              Warnings& warnings) {
    if (!result.scrubber_starved) return;
    std::string finding =
        "would starve: no step came due in this run, but a bank was never free for one";
    if (const auto achieved = result.achieved_scrub_period_seconds) {
        const bool took_none = result.memory.scrub.words == 0;
        finding = fmt::format("starved: {}a pass takes {}{}, not the {} of scrub.period",
                              took_none ? "it took no step, so " : "", took_none ? "over " : "",
                              format_seconds(*achieved),
                              format_seconds(config.scrub_period_seconds.value_or(0)));
    }
    warnings.push_back("the idle scrubber " + finding +
                       ". FIT allows for that only under mission.load = \"workload\"; give the "
                       "masters gaps, or set scrub.policy = \"fixed\"");
}

/// A profile's cycles are those of its own code and clock.
void warn_of_too_few_cycles(const MemoryConfig& config, const MemoryPlan& plan,
                            Warnings& warnings) {
    const StageCycles& cycles = plan.cycles;
    for (const auto& [key, given, with_array, delay_ns] :
         {std::tuple{"decode_cycles", config.decode_cycles, cycles.read + cycles.decode,
                     plan.cost.decoder.delay_ns},
          {"encode_cycles", config.encode_cycles, cycles.write + cycles.encode,
           plan.cost.encoder.delay_ns}}) {
        if (!given || delay_ns * 1e-9 <= with_array * plan.clock_period_seconds()) continue;
        warnings.push_back(
            fmt::format("ecc.{} = {} is too few for a circuit of {:.2g} ns, even if the array took "
                        "no time; set it to \"auto\"",
                        key, *given, delay_ns));
    }
}

void warn_of_unlikely_area(const ArrayCosts& array, const MemoryPlan& plan, Warnings& warnings) {
    if (!array.area_mm2 || array.area_mm2->value == 0) return;
    const auto cells = static_cast<double>(plan.cell_count());
    const double cell_um2 = array.area_mm2->for_cells(cells) / cells * 1e6;
    if (cell_um2 > 1e-3 && cell_um2 < 1e4) return;
    warnings.push_back(fmt::format(
        "array.area makes a cell {:.2g} um2; check its unit, and whether it needs /cell after it",
        cell_um2));
}

void warn_of_missing_costs(const ArrayCosts& array, Warnings& warnings) {
    std::vector<const char*> missing;
    if (!array.read_energy_pj) missing.push_back("array.read_energy");
    if (!array.write_energy_pj) missing.push_back("array.write_energy");
    if (!array.leakage_mw) missing.push_back("array.leakage");
    if (missing.empty() || missing.size() == 3) return;
    warnings.push_back(
        fmt::format("there is no total power without {}; give a figure, or 0 to leave it out",
                    fmt::join(missing, " and ")));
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

std::vector<std::string> run_warnings(const Experiment& experiment, const MemoryPlan& plan,
                                      const RunResult& result) {
    Warnings warnings;
    warn_of_strikes(experiment.memory, plan, result, warnings);
    warn_of_codec_cycles(experiment.memory, plan, warnings);
    warn_of_too_few_cycles(experiment.memory, plan, warnings);
    warn_of_starved_scrubber(experiment.memory, result, warnings);
    warn_of_unlikely_area(experiment.array, plan, warnings);
    warn_of_missing_costs(experiment.array, warnings);
    if (result.upper_bound) {
        warnings.push_back(plan.code().name() +
                           " is a model with no circuit: its results are an upper bound");
    }
    return warnings;
}

}  // namespace mbusim::testbench
