#pragma once

#include <deque>
#include <systemc>
#include <tlm>

#include "memory_core.hpp"

namespace mbusim {

/// The register port and the interrupt line of a protected memory.
class ControlRegisters : public sc_core::sc_module {
public:
    using SC_CURRENT_USER_MODULE = ControlRegisters;
    ControlRegisters(const sc_core::sc_module_name& name, MemoryCore& core);

    void drive(sc_core::sc_signal_inout_if<bool>& irq);
    bool drives_irq() const { return irq_ != nullptr; }

    void b_transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay);
    unsigned transport_dbg(tlm::tlm_generic_payload& payload);

private:
    struct Edge {
        Tick time;
        bool level;
    };

    tlm::tlm_response_status serve(const Transfer& transfer, Tick time);
    void update_irq();

    MemoryCore& core_;
    sc_core::sc_time clock_;
    sc_core::sc_signal_inout_if<bool>* irq_ = nullptr;
    /// An initiator may run ahead of the kernel, and the line must not change before its cause.
    std::deque<Edge> edges_;
    sc_core::sc_event edge_due_;
};

}  // namespace mbusim
