#pragma once

#include <tlm_utils/simple_target_socket.h>

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <systemc>
#include <tlm>
#include <vector>

#include <mbusim/base/input_error.hpp>
#include <mbusim/memory/cell_name.hpp>
#include <mbusim/memory/counters.hpp>
#include <mbusim/memory/events.hpp>
#include <mbusim/memory/memory_plan.hpp>
#include <mbusim/memory/register_map.hpp>
#include <mbusim/status/ecc_status.hpp>

namespace mbusim {

/// All of ProtectedMemory that does not depend on the width of its sockets.
class ProtectedMemoryBase : public sc_core::sc_module, public tlm::tlm_fw_transport_if<> {
public:
    /// The level of STATUS AND INTERRUPT_ENABLE. May stay unbound.
    sc_core::sc_port<sc_core::sc_signal_inout_if<bool>, 1, sc_core::SC_ZERO_OR_MORE_BOUND> irq{
        "irq"};
    /// A rising edge calls reset(). May stay unbound.
    sc_core::sc_port<sc_core::sc_signal_in_if<bool>, 1, sc_core::SC_ZERO_OR_MORE_BOUND> rst{"rst"};

    ~ProtectedMemoryBase() override;

    const MemoryPlan& plan() const;
    sc_core::sc_time clock_period() const;

    /// The counts up to sc_time_stamp(), or up to the last access if that was later.
    const MemoryCounters& counters();
    /// The mean period that the slowest bank's scrubber has kept since its period was set. Nothing
    /// while it is off, or if it may starve and no step has come due.
    std::optional<double> achieved_scrub_period_seconds();
    /// False while some bank has never been free for one step of an idle scrubber, due or not.
    bool scrubber_had_room();

    /// Flips cells of the codeword that holds a byte, now or at a time from the start of the
    /// simulation. Throws InputError if there is no such cell, or the time is past.
    void flip(std::uint64_t address, const std::vector<CellName>& cells);
    void flip_at(const sc_core::sc_time& time, std::uint64_t address,
                 const std::vector<CellName>& cells);

    /// Replaces faults.acceleration from now on, until the next change in faults.schedule. Zero
    /// pauses the random strikes. Throws InputError if it is negative or not finite.
    void set_acceleration(double acceleration);

    /// Writes an image as a debug transaction would. Throws InputError if it does not fit.
    void load(std::uint64_t address, const std::vector<std::uint8_t>& bytes);

    /// Clears the registers and restarts the scrubber. The cells and counters() stay.
    void reset();

    /// Each call adds a callback; events.hpp says when they come.
    void on_strike(StrikeCallback callback);
    void on_access(AccessCallback callback);

    /// From now on, each strike and each error is also an sc_report message.
    void report_events();
    /// Adds counts and addresses of the strikes and errors to a waveform.
    friend void sc_trace(sc_core::sc_trace_file* file, ProtectedMemoryBase& memory,
                         const std::string& name);

    void b_transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) override;
    tlm::tlm_sync_enum nb_transport_fw(tlm::tlm_generic_payload& payload, tlm::tlm_phase& phase,
                                       sc_core::sc_time& delay) override;
    bool get_direct_mem_ptr(tlm::tlm_generic_payload& payload, tlm::tlm_dmi& dmi) override;
    unsigned transport_dbg(tlm::tlm_generic_payload& payload) override;

protected:
    using SC_CURRENT_USER_MODULE = ProtectedMemoryBase;
    ProtectedMemoryBase(const sc_core::sc_module_name& name, const MemoryConfig& config);

    void connect(tlm::tlm_bw_transport_if<>& initiator);
    void register_transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay);
    unsigned register_transport_dbg(tlm::tlm_generic_payload& payload);

private:
    struct Parts;

    Tick serve(tlm::tlm_generic_payload& payload, Tick arrival);
    Tick serve_in_full(tlm::tlm_generic_payload& payload, Tick arrival);
    void transport_in_full(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay);
    void catch_up();
    void set_timer();

    std::unique_ptr<Parts> parts_;
};

void sc_trace(sc_core::sc_trace_file* file, ProtectedMemoryBase& memory, const std::string& name);

/// An SRAM behind an encoder and a decoder, with strikes, a scrubber and control registers.
/// docs/integration.md shows how to use it, and docs/memory-model.md what it does.
template <unsigned BusWidth = 32, unsigned RegisterBusWidth = BusWidth>
class ProtectedMemory : public ProtectedMemoryBase {
public:
    /// Addresses count from 0.
    tlm::tlm_target_socket<BusWidth> socket{"socket"};
    /// May stay unbound.
    tlm_utils::simple_target_socket_optional<ProtectedMemoryBase, RegisterBusWidth> registers{
        "registers"};

    /// Throws InputError, with the setting at fault as its place.
    explicit ProtectedMemory(const sc_core::sc_module_name& name, const MemoryConfig& config = {})
        : ProtectedMemoryBase(name, config) {
        socket.bind(*this);
        registers.register_b_transport(this, &ProtectedMemory::register_transport);
        registers.register_transport_dbg(this, &ProtectedMemory::register_transport_dbg);
    }

private:
    void end_of_elaboration() override { connect(*socket.operator->()); }
};

}  // namespace mbusim
