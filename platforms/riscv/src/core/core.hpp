#pragma once

#include <tlm_utils/simple_initiator_socket.h>

#include <algorithm>
#include <exception>
#include <functional>
#include <optional>
#include <stdexcept>
#include <systemc>
#include <tlm>
#include <utility>

#include <mbusim/base/integers.hpp>

#include "engine.hpp"
#include "image/firmware.hpp"
#include "machine_state.hpp"
#include "open_traps.hpp"
#include "semihosting.hpp"

namespace mbusim::riscv {

/// An RV32IMAC core as a loosely timed initiator. An instruction or a trap takes one cycle, and
/// the core stalls for the latency of each access to the bus, be it a fetch from the SRAM.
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
        unhandled_trap,  ///< mtvec points into neither memory
        trap_loop,       ///< the handler faults before it gets anything done, again and again
        waits_for_ever,  ///< it waits for an interrupt that it has disabled
        never_woken,     ///< its cycles ran out while it waited for an interrupt
        out_of_cycles,
    };

    tlm_utils::simple_initiator_socket<Core> socket{"socket"};
    /// One for each of `interrupt_causes`.
    sc_core::sc_vector<sc_core::sc_in<bool>> irq{"irq", interrupt_causes.size()};
    /// Called now and then, with the cycles so far.
    std::function<void(std::uint64_t)> on_progress;

    using SC_CURRENT_USER_MODULE = Core;
    /// The core pauses the simulation when it ends.
    Core(const sc_core::sc_module_name& name, const Firmware& firmware, Timing timing,
         const Console& console)
        : sc_module(name),
          timing_(std::move(timing)),
          map_(firmware.map),
          engine_(firmware, *this),
          semihosting_(engine_, map_.sram, console),
          entry_(firmware.entry),
          pc_(firmware.entry) {
        SC_THREAD(run);
        set_stack_size(1 << 20);  // Unicorn translates on this stack
    }

    /// Ends the run once the present instruction is done.
    void halt() { end_ = End::halted; }

    /// The `time` register is the CLINT's mtime, which is so far ahead of the cycles.
    void set_mtime_offset(std::uint64_t offset) { state_.mtime_offset = offset; }

    /// For after the simulation. Throws what went wrong in the core's thread, if anything did.
    End end() const {
        if (thrown_) std::rethrow_exception(thrown_);
        if (!end_) throw std::logic_error("the simulation ended before the core did");
        return *end_;
    }

    std::uint32_t pc() const { return pc_; }
    const MachineState& state() const { return state_; }
    std::uint64_t interrupts() const { return interrupts_; }
    std::uint32_t stack_pointer() const { return engine_.read_register(2); }
    std::uint32_t return_address() const { return engine_.read_register(1); }
    std::uint64_t fetches() const { return fetches_; }
    const OpenTraps& open_traps() const { return open_traps_; }
    /// Nothing unless the firmware has ended through semihosting.
    std::optional<std::int32_t> exit_status() const { return exit_status_; }

