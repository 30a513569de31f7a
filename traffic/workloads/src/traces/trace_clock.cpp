#include "trace_clock.hpp"

#include <algorithm>
#include <cmath>

#include <mbusim/base/input_error.hpp>
#include <mbusim/base/integers.hpp>

namespace mbusim {
namespace {

constexpr std::uint64_t nanocycles_per_cycle = 1'000'000'000;

}  // namespace

TraceClock::TraceClock(const WorkloadConfig& config)
    : gap_cycles_(config.gap_cycles),
      nanocycles_per_instruction_(
          std::llround(config.cycles_per_instruction * nanocycles_per_cycle)) {}

void TraceClock::note_cycle(std::uint64_t cycle, bool is_relative) {
    cycle_ = checked_sum(is_relative ? cycle_ : pass_start_, cycle);
    issue_gap_ = is_relative ? cycle : 0;
    went_back_ = went_back_ || cycle_ < latest_cycle_;
    latest_cycle_ = std::max(latest_cycle_, cycle_);
    has_cycle_ = true;
}

void TraceClock::time_access(Request& request) {
    request.earliest_cycle = has_cycle_ ? cycle_ : 0;
    request.issue_gap_cycles = issue_gap_;
    if (shows_instructions_) {
        const Uint128 due =
            Uint128{instructions_} * nanocycles_per_instruction_ + spare_nanocycles_;
        // A 64-bit division by a constant is a multiplication; a wider one is a slow call.
        const Uint128 cycles = due >> 64 == 0
                                   ? static_cast<std::uint64_t>(due) / nanocycles_per_cycle
                                   : due / nanocycles_per_cycle;
        if (cycles >> 64 != 0) refuse_overflow();
        request.gap_cycles = static_cast<std::uint64_t>(cycles);
        spare_nanocycles_ = static_cast<std::uint64_t>(due - cycles * nanocycles_per_cycle);
    } else {
        request.gap_cycles = has_cycle_ || is_first_ ? 0 : gap_cycles_;
    }
    instructions_ = 0;
    has_cycle_ = is_first_ = false;
}

void TraceClock::start_next_pass() {
    pass_start_ = cycle_ = latest_cycle_;
}

std::string TraceClock::warning() const {
    return went_back_ ? "its cycles are not in order; requests are issued in the order of the lines"
                      : "";
}

void TraceClock::refuse_overflow() {
    throw InputError("", "the trace runs past cycle 2^64",
                     "check its cycles, and workload.cycles_per_instruction");
}

}  // namespace mbusim
