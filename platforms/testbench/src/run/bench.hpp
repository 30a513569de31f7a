#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <mbusim/memory/protected_memory.hpp>
#include <mbusim/testbench/run.hpp>
#include <mbusim/traffic/bus.hpp>
#include <mbusim/traffic/bus_master.hpp>

#include "backlog_watch.hpp"
#include "event_log.hpp"
#include "strike_budget.hpp"

namespace mbusim::testbench {

/// The workload of an experiment's master. Throws InputError.
std::unique_ptr<Workload> workload_of(const Experiment& experiment, const MemoryPlan& plan,
                                      unsigned master);

/// One experiment as SystemC modules: workload -> BusMaster -> Bus -> ProtectedMemory.
class Bench : public sc_core::sc_module {
public:
    using SC_CURRENT_USER_MODULE = Bench;
    /// `experiment` and `options` must outlive it. Throws InputError.
    Bench(const sc_core::sc_module_name& name, const Experiment& experiment,
          const RunOptions& options);
    ~Bench() override;

    ProtectedMemoryBase& memory() { return memory_; }
    /// For each master. Throws the error that ended a workload, if one did.
    std::vector<Tally> tallies() const;
    const Workload& workload(std::size_t master) const;

private:
    class WatchedWorkload;

    void count_request();
    void stop_on_error();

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

}  // namespace mbusim::testbench
