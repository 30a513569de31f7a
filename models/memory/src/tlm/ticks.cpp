#include "ticks.hpp"

#include <cmath>

#include <mbusim/base/input_error.hpp>

namespace mbusim {

Tick ticks_of_period(std::uint64_t picoseconds) {
    const sc_core::sc_time resolution = sc_core::sc_get_time_resolution();
    const auto tick_fs = static_cast<std::uint64_t>(std::llround(resolution.to_seconds() * 1e15));
    const std::uint64_t period_fs = picoseconds * 1000;
    if (period_fs % tick_fs != 0) {
        throw InputError("memory.clock",
                         concat("the time resolution of ", resolution,
                                " cannot represent its period of ", picoseconds, " ps"),
                         "choose a period that is a multiple of it, or a finer resolution");
    }
    return period_fs / tick_fs;
}

}  // namespace mbusim
