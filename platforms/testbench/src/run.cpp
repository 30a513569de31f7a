#include <mbusim/testbench/run.hpp>

#ifdef __SANITIZE_ADDRESS__
#include <pthread.h>
#include <sanitizer/common_interface_defs.h>
#endif

#include <fmt/format.h>

#include <algorithm>
#include <memory>

#include <mbusim/memory/protected_memory.hpp>
#include <mbusim/testbench/results.hpp>
#include <mbusim/text/line_reader.hpp>
#include <mbusim/traffic/bus.hpp>
#include <mbusim/traffic/bus_master.hpp>

#include "event_log.hpp"
#include "run_limits.hpp"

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

/// For each key that the master does not read, or reads otherwise than the user may think.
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

std::string no_strike_warning(const MemoryConfig& config, double expected) {
    const char* const start = "no strike fell in this run, so it says nothing about reliability";
    if (expected == 0) return fmt::format("{}; set faults.rate and faults.acceleration", start);
    return fmt::format(
        "{} ({:.2g} were expected); faults.acceleration = {:.0e} would give about 100", start,
        expected, config.faults.acceleration * 100 / expected);
}

/// The ways in which a finished run's figures could mislead.
std::vector<std::string> run_warnings(const MemoryConfig& config, const MemoryPlan& plan,
                                      const RunResult& result) {
    // From this share of strikes on, pile-up decides the failures of most codes.
    constexpr double worrying_pile_up = 0.1;
    constexpr std::uint64_t fewest_piled_up = 3;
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

}  // namespace

std::string RunCost::source() const {
    const std::string& encoder = circuits.encoder.source;
    const std::string& decoder = circuits.decoder.source;
    return encoder == decoder ? encoder : "encoder: " + encoder + "; decoder: " + decoder;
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
    result.utilisation = utilisation_of(plan, result);
    result.upper_bound = plan.code().description().model_only;
    result.cost = run_cost_of(plan, result.memory);
    add_once(result.warnings, run_warnings(experiment.memory, plan, result));
    return result;
}

}  // namespace mbusim
