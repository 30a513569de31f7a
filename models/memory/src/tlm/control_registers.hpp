#pragma once

#include <cstring>
#include <deque>
#include <systemc>
#include <tlm>

#include "memory_core.hpp"
#include "payload.hpp"

namespace mbusim {

/// The register port and the interrupt line of a protected memory.
class ControlRegisters : public sc_core::sc_module {
public:
    using SC_CURRENT_USER_MODULE = ControlRegisters;
    ControlRegisters(const sc_core::sc_module_name& name, MemoryCore& core)
        : sc_module(name), core_(core), clock_(sc_core::sc_time::from_value(core.stages().clock)) {
        SC_METHOD(update_irq);
        sensitive << edge_due_;
    }

    void drive(sc_core::sc_signal_inout_if<bool>& irq) {
        irq_ = &irq;
        edges_.push_back({0, core_.registers().interrupt()});
        core_.observers().interrupt = [this](Tick time, bool level) {
            edges_.push_back({time, level});
            edge_due_.notify(delay_until(time));
        };
    }

    bool drives_irq() const { return irq_ != nullptr; }

    void b_transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) {
        const std::optional<Transfer> transfer = accept_transfer(payload, register_space_bytes);
        if (!transfer) return;
        payload.set_response_status(serve(*transfer, local_time(*this, delay)));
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
    struct Edge {
        Tick time;
        bool level;
    };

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

    void update_irq() {
        for (; !edges_.empty() && edges_.front().time <= kernel_time(); edges_.pop_front()) {
            irq_->write(edges_.front().level);
        }
        if (!edges_.empty()) edge_due_.notify(delay_until(edges_.front().time));
    }

    MemoryCore& core_;
    sc_core::sc_time clock_;
    sc_core::sc_signal_inout_if<bool>* irq_ = nullptr;
    /// An initiator may run ahead of the kernel, and the line must not change before its cause.
    std::deque<Edge> edges_;
    sc_core::sc_event edge_due_;
};

}  // namespace mbusim
