#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include <mbusim/codes/status.hpp>
#include <mbusim/faults/arrivals.hpp>
#include <mbusim/faults/geometry.hpp>

namespace mbusim {

// Events come in time order, from within the call that brings the memory up to their time.
// `sc_time::from_value(time)` gives that time. A callback must not wait, nor access the memory.

struct StrikeEvent {
    Tick time = 0;
    bool chosen = false;  ///< from a script or from flip(), not from the random process
    std::vector<CellAddress> cells;
};

enum class AccessKind { read, partial_write, scrub };

/// A word that was decoded and was not clean, or was silently wrong.
struct AccessEvent {
    Tick time = 0;
    AccessKind kind = AccessKind::read;
    std::uint64_t address = 0;  ///< of the word
    Status status = Status::clean;
    bool silent = false;  ///< the word's data came out wrong, with no flag
    bool second_pass = false;
};

using StrikeCallback = std::function<void(const StrikeEvent&)>;
using AccessCallback = std::function<void(const AccessEvent&)>;

}  // namespace mbusim
