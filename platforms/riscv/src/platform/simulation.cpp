#include "simulation.hpp"

#include <algorithm>

#include <mbusim/base/input_error.hpp>
#include <mbusim/memory/protected_memory.hpp>

#include "core/core.hpp"
#include "devices.hpp"
#include "diagnosis.hpp"

namespace mbusim::riscv {
namespace {

Core::Timing timing_of(const ProtectedMemoryBase& sram, const MasterConfig& master,
                       std::uint64_t most_cycles) {
    // A longer quantum gains no speed, and would hold back the progress line.
    constexpr double longest_quantum_cycles = 1e6;
    const double quantum_cycles = master.quantum_seconds / sram.plan().clock_period_seconds();
    return {sram.clock_period(),
            static_cast<std::uint64_t>(std::min(quantum_cycles, longest_quantum_cycles)),
            most_cycles};
}

const char* why_unhandled(Core::End end) {
    if (end == Core::End::unhandled_trap) return "mtvec names no handler in the ROM";
    return end == Core::End::trap_loop ? "the trap handler itself faults here"
                                       : "no handler recovered from it";
}

struct Platform {
    Platform(const Firmware& firmware, const Experiment& experiment, std::uint64_t most_cycles,
             const Console& console)
        : sram_addresses{experiment.memory.base_address, experiment.memory.size_bytes},
          sram("sram", experiment.memory),
          core("core", firmware, timing_of(sram, experiment.masters.front().issue, most_cycles)),
          host("host", sram.clock_period(), console, [this] { core.halt(); }) {
        core.socket.bind(router.socket);
        router.map(sram_addresses, sram.socket);
        router.map(ecc_region, sram.registers);
        router.map(host_region, host.socket);
        sram.irq.bind(irq);
        core.irq.bind(irq);
        sram.on_access([this](const AccessEvent& access) {
            if (access.status == Status::corrected) last_errors.corrected = access.address;
            if (access.status == Status::uncorrectable) last_errors.uncorrectable = access.address;
        });
        for (const Firmware::Data& data : firmware.sram) sram.load(data.offset, data.bytes);
    }

    RunReport report();

    Region sram_addresses;
    LastErrors last_errors;
    ProtectedMemory<32> sram;
    Core core;
    HostDevice host;
    Router router{"router"};
    sc_core::sc_signal<bool> irq{"irq"};
};

RunReport Platform::report() {
    const Core::End end = core.end();
    RunFigures figures{Outcome::hung,
                       host.exit_status(),
                       std::nullopt,
                       core.state().cycles,
                       core.state().instructions,
                       core.interrupts(),
                       host.tally(),
                       sram.counters()};
    if (figures.exit_status) {
        figures.outcome = *figures.exit_status == 0 ? Outcome::right : Outcome::wrong;
        return {figures, concat("the firmware ended with status ", *figures.exit_status)};
    }
    const std::string at_pc = "pc " + hex(core.pc());
    if (end == Core::End::stuck) {
        return {figures, at_pc +
                             ": the firmware waits for ever, with the interrupt disabled; "
                             "to end a run, call exit() or write the EXIT register"};
    }
    if (end == Core::End::never_woken) {
        return {figures,
                at_pc +
                    ": wfi waited for an ECC interrupt that did not come within --max-cycles; only "
                    "an access or the scrubber raises one, and there is no timer"};
    }
    if (end == Core::End::out_of_cycles) {
        return {figures, at_pc +
                             ": the firmware had not ended when its cycles ran out; "
                             "if it needs more, raise --max-cycles"};
    }
    figures.outcome = Outcome::trapped;
    figures.trap = core.open_trap();
    if (!figures.trap) return {figures, at_pc + ": the firmware gave up"};
    const Clues clues{sram_addresses, router.last_refusal(), core.stack_pointer(),
                      core.return_address(), last_errors};
    return {figures, concat(diagnose(*figures.trap, clues), " (", why_unhandled(end), ")")};
}

}  // namespace

void check_platform(const MemoryConfig& memory, std::uint64_t most_cycles) {
    const MemoryPlan plan(memory);
    const double strikes_a_cycle = plan.simulated_strikes_per_second * plan.clock_period_seconds();
    if (strikes_a_cycle > 1) {
        throw InputError(memory.faults.acceleration > 1 ? "faults.acceleration" : "faults.rate",
                         concat("it gives ", strikes_a_cycle,
                                " strikes a clock cycle, which would take hours to simulate"),
                         "lower it to give less than one");
    }
    // A quarter of SystemC's time leaves room for the last instruction, however slow.
    const std::uint64_t cycles_that_fit = (std::uint64_t{1} << 62) / plan.clock_period_ps;
    if (most_cycles > cycles_that_fit) {
        throw InputError("memory.clock",
                         concat(most_cycles, " of its cycles would outlast simulated time"),
                         concat("give --max-cycles ", cycles_that_fit, " or less"));
    }
}

RunReport simulate(const Firmware& firmware, const Experiment& experiment,
                   std::uint64_t most_cycles, const Console& console,
                   const std::function<void(std::uint64_t)>& on_progress) {
    Platform platform(firmware, experiment, most_cycles, console);
    platform.core.on_progress = on_progress;
    sc_core::sc_start();
    return platform.report();
}

}  // namespace mbusim::riscv
