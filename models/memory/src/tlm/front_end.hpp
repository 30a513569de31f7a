#pragma once

#include <optional>
#include <systemc>
#include <tlm>

#include <mbusim/status/ecc_status.hpp>

#include "../core/transfer.hpp"

namespace mbusim {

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

/// Makes `payload` a plain read or write, ready to send.
void prepare(tlm::tlm_generic_payload& payload, tlm::tlm_command command, std::uint64_t address,
             std::uint8_t* data, std::size_t length);

}  // namespace mbusim
