#include "run_limits.hpp"

#include <fmt/format.h>

#include <mbusim/base/input_error.hpp>
#include <mbusim/text/quantity.hpp>

namespace mbusim::testbench {
namespace {

constexpr double most_strikes = 1e10;  // about an hour's work
constexpr double modest_run_cycles = 1e6;
constexpr double least_read_ahead = 16;

/// A read with a second pass, and a write.
double cycles_of_slowest_word(const StageCycles& cycles) {
    return static_cast<double>(cycles.read) + cycles.decode + cycles.second_pass + cycles.encode +
           cycles.write;
}

}  // namespace

void StrikeBudget::add(const Request& request) {
    ++requests_;
    issue_cycle_ = std::max(issue_cycle_ + static_cast<double>(request.gap_cycles),
                            static_cast<double>(request.earliest_cycle));
    check(least_cycles());
}

void StrikeBudget::check_ahead(Workload& workload) {
    // A request costs less than a strike, so reading no more of them than that costs next to
    // nothing.
    const auto worth_reading = [&] {
        return std::min(modest_run_cycles, least_read_ahead + least_cycles() * strikes_per_cycle_);
    };
    Request request;
    while (requests_ < worth_reading()) {
        if (!workload.next(request)) return;
        add(request);
    }
    const double share = workload.progress().value_or(0);
    if (share > 0) check(least_cycles() / share);
}

void StrikeBudget::check_unseen() const {
    check(modest_run_cycles);
}

/// Each request holds the array for a cycle, whatever overlaps with it.
double StrikeBudget::least_cycles() const {
    return std::max(requests_, issue_cycle_);
}

void StrikeBudget::check(double cycles) const {
    if (cycles * strikes_per_cycle_ <= most_strikes) return;
    throw InputError(
        culprit_,
        fmt::format("the run would meet {:.1e} strikes or more ({:.2g} a cycle), which "
                    "would take hours",
                    cycles * strikes_per_cycle_, strikes_per_cycle_),
        fmt::format("lower {}, or shorten the workload", culprit_));
}

BacklogWatch::BacklogWatch(const MemoryPlan& plan)
    : plan_(plan),
      words_in_byte_(1.0 / plan.format.word_bytes()),
      slowest_word_cycles_(cycles_of_slowest_word(plan.cycles)),
      longest_explained_(2 * slowest_word_cycles_ * static_cast<double>(plan.words)) {}

void BacklogWatch::refuse(std::uint64_t latency) const {
    const double slowest_pass =
        slowest_word_cycles_ * static_cast<double>(plan_.words) * plan_.clock_period_seconds();
    throw InputError("scrub.period",
                     concat("with its second passes and write-backs the scrubber cannot keep it, "
                            "so latencies grow without end (one has reached ",
                            format_count(latency), " cycles)"),
                     "lengthen it; a pass takes at most " + format_seconds(slowest_pass));
}

}  // namespace mbusim::testbench
