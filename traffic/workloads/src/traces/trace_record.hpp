#pragma once

#include <cstdint>
#include <optional>
#include <vector>

namespace mbusim {

enum class TraceAction { none, read, write, fetch };

/// What one line of a trace says, in any format. What it leaves out, the workload supplies.
struct TraceRecord {
    TraceAction action = TraceAction::none;
    std::uint64_t address = 0;
    std::uint32_t size = 0;                   ///< 0 if not given
    std::optional<std::uint64_t> then_write;  ///< the address of a write that follows a read

    std::optional<std::uint64_t> cycle;
    bool cycle_is_relative = false;             ///< to the previous record's
    std::optional<std::uint64_t> instructions;  ///< run before the access

    std::vector<std::uint8_t> data;  ///< lowest byte first; empty if not given
    bool data_may_be_longer = false;

    /// Keeps the buffer.
    void clear() {
        action = TraceAction::none;
        size = 0;
        then_write = cycle = instructions = std::nullopt;
        cycle_is_relative = data_may_be_longer = false;
        data.clear();
    }
};

}  // namespace mbusim
