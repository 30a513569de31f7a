#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <optional>
#include <set>

#include "isa.hpp"

namespace mbusim::riscv {

/// The traps whose handlers have not returned. They tell a run that died of a trap from one that
/// merely hangs.
class OpenTraps {
public:
    void enter(const Trap& trap, std::uint64_t cycle, std::uint64_t instructions) {
        repeats_ = instructions == instructions_at_return_ ? repeats_ + 1 : 0;
        latest_ = trap;
        // A handler that leaves by longjmp() never returns, and may do so again and again.
        constexpr std::size_t most_kept = 16;
        if (open_.size() == most_kept) open_.pop_front();
        open_.push_back({trap, cycle});
    }

    /// At an mret, which `instructions` includes.
    void leave(std::uint64_t cycle, std::uint64_t instructions) {
        instructions_at_return_ = instructions;
        if (open_.empty()) return;
        const auto& [trap, since] = open_.back();
        longest_handler_ = std::max(longest_handler_, cycle - since);
        if (trap.cause == Cause::environment_call || trap.cause == Cause::timer_interrupt ||
            trap.cause == Cause::software_interrupt) {
            services_.insert(trap.cause);
        }
        // No handler of a fatal trap makes system calls, so earlier ones have been left by a jump.
        trap.cause == Cause::environment_call ? open_.clear() : open_.pop_back();
    }

    /// The firmware has recovered by starting again.
    void note_restart() { open_.clear(); }

    /// A trap that comes again as soon as its handler has returned, time after time.
    std::optional<Trap> storm() const {
        constexpr unsigned many = 3;
        return repeats_ >= many ? latest_ : std::nullopt;
    }

    std::optional<Trap> last() const {
        return open_.empty() ? std::nullopt : std::optional(open_.back().trap);
    }

    /// For a core that has stopped for good: the last that is no service.
    std::optional<Trap> fatal() const { return fatal_if_entered_by(UINT64_MAX); }

    /// For a core that still runs: the same, if its handler has had ample time to return.
    std::optional<Trap> overdue(std::uint64_t cycle) const {
        constexpr std::uint64_t short_handler_cycles = 100;
        const std::uint64_t ample = std::max(short_handler_cycles, 2 * longest_handler_);
        return cycle < ample ? std::nullopt : fatal_if_entered_by(cycle - ample);
    }

private:
    struct Entry {
        Trap trap;
        std::uint64_t cycle;
    };

    std::optional<Trap> fatal_if_entered_by(std::uint64_t cycle) const {
        const auto found = std::find_if(open_.rbegin(), open_.rend(), [&](const Entry& entry) {
            return entry.cycle <= cycle && services_.count(entry.trap.cause) == 0;
        });
        return found == open_.rend() ? std::nullopt : std::optional(found->trap);
    }

    std::deque<Entry> open_;
    std::optional<Trap> latest_;
    std::optional<std::uint64_t> instructions_at_return_;
    std::uint64_t repeats_ = 0;
    std::uint64_t longest_handler_ = 0;  ///< of those that returned, in cycles
    /// Ticks and system calls that the firmware is known to serve. A scheduler that loops within
    /// one, over a struck list, has hung: nothing detected an error.
    std::set<Cause> services_;
};

}  // namespace mbusim::riscv
