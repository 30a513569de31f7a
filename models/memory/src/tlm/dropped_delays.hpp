#pragma once

#include <systemc>

#include <mbusim/base/input_error.hpp>
#include <mbusim/faults/arrivals.hpp>

namespace mbusim {

/// Reports, once, an initiator that ignores the delays of its blocking calls. Each of its requests
/// then queues behind all the earlier ones, and the latencies grow without end.
///
/// An initiator that honours delays has one call in flight at any moment, however slow the memory
/// is. So the sign is a moment that more calls span than a platform has initiators.
class DroppedDelays {
public:
    explicit DroppedDelays(const char* memory_name) : name_(memory_name) {}

    /// It need not be told of calls that found the memory idle.
    void note_call(Tick arrival, Tick latency) {
        if (calls_ > most_initiators) return;
        if (arrival >= moment_) {
            moment_ = arrival + latency;
            calls_ = 1;
        } else if (arrival + latency >= moment_ && ++calls_ > most_initiators) {
            report(sc_core::sc_time::from_value(latency));
        }
    }

private:
    static constexpr unsigned most_initiators = 256;

    [[gnu::cold]] [[gnu::noinline]] void report(const sc_core::sc_time& latency) const {
        SC_REPORT_WARNING(
            "mbusim/dropped-delay",
            concat(name_, ": over ", most_initiators,
                   " blocking calls are in flight at once, and the latest takes ", latency,
                   ", so an initiator seems to drop the delay that b_transport returns; wait for "
                   "that delay, or pass it on to the next call as the local time")
                .c_str());
    }

    const char* name_;
    Tick moment_ = 0;
    unsigned calls_ = 0;  ///< that span the moment
};

}  // namespace mbusim
