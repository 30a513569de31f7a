#include "simulation.hpp"

#include <mbusim/base/input_error.hpp>
#include <mbusim/faults/strike_source.hpp>

#include "platform.hpp"

namespace mbusim::riscv {
namespace {

/// The trap that the run died of, if it did.
std::optional<Trap> final_trap(const Platform& platform) {
    const Core& core = platform.core;
    const OpenTraps& open = core.open_traps();
    if (platform.host.exit_status() || core.exit_status() == 0) return std::nullopt;
    // Semihosting has no way to give up, so a C library's handler exits with a failure.
    if (core.exit_status()) return open.fatal();
    switch (core.end()) {
        case Core::End::waits_for_ever: return open.fatal();
        case Core::End::never_woken:
        case Core::End::out_of_cycles: return open.overdue(core.state().cycles);
        default: return open.last();
    }
}

Verdict verdict_of(Core::End end, std::optional<std::int32_t> exit_status, bool has_trap) {
    if (has_trap) return Verdict::trapped;
    if (exit_status) return *exit_status == 0 ? Verdict::right : Verdict::wrong;
    return end == Core::End::halted ? Verdict::trapped : Verdict::hung;
}

}  // namespace

void check_platform(const MemoryConfig& memory, std::uint64_t most_cycles) {
    const MemoryPlan plan(memory);
    const double strikes_a_cycle = plan.simulated_strikes_per_second * plan.clock_period_seconds();
    if (strikes_a_cycle > 1) {
        throw InputError(key_behind_rate(memory.faults),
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

    const Core& core = platform.core;
    const Core::End end = core.end();
    const auto exit_status = core.exit_status() ? core.exit_status() : platform.host.exit_status();
    const std::optional<Trap> trap = final_trap(platform);
    const RunFigures figures{verdict_of(end, exit_status, trap.has_value()),
                             exit_status,
                             trap,
                             core.state().cycles,
                             core.state().instructions,
                             core.fetches(),
                             core.interrupts(),
                             platform.host.tally(),
                             platform.sram.counters(),
                             platform.sram.achieved_scrub_period_seconds()};
    return {figures, diagnose(platform, figures)};
}

}  // namespace mbusim::riscv
