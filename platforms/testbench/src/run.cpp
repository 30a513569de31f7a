#include <mbusim/testbench/run.hpp>

#ifdef __SANITIZE_ADDRESS__
#include <pthread.h>
#include <sanitizer/common_interface_defs.h>
#endif

#include <algorithm>
#include <memory>

#include <mbusim/memory/protected_memory.hpp>
#include <mbusim/testbench/results.hpp>
#include <mbusim/text/line_reader.hpp>
#include <mbusim/traffic/bus.hpp>
#include <mbusim/traffic/bus_master.hpp>

#include "event_log.hpp"
#include "run_limits.hpp"
#include "run_warnings.hpp"

namespace mbusim {
namespace {

using namespace testbench;

constexpr std::uint64_t requests_between_reports = 4096;

Scoreboard scoreboard_for(const MemoryConfig& config) {
    Scoreboard::InitialData initial;
    if (config.initial == InitialContents::zero) {
        initial = [](std::uint64_t, std::uint8_t* bytes, std::size_t count) {
            std::fill_n(bytes, count, 0);
        };
    } else if (config.initial == InitialContents::random) {
        initial = [seed = config.seed](std::uint64_t address, std::uint8_t* bytes,
                                       std::size_t count) {
            fill_initial_data(seed, address, bytes, count);
        };
    }
    Scoreboard scoreboard(config.size_bytes, initial);
    scoreboard.load(0, config.image.data(), config.image.size());
    for (const auto& [address, bytes] : config.image_segments) {
        scoreboard.load(address, bytes.data(), bytes.size());
    }
    return scoreboard;
}

std::unique_ptr<Workload> workload_of(const Experiment& experiment, const MemoryPlan& plan,
                                      unsigned master) {
    try {
        return make_workload(
            experiment.masters[master].workload,
            {plan.size_bytes(), plan.format.word_bytes(), experiment.memory.seed, master});
    } catch (const InputError& error) {
        throw of_master(error, master);
    }
}

/// One experiment as SystemC modules: workload -> BusMaster -> Bus -> ProtectedMemory.
class Bench : public sc_core::sc_module {
public:
    using SC_CURRENT_USER_MODULE = Bench;
    /// `experiment` and `options` must outlive it. Throws InputError.
    Bench(const sc_core::sc_module_name& name, const Experiment& experiment,
          const RunOptions& options)
        : sc_module(name),
          options_(options),
          memory_("memory", experiment.memory),
          scoreboard_(scoreboard_for(experiment.memory)),
          backlog_(memory_.plan()) {
        if (options.events != nullptr) {
            events_.emplace(*options.events, memory_.plan(), memory_.clock_period().value());
            memory_.on_strike([this](const StrikeEvent& strike) { events_->add(strike); });
            memory_.on_access([this](const AccessEvent& access) { events_->add(access); });
        }
        if (experiment.masters.size() > 1) bus_.emplace("bus").output.bind(memory_.socket);
        for (unsigned number = 0; number < experiment.masters.size(); ++number) {
            Workload& workload = *workloads_.emplace_back(
                std::make_unique<WatchedWorkload>(*this, experiment, number));
            BusMaster<>& master = *masters_.emplace_back(std::make_unique<BusMaster<>>(
                concat("master", number).c_str(), experiment.masters[number].issue,
                memory_.clock_period(), workload, scoreboard_));
            if (bus_) {
                master.socket.bind(bus_->input);
            } else {
                master.socket.bind(memory_.socket);
            }
        }
        SC_METHOD(stop_on_error);
        for (const auto& master : masters_) sensitive << master->done_event();
        dont_initialize();
    }

    ProtectedMemoryBase& memory() { return memory_; }
    /// Throws the error that ended the master's workload, if one did.
    const Tally& tally(std::size_t master) const { return masters_.at(master)->tally(); }
    const Workload& workload(std::size_t master) const { return *workloads_.at(master); }

private:
    /// Shows each request to the guards against endless runs and to the progress report, on its way
    /// to the master.
    class WatchedWorkload final : public Workload {
    public:
        WatchedWorkload(Bench& bench, const Experiment& experiment, unsigned master)
            : bench_(bench),
              master_(master),
              workload_(workload_of(experiment, bench.memory_.plan(), master)),
              budget_(bench.memory_.plan(), experiment.memory.faults) {}

        bool next(Request& request) override {
            try {
                if (!workload_->next(request)) return false;
            } catch (const InputError& error) {
                throw of_master(error, master_);
            }
            budget_.add(request);
            bench_.backlog_.add(request, bench_.scoreboard_.tally(master_));
            bench_.count_request();
            return true;
        }
        std::vector<std::string> warnings() const override { return workload_->warnings(); }
        std::optional<double> progress() const override { return workload_->progress(); }

    private:
        Bench& bench_;
        unsigned master_;
        std::unique_ptr<Workload> workload_;
        StrikeBudget budget_;
    };

