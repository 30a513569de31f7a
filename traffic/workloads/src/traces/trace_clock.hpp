#pragma once

#include <mbusim/workloads/workload.hpp>

#include "trace_record.hpp"

namespace mbusim {

/// Says when each access of a trace is due: at its cycle, after its instructions, or else after
/// `gap_cycles`. Its InputErrors have no place.
class TraceClock {
public:
    explicit TraceClock(const WorkloadConfig& config);

    /// Takes in every record, also one that gives no access.
    void note(const TraceRecord& record) {
        if (record.action == TraceAction::fetch || record.instructions) {
            instructions_ = checked_sum(instructions_, record.instructions.value_or(1));
            shows_instructions_ = true;
        }
        if (record.cycle) note_cycle(*record.cycle, record.cycle_is_relative);
    }

    void time_access(Request& request);

    /// The next pass counts its cycles from the last cycle of this one.
    void start_next_pass();

    /// Empty if there is none.
    std::string warning() const;

private:
    static std::uint64_t checked_sum(std::uint64_t left, std::uint64_t right) {
        if (left + right < left) refuse_overflow();
        return left + right;
    }
    [[noreturn]] static void refuse_overflow();
    void note_cycle(std::uint64_t cycle, bool is_relative);

    std::uint64_t gap_cycles_;
    std::uint64_t nanocycles_per_instruction_;  ///< in fixed point, so that ten of 0.1 make 1
    std::uint64_t spare_nanocycles_ = 0;
    std::uint64_t instructions_ = 0;  ///< since the last access
    bool shows_instructions_ = false;
    bool is_first_ = true;

    std::uint64_t pass_start_ = 0;
    std::uint64_t cycle_ = 0;
    std::uint64_t latest_cycle_ = 0;
    std::uint64_t issue_gap_ = 0;
    bool has_cycle_ = false;
    bool went_back_ = false;
};

}  // namespace mbusim
