#pragma once

#include <tlm_utils/simple_initiator_socket.h>

#include <exception>
#include <functional>
#include <optional>
#include <systemc>
#include <tlm>

#include "engine.hpp"
#include "image/firmware.hpp"
#include "machine_state.hpp"

namespace mbusim::riscv {

/// An RV32IMAC core as a loosely timed initiator. An instruction or a trap takes one cycle, and
/// the core stalls for the latency of each access to the bus.
///
/// It runs ahead of the kernel, but never past a pending event. So it sees an interrupt at the
/// very instruction where it would in lock step, and no result depends on the quantum.
class Core : public sc_core::sc_module, private Engine::Client {
public:
    struct Timing {
        sc_core::sc_time clock_period;
        std::uint64_t quantum_cycles = 0;
        std::uint64_t most_cycles = 0;
    };

    enum class End {
        halted,
        unhandled_trap,  ///< mtvec does not point into the ROM
        trap_loop,       ///< the handler faults before it gets anything done, again and again
        waits_for_ever,  ///< it waits for an interrupt that it has disabled
        never_woken,     ///< its cycles ran out while it waited for an interrupt
        out_of_cycles,
    };

    tlm_utils::simple_initiator_socket<Core> socket{"socket"};
    sc_core::sc_in<bool> irq{"irq"};
    /// Called now and then, with the cycles so far.
    std::function<void(std::uint64_t)> on_progress;

    using SC_CURRENT_USER_MODULE = Core;
    /// The core pauses the simulation when it ends.
    Core(const sc_core::sc_module_name& name, const Firmware& firmware, Timing timing);

    /// Ends the run once the present instruction is done.
    void halt() { end_ = End::halted; }

    /// For after the simulation. Throws what went wrong in the core's thread, if anything did.
    End end() const;
    std::uint32_t pc() const { return pc_; }
    const MachineState& state() const { return state_; }
    std::uint64_t interrupts() const { return interrupts_; }
    std::uint32_t stack_pointer() const { return engine_.read_register(2); }
    std::uint32_t return_address() const { return engine_.read_register(1); }
    /// The last trap, unless its handler has returned.
    const std::optional<Trap>& open_trap() const { return open_trap_; }

private:
    bool may_execute(Instruction instruction) override;
    bool access(bool write, std::uint32_t address, unsigned bytes, std::uint32_t& value) override;

    void run();
    void step();
    void take(const Trap& trap);
    void execute_system(Instruction instruction);
    bool execute_csr(Instruction instruction);
    void sleep();

    sc_core::sc_time lead() const;
    std::uint64_t cycles_in(const sc_core::sc_time& time) const;
    void synchronise();
    void look_ahead();

    Timing timing_;
    Engine engine_;
    MachineState state_;
    tlm::tlm_generic_payload payload_;

    std::uint32_t pc_;
    std::uint64_t next_synchronisation_ = 0;  ///< a cycle
    std::uint64_t next_progress_ = 0;
    std::uint64_t interrupts_ = 0;
    std::optional<Trap> open_trap_;
    unsigned repeats_of_trap_ = 0;  ///< with no return and no successful access between
    std::optional<End> end_;
    std::exception_ptr thrown_;
};

}  // namespace mbusim::riscv
