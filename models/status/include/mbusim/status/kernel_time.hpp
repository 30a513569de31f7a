#pragma once

#include <cstdint>
#include <systemc>

namespace mbusim {

// Times are plain counts of the time resolution, because building an sc_time is a call.

inline std::uint64_t kernel_time() {
    return sc_core::sc_get_curr_simcontext()->time_stamp().value();  // sc_time_stamp(), but inline
}

/// When something that `module` gets with this delay takes effect; the end of time if that
/// overflows.
inline std::uint64_t local_time(const sc_core::sc_object& module, const sc_core::sc_time& delay) {
    const std::uint64_t time = module.simcontext()->time_stamp().value() + delay.value();
    return time < delay.value() ? UINT64_MAX : time;
}

/// The delay from the kernel's time to `time`, or none if that is past.
inline sc_core::sc_time delay_until(std::uint64_t time) {
    const std::uint64_t now = kernel_time();
    return time > now ? sc_core::sc_time::from_value(time - now) : sc_core::sc_time();
}

/// Takes no delta cycle if the time has come, so that all who are due together meet at the bus.
inline void wait_until(std::uint64_t time) {
    if (time > kernel_time()) sc_core::wait(delay_until(time));
}

}  // namespace mbusim
