#pragma once

#include <array>
#include <cmath>
#include <optional>
#include <systemc>
#include <tlm>

#include <mbusim/base/input_error.hpp>
#include <mbusim/faults/arrivals.hpp>
#include <mbusim/memory/memory_config.hpp>
#include <mbusim/status/ecc_status.hpp>
#include <mbusim/status/kernel_time.hpp>

#include "transfer.hpp"

namespace mbusim {

inline Transfer transfer_of(const tlm::tlm_generic_payload& payload) {
    const unsigned length = payload.get_data_length();
    // Real initiators send a streaming width of 0, or one above the length, and mean no streaming.
    const unsigned width = payload.get_streaming_width();
    return {payload.is_write(),
            payload.get_address(),
            payload.get_data_ptr(),
            length,
            width == 0 ? length : std::min(width, length),
            payload.get_byte_enable_ptr(),
            payload.get_byte_enable_length()};
}

inline bool enables_are_valid(const Transfer& transfer) {
    if (transfer.enables == nullptr) return true;
    const auto used = std::min<std::uint64_t>(transfer.enable_count, transfer.length);
    return used != 0 &&
           std::all_of(transfer.enables, transfer.enables + used, [](std::uint8_t byte) {
               return byte == TLM_BYTE_ENABLED || byte == TLM_BYTE_DISABLED;
           });
}

inline tlm::tlm_response_status response_to(const Transfer& transfer, std::uint64_t size_bytes) {
    if (transfer.address >= size_bytes || transfer.beat > size_bytes - transfer.address) {
        return tlm::TLM_ADDRESS_ERROR_RESPONSE;
    }
    if (transfer.length == 0) return tlm::TLM_BURST_ERROR_RESPONSE;
    if (!enables_are_valid(transfer)) return tlm::TLM_BYTE_ENABLE_ERROR_RESPONSE;
    return transfer.data == nullptr ? tlm::TLM_GENERIC_ERROR_RESPONSE : tlm::TLM_OK_RESPONSE;
}

/// A clock period at the simulation's time resolution. Throws InputError if that is too coarse.
inline Tick ticks_of_period(std::uint64_t picoseconds) {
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

/// Turns ticks into an sc_time. That is a call into SystemC, and the same few latencies recur.
class DelayCache {
public:
    /// Null unless it is among the recent ones.
    const sc_core::sc_time* find(Tick ticks) const {
        const sc_core::sc_time& known = known_[slot_of(ticks)];
        return known.value() == ticks ? &known : nullptr;
    }
    const sc_core::sc_time& operator()(Tick ticks) {
        sc_core::sc_time& known = known_[slot_of(ticks)];
        if (__builtin_expect(known.value() != ticks, 0))
            known = sc_core::sc_time::from_value(ticks);
        return known;
    }

private:
    /// Fibonacci hashing.
    static std::size_t slot_of(Tick ticks) { return ticks * 0x9e3779b97f4a7c15 >> 58; }

    std::array<sc_core::sc_time, 64> known_;
};

/// Checks a payload against a target of `size_bytes`, and sets its response status. Gives nothing
/// if it is in error or is to be ignored; the target then changes nothing and takes no time.
[[gnu::always_inline]] inline std::optional<Transfer> accept_transfer(
    tlm::tlm_generic_payload& payload, std::uint64_t size_bytes) {
    if (payload.get_command() == tlm::TLM_IGNORE_COMMAND) {
        const bool inside = payload.get_address() < size_bytes;
        payload.set_response_status(inside ? tlm::TLM_OK_RESPONSE
                                           : tlm::TLM_ADDRESS_ERROR_RESPONSE);
        return std::nullopt;
    }
    const Transfer transfer = transfer_of(payload);
    payload.set_response_status(payload.is_read() || payload.is_write()
                                    ? response_to(transfer, size_bytes)
                                    : tlm::TLM_COMMAND_ERROR_RESPONSE);
    return payload.is_response_ok() ? std::optional(transfer) : std::nullopt;
}

/// The part of a debug transaction that lies inside the target; its length is 0 if there is none.
inline Transfer accept_debug_transfer(const tlm::tlm_generic_payload& payload,
                                      std::uint64_t size_bytes) {
    const std::uint64_t address = payload.get_address();
    if (!(payload.is_read() || payload.is_write()) || payload.get_data_ptr() == nullptr ||
        address >= size_bytes) {
        return {};
    }
    const auto length = std::min<std::uint64_t>(payload.get_data_length(), size_bytes - address);
    return {payload.is_write(), address, payload.get_data_ptr(), length, length};
}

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
