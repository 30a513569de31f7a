// What keeps a run from going on for hours, or for ever.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>

#include <mbusim/faults/beam_time.hpp>
#include <mbusim/faults/strike_source.hpp>
#include <mbusim/memory/memory_plan.hpp>
#include <mbusim/text/quantity.hpp>
#include <mbusim/traffic/tally.hpp>
#include <mbusim/workloads/workload.hpp>

namespace mbusim::testbench {

/// Of the random ones, in a run of so many cycles.
inline double expected_strikes(const MemoryPlan& plan, const FaultConfig& faults, double cycles) {
    const double ticks = cycles * static_cast<double>(plan.clock_period_ps);
    return plan.strikes_per_second_at(1) * BeamTime(faults, 1e12).equivalent_ticks(ticks) * 1e-12;
}

/// Keeps a run from taking hours over its strikes. It follows one master's requests, which give the
/// least time that the run can last.
class StrikeBudget {
public:
    /// Both must outlive it.
    StrikeBudget(const MemoryPlan& plan, const FaultConfig& faults)
        : plan_(plan),
          faults_(faults),
          strikes_per_cycle_(plan.simulated_strikes_per_second * plan.clock_period_seconds()),
          culprit_(key_behind_rate(faults)) {}

    /// Throws InputError, before the request is issued, if the run would be too long by then.
    void add(const Request& request) {
        ++requests_;
        issue_cycle_ = std::max(issue_cycle_ + static_cast<double>(request.gap_cycles),
                                static_cast<double>(request.earliest_cycle));
        check(least_cycles());
    }

    /// Throws InputError if the first of these requests foretell too many strikes for them all.
    void check_ahead(Workload& workload) {
        // A request costs less than a strike, so reading no more of them than that costs next to
        // nothing.
        const auto worth_reading = [&] {
            return std::min(modest_run_cycles,
                            least_read_ahead + least_cycles() * strikes_per_cycle_);
        };
        Request request;
        while (requests_ < worth_reading()) {
            if (!workload.next(request)) return;
            add(request);
        }
        const double share = workload.progress().value_or(0);
        if (share > 0) check(least_cycles() / share);
    }

    /// The same for requests that cannot be read twice, assuming a modest number of them.
    void check_unseen() const { check(modest_run_cycles); }

private:
    static constexpr double most_strikes = 1e10;  // about an hour's work
    static constexpr double modest_run_cycles = 1e6;
    static constexpr double least_read_ahead = 16;

    /// Each request holds the array for a cycle, whatever overlaps with it.
    double least_cycles() const { return std::max(requests_, issue_cycle_); }

    void check(double cycles) const {
        if (cycles * strikes_per_cycle_ <= most_strikes) return;
        const double strikes = expected_strikes(plan_, faults_, cycles);
        if (strikes <= most_strikes) return;
        throw InputError(
            culprit_,
            fmt::format("the run would meet {:.1e} strikes or more ({:.2g} a cycle), which "
                        "would take hours",
                        strikes, strikes / cycles),
            fmt::format("lower {}, or shorten the workload", culprit_));
    }

    const MemoryPlan& plan_;
    const FaultConfig& faults_;
    double strikes_per_cycle_;  ///< at most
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
    explicit BacklogWatch(const MemoryPlan& plan)
        : plan_(plan),
          words_in_byte_(1.0 / plan.format.word_bytes()),
          slowest_word_cycles_(cycles_of_slowest_word(plan.cycles)),
          slowest_pass_cycles_(slowest_word_cycles_ * static_cast<double>(plan.words_per_bank())),
          longest_explained_(2 * slowest_pass_cycles_) {}

    /// Before each request of any master, with that master's tally. Throws InputError.
    void add(const Request& request, const Tally& tally) {
        // A longer period is always kept, so there a long wait is the stall of a user's policy.
        const auto period = plan_.scrub_period_cycles;
        if (!period || static_cast<double>(*period) > slowest_pass_cycles_) return;
        longest_explained_ += slowest_word_cycles_ * (words_in_byte_ * request.size + 2);
        const auto longest =
            std::max(tally.read_latencies.longest(), tally.write_latencies.longest());
        if (static_cast<double>(longest) > longest_explained_) refuse(longest);
    }

private:
    /// A read with a second pass, and a write.
    static double cycles_of_slowest_word(const StageCycles& cycles) {
        return static_cast<double>(cycles.read) + cycles.check.value_or(0) + cycles.decode +
               cycles.second_pass + cycles.retry + cycles.merge + cycles.encode + cycles.write;
    }

    [[noreturn]] void refuse(std::uint64_t latency) const {
        const double slowest_pass = slowest_pass_cycles_ * plan_.clock_period_seconds();
        throw InputError(
            "scrub.period",
            concat("with its second passes and write-backs the scrubber cannot keep it, "
                   "so latencies grow without end (one has reached ",
                   format_count(latency), " cycles)"),
            "lengthen it; a pass takes at most " + format_seconds(slowest_pass));
    }

    const MemoryPlan& plan_;
    double words_in_byte_;
    double slowest_word_cycles_;
    double slowest_pass_cycles_;
    double longest_explained_;
};

}  // namespace mbusim::testbench