private:
    bool may_fetch(std::uint32_t pc) override {
        if (pc == entry_) open_traps_.note_restart();
        if (state_.cycles >= next_synchronisation_) {
            synchronise();
            if (!end_ && state_.cycles >= timing_.most_cycles) end_ = End::out_of_cycles;
        }
        return !end_ && !state_.interrupt();
    }

    bool may_execute(Instruction instruction) override {
        if (instruction.is_system()) return false;
        if (instruction.jumps_to_itself() && !state_.can_be_interrupted()) return false;
        ++state_.cycles;
        ++state_.instructions;
        return true;
    }

    bool fetch(std::uint32_t address, std::uint32_t& word) override {
        ++fetches_;
        return transport(/*write=*/false, address, 4, word);
    }

    bool access(bool write, std::uint32_t address, unsigned bytes, std::uint32_t& value) override {
        if (!transport(write, address, bytes, value)) return false;
        repeats_of_trap_ = 0;
        return true;
    }

    bool transport(bool write, std::uint32_t address, unsigned bytes, std::uint32_t& value) {
        payload_.set_command(write ? tlm::TLM_WRITE_COMMAND : tlm::TLM_READ_COMMAND);
        payload_.set_address(address);
        payload_.set_data_ptr(reinterpret_cast<unsigned char*>(&value));
        payload_.set_data_length(bytes);
        payload_.set_streaming_width(bytes);
        payload_.set_dmi_allowed(false);
        payload_.set_response_status(tlm::TLM_INCOMPLETE_RESPONSE);
        sc_core::sc_time delay = lead();
        socket->b_transport(payload_, delay);
        state_.cycles = cycles_in(sc_core::sc_time_stamp() + delay);
        look_ahead();
        return payload_.is_response_ok();
    }

    void run() {
        try {
            while (!end_) step();
            synchronise();
        } catch (const std::exception&) {
            thrown_ = std::current_exception();
        }
        sc_core::sc_pause();
    }

    /// Lets the engine run until there is something that it cannot do, and does that.
    void step() {
        const Engine::Stop stop = engine_.run(pc_);
        pc_ = stop.pc;
        if (end_) return;
        if (stop.fault) {
            // may_execute() counted it, unless it could not even be fetched. A trap counts instead.
            if (stop.fault->cause != Cause::instruction_access_fault) {
                --state_.instructions;
                --state_.cycles;
            }
            take(*stop.fault);
        } else if (const std::optional<Cause> interrupt = state_.interrupt()) {
            ++interrupts_;
            take({*interrupt, pc_, 0});
        } else if (stop.instruction.is_system()) {
            execute_system(stop.instruction);
        } else {
            end_ = End::waits_for_ever;
        }
    }

    void take(const Trap& trap) {
        // A handler that pushes onto an overflowed stack would else pass for a hang, much later.
        constexpr unsigned most_repeats = 1000;
        const std::optional<Trap> last = open_traps_.last();
        repeats_of_trap_ = last && last->pc == trap.pc ? repeats_of_trap_ + 1 : 0;
        if (repeats_of_trap_ == most_repeats) {
            end_ = End::trap_loop;
            return;
        }
        open_traps_.enter(trap, state_.cycles++, state_.instructions);
        const std::optional<std::uint32_t> handler = state_.enter(trap);
        pc_ = handler.value_or(0);
        if (!handler || !map_.holds_code_at(pc_)) end_ = End::unhandled_trap;
    }

    void execute_system(Instruction instruction) {
        std::uint32_t next = pc_ + 4;
        switch (instruction.bits) {
            case Instruction::ecall: return take({Cause::environment_call, pc_, 0});
            case Instruction::ebreak: {
                const Semihosting::Result result =
                    semihosting_.call(pc_, time_of(state_.cycles).value());
                if (result.trap) return take(*result.trap);
                exit_status_ = result.exit_status;
                if (exit_status_) halt();
                break;
            }
            case Instruction::compressed_ebreak: return take({Cause::breakpoint, pc_, pc_});
            case Instruction::mret:
                next = state_.return_from_trap();
                open_traps_.leave(state_.cycles, state_.instructions + 1);
                break;
            case Instruction::wfi: sleep(); break;
            default:
                if (!execute_csr(instruction)) {
                    return take({Cause::illegal_instruction, pc_, instruction.bits});
                }
        }
        if (end_) return;
        ++state_.cycles;
        ++state_.instructions;
        pc_ = next;
    }

    /// False if the instruction is illegal.
    bool execute_csr(Instruction instruction) {
        enum Operation : unsigned { none, swap, set, clear };
        const unsigned operation = instruction.funct3() & 3;
        const bool immediate = (instruction.funct3() & 4) != 0;
        const std::optional<std::uint32_t> old = state_.read(instruction.csr());
        if (operation == none || !old) return false;

        if (operation == swap || instruction.rs1() != 0) {
            std::uint32_t value =
                immediate ? instruction.rs1() : engine_.read_register(instruction.rs1());
            if (operation == set) value = *old | value;
            if (operation == clear) value = *old & ~value;
            if (!state_.write(instruction.csr(), value)) return false;
        }
        engine_.write_register(instruction.rd(), *old);
        return true;
    }

    void sleep() {
        synchronise();
        if (!state_.can_be_woken()) end_ = End::waits_for_ever;
        sc_core::sc_event_or_list rising;
        for (const sc_core::sc_in<bool>& line : irq) rising |= line.posedge_event();
        while (!end_ && !state_.is_woken()) {
            if (state_.cycles >= timing_.most_cycles) {
                end_ = End::never_woken;
                break;
            }
            wait(time_of(timing_.most_cycles - state_.cycles), rising);
            state_.cycles = cycles_in(sc_core::sc_time_stamp());
            synchronise();
        }
    }

    /// How far the core is ahead of the kernel.
    sc_core::sc_time lead() const { return time_of(state_.cycles) - sc_core::sc_time_stamp(); }

    sc_core::sc_time time_of(std::uint64_t cycles) const {
        return sc_core::sc_time::from_value(cycles * timing_.clock_period.value());
    }

    std::uint64_t cycles_in(const sc_core::sc_time& time) const {
        return divide_rounding_up(time.value(), timing_.clock_period.value());
    }

    void synchronise() {
        wait(lead());
        // What happens at this very time may take some delta cycles to reach `irq`.
        while (sc_core::sc_pending_activity_at_current_time()) wait(sc_core::SC_ZERO_TIME);
        state_.pending = 0;
        for (std::size_t line = 0; line < irq.size(); ++line)
            state_.pending |= (irq[line].read() ? 1U : 0U) << number_of(interrupt_causes.at(line));
        next_synchronisation_ =
            std::min(state_.cycles + timing_.quantum_cycles, timing_.most_cycles);
        look_ahead();

        constexpr std::uint64_t cycles_between_reports = 1 << 20;
        if (on_progress && state_.cycles >= next_progress_) {
            next_progress_ = state_.cycles + cycles_between_reports;
            on_progress(state_.cycles);
        }
    }

    /// Only an access or another process can add an event, so once after each is enough.
    void look_ahead() {
        if (!sc_core::sc_pending_activity()) return;
        const sc_core::sc_time next_event =
            sc_core::sc_time_stamp() + sc_core::sc_time_to_pending_activity();
        next_synchronisation_ = std::min(next_synchronisation_, cycles_in(next_event));
    }

    Timing timing_;
    MemoryMap map_;
    Engine engine_;
    Semihosting semihosting_;
    MachineState state_;
    tlm::tlm_generic_payload payload_;

    std::uint32_t entry_;
    std::uint32_t pc_;
    std::uint64_t next_synchronisation_ = 0;  ///< a cycle
    std::uint64_t next_progress_ = 0;
    std::uint64_t interrupts_ = 0;
    OpenTraps open_traps_;
    unsigned repeats_of_trap_ = 0;  ///< with no return and no successful access between
    std::uint64_t fetches_ = 0;
    std::optional<End> end_;
    std::optional<std::int32_t> exit_status_;
    std::exception_ptr thrown_;
};

}  // namespace mbusim::riscv
