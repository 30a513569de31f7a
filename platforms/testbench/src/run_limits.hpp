// What keeps a run from going on for hours, or for ever.
#pragma once

#include <algorithm>
#include <cstdint>

#include <mbusim/memory/memory_plan.hpp>
#include <mbusim/traffic/tally.hpp>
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

/// Ends a run whose scrubber cannot keep its period. Second passes and write-backs can make a pass
/// outlast a period that suits clean words. Each wait then breeds a longer one, without end.
///
/// A scrubber that keeps up can only put off the requests' own work, so no latency exceeds all of
/// that and a pass or two.
class BacklogWatch {
public:
    explicit BacklogWatch(const MemoryPlan& plan);

    /// Before each request of any master, with that master's tally. Throws InputError.
    void add(const Request& request, const Tally& tally) {
        longest_explained_ += slowest_word_cycles_ * (words_in_byte_ * request.size + 2);
        const auto longest =
            std::max(tally.read_latencies.longest(), tally.write_latencies.longest());
        if (static_cast<double>(longest) > longest_explained_) refuse(longest);
    }

private:
    [[noreturn]] void refuse(std::uint64_t latency) const;

    const MemoryPlan& plan_;
    double words_in_byte_;
    double slowest_word_cycles_;
    double longest_explained_;
};

}  // namespace mbusim::testbench
