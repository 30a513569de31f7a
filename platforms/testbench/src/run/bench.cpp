#include "bench.hpp"

#include <algorithm>

#include <mbusim/base/input_error.hpp>

namespace mbusim::testbench {
namespace {

constexpr std::uint64_t requests_between_reports = 4096;

Scoreboard::InitialData initial_data_of(const MemoryConfig& config) {
    return [&config](std::uint64_t address, std::uint8_t* bytes, std::size_t count) {
        if (config.initial == InitialContents::zero) {
            std::fill_n(bytes, count, 0);
        } else {
            fill_initial_data(config.seed, address, bytes, count);
        }
        if (address < config.image.size()) {
            std::copy_n(&config.image[address], std::min(count, config.image.size() - address),
                        bytes);
        }
    };
}

}  // namespace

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

/// Shows each request to the guards against endless runs and to the progress report, on its way to
/// the master.
class Bench::WatchedWorkload final : public Workload {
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

Bench::Bench(const sc_core::sc_module_name& name, const Experiment& experiment,
             const RunOptions& options)
    : sc_module(name),
      options_(options),
      memory_("memory", experiment.memory),
      scoreboard_(experiment.memory.size_bytes, initial_data_of(experiment.memory)),
      backlog_(memory_.plan()) {
    if (options.events != nullptr) {
        events_.emplace(*options.events, memory_.plan(), memory_.clock_period().value());
        memory_.on_strike([this](const StrikeEvent& strike) { events_->add(strike); });
        memory_.on_access([this](const AccessEvent& access) { events_->add(access); });
    }
    if (experiment.masters.size() > 1) bus_.emplace("bus").output.bind(memory_.socket);
    for (unsigned number = 0; number < experiment.masters.size(); ++number) {
        Workload& workload =
            *workloads_.emplace_back(std::make_unique<WatchedWorkload>(*this, experiment, number));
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

Bench::~Bench() = default;

std::vector<Tally> Bench::tallies() const {
    std::vector<Tally> all;
    all.reserve(masters_.size());
    for (const auto& master : masters_) all.push_back(master->tally());
    return all;
}

const Workload& Bench::workload(std::size_t master) const {
    return *workloads_.at(master);
}

void Bench::count_request() {
    if (++requests_ % requests_between_reports != 0 || !options_.on_progress) return;
    // The slowest master decides when the run ends. An unknown share counts as the least.
    std::optional<double> share = 1;
    for (const auto& workload : workloads_) share = std::min(share, workload->progress());
    options_.on_progress(requests_, share);
}

void Bench::stop_on_error() {
    // Unlike sc_stop(), this prints nothing.
    for (const auto& master : masters_) {
        if (master->failed()) sc_core::sc_pause();
    }
}

}  // namespace mbusim::testbench
