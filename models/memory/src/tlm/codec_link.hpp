#pragma once

#include <optional>
#include <tlm>
#include <vector>

#include <mbusim/memory/sram.hpp>

#include "../core/decoded_word.hpp"
#include "../core/timeline.hpp"
#include "front_end.hpp"
#include "ticks.hpp"

namespace mbusim {

/// What a free-standing encoder or decoder needs to exchange words with an Sram.
struct CodecLink {
    using Array = tlm::tlm_fw_transport_if<>;

    explicit CodecLink(const MemoryConfig& config)
        : plan(config),
          array(sram_config(plan)),
          stages(plan.cycles, ticks_of_period(plan.clock_period_ps)),
          decoded(plan.format) {}

    /// As accept_transfer(), for a module that serves only one of the two commands.
    std::optional<Transfer> accept(tlm::tlm_generic_payload& payload, bool write) const {
        std::optional<Transfer> transfer = accept_transfer(payload, plan.size_bytes());
        if (!transfer || transfer->write == write) return transfer;
        payload.set_response_status(tlm::TLM_COMMAND_ERROR_RESPONSE);
        return std::nullopt;
    }

    /// Sends `payload` to the array at `time`, which becomes the time of its end. With no time,
    /// it is a debug transaction.
    static tlm::tlm_response_status send(Array& target, tlm::tlm_generic_payload& payload,
                                         Tick* time) {
        if (time == nullptr) {
            const bool whole = target.transport_dbg(payload) == payload.get_data_length();
            return whole ? tlm::TLM_OK_RESPONSE : tlm::TLM_ADDRESS_ERROR_RESPONSE;
        }
        sc_core::sc_time delay = delay_until(*time);
        target.b_transport(payload, delay);
        *time = kernel_time() + delay.value();
        return payload.get_response_status();
    }

    MemoryPlan plan;
    SramConfig array;
    Stages stages;
    Resource circuit;
    DecodedWord decoded;
};

}  // namespace mbusim
