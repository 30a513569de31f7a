#pragma once

#ifdef __SANITIZE_ADDRESS__
#include <pthread.h>
#include <sanitizer/common_interface_defs.h>
#endif

#include <algorithm>
#include <memory>

#include <mbusim/memory/protected_memory.hpp>
#include <mbusim/testbench/run.hpp>
#include <mbusim/traffic/bus.hpp>
#include <mbusim/traffic/bus_master.hpp>

#include "event_log.hpp"
#include "run_limits.hpp"

namespace mbusim::testbench {

constexpr std::uint64_t requests_between_reports = 4096;

inline Scoreboard scoreboard_for(const MemoryConfig& config) {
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

inline std::unique_ptr<Workload> workload_of(const Experiment& experiment, const MemoryPlan& plan,
                                             unsigned master, bool endless = false) {
    try {
        return make_workload(experiment.masters[master].workload,
                             {plan.size_bytes(), plan.format.word_bytes(), experiment.memory.seed,
                              master, endless, plan.clock_period_ps});
    } catch (const InputError& error) {
        throw of_master(error, master);
    }
}

/// One experiment as SystemC modules: workload -> BusMaster -> Bus -> ProtectedMemory.
class Bench : public sc_core::sc_module {
public:
    using SC_CURRENT_USER_MODULE = Bench;
    /// `experiment` and `options` must outlive it. `endless` workloads repeat until stop().
    /// Throws InputError.
    Bench(const sc_core::sc_module_name& name, const Experiment& experiment,
          const RunOptions& options, bool endless = false)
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
        const auto is_blocking = [](const Experiment::Master& master) {
            return master.issue.protocol == Protocol::lt;
        };
        if (experiment.masters.size() > 1 &&
            !std::all_of(experiment.masters.begin(), experiment.masters.end(), is_blocking)) {
            bus_.emplace("bus").output.bind(memory_.socket);
        }
        if (bus_ && experiment.memory.banks > 1) bus_->act_as_crossbar();
        for (unsigned number = 0; number < experiment.masters.size(); ++number) {
            Workload& workload = *workloads_.emplace_back(
                std::make_unique<WatchedWorkload>(*this, experiment, number, endless));
            if (number != 0 && !bus_) {
                masters_.front()->also_play(workload);
                continue;
            }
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
    Scoreboard& scoreboard() { return scoreboard_; }
    /// The masters issue nothing more.
    void stop() { stopped_ = true; }
    /// Throws the error that ended the master's workload, if one did.
    const Tally& tally(std::size_t master) const {
        masters_.at(bus_ ? master : 0)->tally();
        return scoreboard_.tally(static_cast<unsigned>(master));
    }
    const Workload& workload(std::size_t master) const { return *workloads_.at(master); }

private:
    /// Shows each request to the guards against endless runs and to the progress report, on its way
    /// to the master.
    class WatchedWorkload final : public Workload {
    public:
        WatchedWorkload(Bench& bench, const Experiment& experiment, unsigned master, bool endless)
            : bench_(bench),
              master_(master),
              workload_(workload_of(experiment, bench.memory_.plan(), master, endless)),
              budget_(bench.memory_.plan(), experiment.memory.faults) {}

        bool next(Request& request) override {
            try {
                if (bench_.stopped_ || !workload_->next(request)) return false;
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
        std::vector<std::uint64_t> trace_pages() const override { return workload_->trace_pages(); }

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
    /// Only beside a four-phase master; one module plays all blocking ones.
    std::optional<Bus<>> bus_;
    std::vector<std::unique_ptr<WatchedWorkload>> workloads_;
    std::vector<std::unique_ptr<BusMaster<>>> masters_;
    std::uint64_t requests_ = 0;
    bool stopped_ = false;
};

/// sc_start(). SystemC 2.3.4 tells AddressSanitizer of its threads' stacks but not of the main one,
/// so the next exception would bring false reports; this tells it.
inline void start_kernel() {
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

}  // namespace mbusim::testbench
