#pragma once

#include <cstdint>

#include <mbusim/memory/memory_plan.hpp>
#include <mbusim/workloads/workload.hpp>

namespace mbusim::testbench {

/// Keeps a run from taking hours over its strikes. It follows one master's requests, which give the
/// least time that the run can last.
class StrikeBudget {
public:
    StrikeBudget(const MemoryPlan& plan, const FaultConfig& faults)
        : strikes_per_cycle_(plan.simulated_strikes_per_second * plan.clock_period_seconds()),
          culprit_(faults.acceleration > 1 ? "faults.acceleration" : "faults.rate") {}

    /// Throws InputError, before the request is issued, if the run would be too long by then.
    void add(const Request& request);

    /// Throws InputError if the first of these requests foretell too many strikes for them all.
    void check_ahead(Workload& workload);
    /// The same for requests that cannot be read twice, assuming a modest number of them.
    void check_unseen() const;

private:
    double least_cycles() const;
    void check(double cycles) const;

    double strikes_per_cycle_;
    const char* culprit_;
    double requests_ = 0;
    double issue_cycle_ = 0;
};

}  // namespace mbusim::testbench
