#pragma once

#include <cstring>
#include <systemc>
#include <tlm>

#include "memory_core.hpp"
#include "payload.hpp"
#include "timed_actions.hpp"

namespace mbusim {

/// The register port and the interrupt line of a protected memory.
class ControlRegisters {
public:
    explicit ControlRegisters(MemoryCore& core)
        : core_(core), clock_(sc_core::sc_time::from_value(core.stages().clock)) {}

    void drive(sc_core::sc_signal_inout_if<bool>& irq, TimedActions& actions) {
        core_.observers().interrupt = [&irq, &actions](Tick time, bool level) {
            actions.add(time, [&irq, level] { irq.write(level); });
        };
        core_.observers().interrupt(0, core_.registers().interrupt());
    }

    bool drives_irq() const { return static_cast<bool>(core_.observers().interrupt); }

    void b_transport(tlm::tlm_generic_payload& payload, Tick arrival, sc_core::sc_time& delay) {
        const std::optional<Transfer> transfer = accept_transfer(payload, register_space_bytes);
        if (!transfer) return;
        payload.set_response_status(serve(*transfer, arrival));
        if (payload.is_response_ok()) delay += clock_;
    }

    unsigned transport_dbg(tlm::tlm_generic_payload& payload) {
        const Transfer transfer = accept_debug_transfer(payload, register_space_bytes);
        if (transfer.length == 0) return 0;
        if (transfer.write) {
            if (serve(transfer, kernel_time()) != tlm::TLM_OK_RESPONSE) return 0;
        } else {
            // A debugger dumps any range. What lies between the registers is never written, so is
            // zero.
            core_.advance(kernel_time());
            for (std::uint64_t byte = 0; byte < transfer.length; ++byte) {
                const auto offset = static_cast<std::uint32_t>(transfer.address + byte);
                const std::uint32_t word = core_.read_register(offset - offset % 4);
                transfer.data[byte] = static_cast<std::uint8_t>(word >> (8 * (offset % 4)));
            }
        }
        return static_cast<unsigned>(transfer.length);
    }

private:
    /// Registers take whole, aligned words, one or several.
    static tlm::tlm_response_status check_register_access(const Transfer& transfer) {
        if (transfer.address % 4 != 0) return tlm::TLM_ADDRESS_ERROR_RESPONSE;
        if (transfer.length % 4 != 0 || transfer.beat != transfer.length) {
            return tlm::TLM_BURST_ERROR_RESPONSE;
        }
        for (std::uint64_t byte = 0; byte < transfer.length; ++byte) {
            const RegisterInfo* info = find_register((transfer.address + byte) / 4 * 4);
            if (info == nullptr) return tlm::TLM_ADDRESS_ERROR_RESPONSE;
            if (transfer.write && !info->writable) return tlm::TLM_COMMAND_ERROR_RESPONSE;
            if (transfer.enables != nullptr &&
                transfer.enables[byte % transfer.enable_count] == 0) {
                return tlm::TLM_BYTE_ENABLE_ERROR_RESPONSE;
            }
        }
        return tlm::TLM_OK_RESPONSE;
    }

    tlm::tlm_response_status serve(const Transfer& transfer, Tick time) {
        const tlm::tlm_response_status response = check_register_access(transfer);
        if (response != tlm::TLM_OK_RESPONSE) return response;
        core_.advance(time);

        const auto offset = static_cast<std::uint32_t>(transfer.address);
        const auto count = static_cast<unsigned>(transfer.length / 4);
        std::vector<std::uint32_t> values(count);
        if (transfer.write) {
            std::memcpy(values.data(), transfer.data, transfer.length);
            const bool taken = core_.write_registers(offset, values.data(), count);
            return taken ? tlm::TLM_OK_RESPONSE : tlm::TLM_GENERIC_ERROR_RESPONSE;
        }
        for (unsigned i = 0; i < count; ++i) values[i] = core_.read_register(offset + 4 * i);
        std::memcpy(transfer.data, values.data(), transfer.length);
        return tlm::TLM_OK_RESPONSE;
    }

    MemoryCore& core_;
    sc_core::sc_time clock_;
};

}  // namespace mbusim
