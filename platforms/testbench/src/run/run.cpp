#include <mbusim/testbench/run.hpp>

#include <algorithm>

#include <mbusim/text/line_reader.hpp>

#include "bench.hpp"
#include "start_kernel.hpp"
#include "warnings.hpp"

namespace mbusim {
namespace {

double utilisation_of(const MemoryPlan& plan, const RunResult& result) {
    const double busy = static_cast<double>(result.memory.words_read) * plan.cycles.read +
                        static_cast<double>(result.memory.words_written) * plan.cycles.write;
    // Work that was booked last may end after the last response.
    return std::min(1.0, busy / static_cast<double>(result.total.cycles));
}

RunCost run_cost_of(const MemoryPlan& plan, const MemoryCounters& counted) {
    const auto picojoules = [](const CircuitCost& circuit, std::uint64_t uses) {
        return circuit.power_mw * circuit.delay_ns * static_cast<double>(uses);
    };
    const double codecs = plan.format.codewords_per_word();
    const auto& [encoder, decoder] = plan.cost;
    return {plan.geometry.cell_count(), codecs * (encoder.area_um2 + decoder.area_um2),
            codecs * (picojoules(encoder, counted.words_written) +
                      picojoules(decoder, counted.words_read + counted.second_passes)),
            plan.cost};
}

}  // namespace

void check_run(const Experiment& experiment) {
    if (experiment.memory.faults.rate_per_bit_second == 0) return;
    const MemoryPlan plan(experiment.memory);
    for (unsigned master = 0; master < experiment.masters.size(); ++master) {
        testbench::StrikeBudget budget(plan, experiment.memory.faults);
        const std::string& file = experiment.masters[master].workload.file;
        if (!file.empty() && is_stream(file)) {
            budget.check_unseen();
        } else {
            budget.check_ahead(*testbench::workload_of(experiment, plan, master));
        }
    }
}

RunResult run_experiment(const Experiment& experiment, const RunOptions& options) {
    check_run(experiment);
    testbench::Bench bench("bench", experiment, options);
    testbench::start_kernel();

    const MemoryPlan& plan = bench.memory().plan();
    RunResult result;
    result.clock_period_ps = plan.clock_period_ps;
    result.masters = bench.tallies();
    for (const Tally& master : result.masters) result.total += master;
    result.memory = bench.memory().counters();
    result.utilisation = utilisation_of(plan, result);
    result.upper_bound = plan.code().description().model_only;
    result.cost = run_cost_of(plan, result.memory);
    // Several masters may have the same to say.
    const auto warn_once = [&all = result.warnings](const std::vector<std::string>& warnings) {
        for (const std::string& warning : warnings) {
            if (std::count(all.begin(), all.end(), warning) == 0) all.push_back(warning);
        }
    };
    warn_once(experiment.warnings);
    for (std::size_t master = 0; master < experiment.masters.size(); ++master) {
        warn_once(bench.workload(master).warnings());
        warn_once(testbench::master_warnings(experiment, master));
    }
    warn_once(testbench::run_warnings(experiment.memory, plan, result));
    return result;
}

}  // namespace mbusim
