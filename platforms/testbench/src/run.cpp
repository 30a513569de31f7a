#include <mbusim/testbench/run.hpp>

#include <algorithm>

#include <mbusim/faults/strike_source.hpp>
#include <mbusim/testbench/results.hpp>
#include <mbusim/text/line_reader.hpp>

#include "bench.hpp"
#include "run_warnings.hpp"

namespace mbusim {
namespace {

using namespace testbench;

double utilisation_of(const MemoryPlan& plan, const RunResult& result) {
    const double busy = static_cast<double>(result.memory.words_read) * plan.cycles.read +
                        static_cast<double>(result.memory.words_written) * plan.cycles.write;
    // Work that was booked last may end after the last response.
    return std::min(1.0, busy / plan.banks.count / static_cast<double>(result.total.cycles));
}

/// A buffered write has been answered by the time that it is refused.
void add_what_no_master_hears(const Experiment& experiment, RunResult& result) {
    if (experiment.memory.write_buffer == 0 || result.memory.failed_writes == 0) return;
    const std::uint64_t cycle = result.memory.first_refusal_cycle;
    result.total.failed_writes = result.memory.failed_writes;
    result.total.first_failure_cycle =
        std::min(result.total.first_failure_cycle.value_or(cycle), cycle);
    if (result.masters.size() == 1) result.masters.front() = result.total;
}

/// The memory counts from a request's END_REQ. The wait for that is one for other requests too.
void add_waits_before_the_memory(RunResult& result) {
    const Tally& tally = result.total;
    MemoryCounters::CyclesSpent& spent = result.memory.cycles_spent;
    const std::uint64_t all = tally.read_latencies.sum() + tally.write_latencies.sum();
    const std::uint64_t others =
        spent.array + spent.codec + spent.read_modify_write + spent.scrubber + spent.write_back;
    spent.bank_conflicts = std::max(spent.bank_conflicts, all - std::min(all, others));
}

RunCost run_cost_of(const MemoryPlan& plan, const ArrayCosts& array, const RunResult& result) {
    const MemoryCounters& counted = result.memory;
    const auto picojoules = [](const CircuitCost& circuit, std::uint64_t uses) {
        return circuit.power_mw * circuit.delay_ns * static_cast<double>(uses);
    };
    const double codecs = plan.format.codewords_per_word();
    RunCost cost = cost_at_rest(plan, array);
    cost.codec_energy_pj =
        codecs * (picojoules(plan.cost.encoder, counted.words_written) +
                  picojoules(plan.cost.decoder, counted.words_read + counted.second_passes));

    const double nanoseconds = result.seconds(result.total.cycles) * 1e9;
    const auto milliwatts = [&](const std::optional<ArrayCosts::Figure>& energy_pj,
                                std::uint64_t words) -> std::optional<double> {
        if (!energy_pj) return std::nullopt;
        return energy_pj->for_cells(codecs * plan.code().n()) * static_cast<double>(words) /
               nanoseconds;
    };
    RunCost::Power& power = cost.power_mw;
    power.reads = milliwatts(array.read_energy_pj, counted.words_read - counted.scrub.words);
    power.writes = milliwatts(array.write_energy_pj, counted.words_written);
    power.scrubbing = milliwatts(array.read_energy_pj, counted.scrub.words);
    power.codec = cost.codec_energy_pj / nanoseconds;
    return cost;
}

}  // namespace

RunCost testbench::cost_at_rest(const MemoryPlan& plan, const ArrayCosts& array) {
    const double codecs = plan.banks.count * plan.format.codewords_per_word();
    RunCost cost{plan.cell_count(),
                 codecs * (plan.cost.encoder.area_um2 + plan.cost.decoder.area_um2), 0, plan.cost};
    const auto cells = static_cast<double>(cost.cells);
    if (array.area_mm2)
        cost.area_mm2 = array.area_mm2->for_cells(cells) + cost.codec_area_um2 / 1e6;
    if (array.leakage_mw) cost.power_mw.leakage = array.leakage_mw->for_cells(cells);
    return cost;
}

std::string RunCost::source() const {
    const std::string& encoder = circuits.encoder.source;
    const std::string& decoder = circuits.decoder.source;
    return encoder == decoder ? encoder : "encoder: " + encoder + "; decoder: " + decoder;
}

std::optional<double> RunCost::Power::total() const {
    if (!reads || !writes || !scrubbing || !leakage) return std::nullopt;
    return *reads + *writes + *scrubbing + *leakage + codec;
}

double RunResult::seconds(std::uint64_t cycles) const {
    return static_cast<double>(cycles) * static_cast<double>(clock_period_ps) / 1e12;
}

double RunResult::bytes_per_second(const Tally& tally) const {
    return tally.cycles == 0 ? 0 : static_cast<double>(tally.bytes) / seconds(tally.cycles);
}

void check_run(const Experiment& experiment) {
    if (!has_strikes(experiment.memory.faults)) return;
    const MemoryPlan plan(experiment.memory);
    for (unsigned master = 0; master < experiment.masters.size(); ++master) {
        StrikeBudget budget(plan, experiment.memory.faults);
        const std::string& file = experiment.masters[master].workload.file;
        if (is_stream(file)) {
            budget.check_unseen();
        } else {
            budget.check_ahead(*workload_of(experiment, plan, master));
        }
    }
}

RunResult run_experiment(const Experiment& experiment, const RunOptions& options) {
    if (experiment.auto_scrub_period)
        return run_experiment(with_scrub_period_found(experiment), options);
    check_run(experiment);
    Bench bench("bench", experiment, options);
    start_kernel();

    const MemoryPlan& plan = bench.memory().plan();
    RunResult result;
    result.clock_period_ps = plan.clock_period_ps;
    add_once(result.warnings, experiment.warnings);
    add_once(result.warnings, plan.code().caveats());
    for (std::size_t master = 0; master < experiment.masters.size(); ++master) {
        result.total += result.masters.emplace_back(bench.tally(master));
        add_once(result.warnings, bench.workload(master).warnings());
        add_once(result.warnings, master_warnings(experiment, master));
    }
    result.memory = bench.memory().counters();
    add_what_no_master_hears(experiment, result);
    add_waits_before_the_memory(result);
    result.achieved_scrub_period_seconds = bench.memory().achieved_scrub_period_seconds();
    result.scrubber_starved = !bench.memory().scrubber_had_room();
    if (const auto period = experiment.memory.scrub_period_seconds;
        period && experiment.memory.scrub_policy == ScrubPolicy::idle) {
        constexpr double tolerance = 1.01;  // the last step may be waiting when the run ends
        result.scrubber_starved |= result.achieved_scrub_period_seconds > tolerance * *period;
    }
    result.utilisation = utilisation_of(plan, result);
    result.upper_bound = plan.code().description().model_only;
    result.cost = run_cost_of(plan, experiment.array, result);
    add_once(result.warnings, run_warnings(experiment, plan, result));
    return result;
}

}  // namespace mbusim
