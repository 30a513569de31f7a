#pragma once

#include <array>
#include <optional>
#include <systemc>
#include <tlm>

#include <mbusim/faults/arrivals.hpp>
#include <mbusim/memory/memory_config.hpp>
#include <mbusim/status/ecc_status.hpp>
#include <mbusim/status/kernel_time.hpp>

#include "transfer.hpp"

namespace mbusim {

/// A clock period at the simulation's time resolution. Throws InputError if that is too coarse.
Tick ticks_of_period(std::uint64_t picoseconds);

/// Turns ticks into an sc_time. That is a call into SystemC, and the same few latencies recur.
class DelayCache {
public:
    const sc_core::sc_time& operator()(Tick ticks) {
        sc_core::sc_time& known = known_[ticks * 0x9e3779b97f4a7c15 >> 58];  // Fibonacci hashing
        if (__builtin_expect(known.value() != ticks, 0))
            known = sc_core::sc_time::from_value(ticks);
        return known;
    }

private:
    std::array<sc_core::sc_time, 64> known_;
};

/// Checks a payload against a target of `size_bytes`, and sets its response status. Gives nothing
/// if it is in error or is to be ignored; the target then changes nothing and takes no time.
std::optional<Transfer> accept_transfer(tlm::tlm_generic_payload& payload,
                                        std::uint64_t size_bytes);

/// The part of a debug transaction that lies inside the target; its length is 0 if there is none.
Transfer accept_debug_transfer(const tlm::tlm_generic_payload& payload, std::uint64_t size_bytes);

/// Whether it is a read or a write with data, and with neither byte enables nor streaming.
inline bool is_plain(const tlm::tlm_generic_payload& payload) {
    // A streaming width of 0 wraps round, and so counts as no streaming.
    return static_cast<unsigned>(payload.get_command()) <= tlm::TLM_WRITE_COMMAND &&
           payload.get_byte_enable_ptr() == nullptr && payload.get_data_ptr() != nullptr &&
           payload.get_streaming_width() - 1 >= payload.get_data_length() - 1;
}

/// Fills in the extension, if the initiator attached one.
inline void set_ecc_status(tlm::tlm_generic_payload& payload, Status status,
                           unsigned second_passes) {
    if (auto* extension = payload.get_extension<EccStatus>()) {
        extension->status = status;
        extension->second_passes = second_passes;
    }
}

/// Gives the response to a request that the decoder has judged.
inline void set_verdict(tlm::tlm_generic_payload& payload, const Response& response,
                        OnUncorrectable on_uncorrectable) {
    if (response.status == Status::uncorrectable &&
        on_uncorrectable == OnUncorrectable::bus_error) {
        payload.set_response_status(tlm::TLM_GENERIC_ERROR_RESPONSE);
    }
    set_ecc_status(payload, response.status, response.second_passes);
}

}  // namespace mbusim
