#include "payload.hpp"

#include <cmath>

#include <mbusim/base/input_error.hpp>

namespace mbusim {
namespace {

Transfer transfer_of(const tlm::tlm_generic_payload& payload) {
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

bool enables_are_valid(const Transfer& transfer) {
    if (transfer.enables == nullptr) return true;
    const auto used = std::min<std::uint64_t>(transfer.enable_count, transfer.length);
    return used != 0 &&
           std::all_of(transfer.enables, transfer.enables + used, [](std::uint8_t byte) {
               return byte == TLM_BYTE_ENABLED || byte == TLM_BYTE_DISABLED;
           });
}

tlm::tlm_response_status response_to(const Transfer& transfer, std::uint64_t size_bytes) {
    if (transfer.address >= size_bytes || transfer.beat > size_bytes - transfer.address) {
        return tlm::TLM_ADDRESS_ERROR_RESPONSE;
    }
    if (transfer.length == 0) return tlm::TLM_BURST_ERROR_RESPONSE;
    if (!enables_are_valid(transfer)) return tlm::TLM_BYTE_ENABLE_ERROR_RESPONSE;
    return transfer.data == nullptr ? tlm::TLM_GENERIC_ERROR_RESPONSE : tlm::TLM_OK_RESPONSE;
}

}  // namespace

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

std::optional<Transfer> accept_transfer(tlm::tlm_generic_payload& payload,
                                        std::uint64_t size_bytes) {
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

Transfer accept_debug_transfer(const tlm::tlm_generic_payload& payload, std::uint64_t size_bytes) {
    const std::uint64_t address = payload.get_address();
    if (!(payload.is_read() || payload.is_write()) || payload.get_data_ptr() == nullptr ||
        address >= size_bytes) {
        return {};
    }
    const auto length = std::min<std::uint64_t>(payload.get_data_length(), size_bytes - address);
    return {payload.is_write(), address, payload.get_data_ptr(), length, length};
}

}  // namespace mbusim