    void count_request() {
        if (++requests_ % requests_between_reports != 0 || !options_.on_progress) return;
        // The slowest master decides when the run ends. An unknown share counts as the least.
        std::optional<double> share = 1;
        for (const auto& workload : workloads_) share = std::min(share, workload->progress());
        options_.on_progress(requests_, share);
    }

    void stop_on_error() {
        // Unlike sc_stop(), this prints nothing.
        for (const auto& master : masters_) {
            if (master->failed()) sc_core::sc_pause();
        }
    }

    const RunOptions& options_;
    ProtectedMemory<> memory_;
    Scoreboard scoreboard_;
    BacklogWatch backlog_;
    std::optional<EventLog> events_;
    std::optional<Bus<>> bus_;  ///< a lone master needs none, and may then run ahead
    std::vector<std::unique_ptr<WatchedWorkload>> workloads_;
    std::vector<std::unique_ptr<BusMaster<>>> masters_;
    std::uint64_t requests_ = 0;
};

/// sc_start(). SystemC 2.3.4 tells AddressSanitizer of its threads' stacks but not of the main one,
/// so the next exception would bring false reports; this tells it.
void start_kernel() {
    sc_core::sc_start();
#ifdef __SANITIZE_ADDRESS__
    pthread_attr_t attributes;
    void* stack = nullptr;
    std::size_t size = 0;
    pthread_getattr_np(pthread_self(), &attributes);
    pthread_attr_getstack(&attributes, &stack, &size);
    pthread_attr_destroy(&attributes);
    void* fake_stack = nullptr;
    __sanitizer_start_switch_fiber(&fake_stack, stack, size);
    __sanitizer_finish_switch_fiber(fake_stack, nullptr, nullptr);
#endif
}

double utilisation_of(const MemoryPlan& plan, const RunResult& result) {
    const double busy = static_cast<double>(result.memory.words_read) * plan.cycles.read +
                        static_cast<double>(result.memory.words_written) * plan.cycles.write;
    // Work that was booked last may end after the last response.
    return std::min(1.0, busy / plan.banks.count / static_cast<double>(result.total.cycles));
}

RunCost run_cost_of(const MemoryPlan& plan, const ArrayCosts& array, const RunResult& result) {
    const MemoryCounters& counted = result.memory;
    const auto picojoules = [](const CircuitCost& circuit, std::uint64_t uses) {
        return circuit.power_mw * circuit.delay_ns * static_cast<double>(uses);
    };
    const double codecs = plan.format.codewords_per_word();
    const auto& [encoder, decoder] = plan.cost;
    RunCost cost{plan.cell_count(),
                 plan.banks.count * codecs * (encoder.area_um2 + decoder.area_um2),
                 codecs * (picojoules(encoder, counted.words_written) +
                           picojoules(decoder, counted.words_read + counted.second_passes)),
                 plan.cost};

    const auto cells = static_cast<double>(cost.cells);
    const double nanoseconds = result.seconds(result.total.cycles) * 1e9;
    const auto milliwatts = [&](const std::optional<ArrayCosts::Figure>& energy_pj,
                                std::uint64_t words) -> std::optional<double> {
        if (!energy_pj) return std::nullopt;
        return energy_pj->for_cells(codecs * plan.code().n()) * static_cast<double>(words) /
               nanoseconds;
    };
    if (array.area_mm2)
        cost.area_mm2 = array.area_mm2->for_cells(cells) + cost.codec_area_um2 / 1e6;
    RunCost::Power& power = cost.power_mw;
    power.reads = milliwatts(array.read_energy_pj, counted.words_read - counted.scrub.words);
    power.writes = milliwatts(array.write_energy_pj, counted.words_written);
    power.scrubbing = milliwatts(array.read_energy_pj, counted.scrub.words);
    if (array.leakage_mw) power.leakage = array.leakage_mw->for_cells(cells);
    power.codec = cost.codec_energy_pj / nanoseconds;
    return cost;
}

}  // namespace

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
    if (experiment.memory.faults.rate_per_bit_second == 0) return;
    const MemoryPlan plan(experiment.memory);
    for (unsigned master = 0; master < experiment.masters.size(); ++master) {
        StrikeBudget budget(plan, experiment.memory.faults);
        const std::string& file = experiment.masters[master].workload.file;
        if (!file.empty() && is_stream(file)) {
            budget.check_unseen();
        } else {
            budget.check_ahead(*workload_of(experiment, plan, master));
        }
    }
}

RunResult run_experiment(const Experiment& experiment, const RunOptions& options) {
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
    // No master hears of a buffered write's refusal.
    if (experiment.memory.write_buffer != 0)
        result.total.failed_writes = result.memory.failed_writes;
    result.achieved_scrub_period_seconds = bench.memory().achieved_scrub_period_seconds();
    result.utilisation = utilisation_of(plan, result);
    result.upper_bound = plan.code().description().model_only;
    result.cost = run_cost_of(plan, experiment.array, result);
    add_once(result.warnings, run_warnings(experiment, plan, result));
    return result;
}

}  // namespace mbusim
