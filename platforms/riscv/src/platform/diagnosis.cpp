#include <mbusim/base/input_error.hpp>
#include <mbusim/memory/register_map.hpp>

#include "platform.hpp"

namespace mbusim::riscv {
namespace {

std::string wrong_width(const std::string& what, unsigned bytes) {
    return concat(what, " takes 32-bit accesses only, and this has ", 8 * bytes,
                  " bits; use a volatile uint32_t");
}

std::string ecc_register_fault(std::uint64_t offset, const Router::Refusal& refusal) {
    const RegisterInfo* info = find_register(offset - offset % 4);
    if (info == nullptr) return "no ECC register is there; \"mbusim registers\" lists them";
    const std::string name = info->name;
    if (refusal.bytes != 4) return wrong_width(name, refusal.bytes);
    if (!info->writable) return name + " is read-only; \"mbusim registers\" shows which are not";
    return name +
           " would leave the scrubber less time than a pass takes; "
           "write a longer SCRUB_PERIOD first";
}

bool is_on_lost_stack(std::uint32_t address, std::uint32_t stack_pointer, const Region& sram) {
    constexpr std::uint32_t largest_frame = 16 << 20;
    return stack_pointer != 0 && !sram.holds(stack_pointer) && stack_pointer != sram.end() &&
           address - stack_pointer < largest_frame;
}

std::string bus_fault(std::uint32_t address, const Platform& platform) {
    const Router::Refusal& refusal = platform.router.last_refusal();
    const Region& sram = platform.map.sram;
    if (platform.map.rom.holds(address)) return "the ROM is read-only; keep variables in the SRAM";
    if (ecc_region.holds(address)) return ecc_register_fault(address - ecc_region.base, refusal);
    if (host_region.holds(address)) {
        return refusal.response == tlm::TLM_COMMAND_ERROR_RESPONSE
                   ? "this host register is write-only; only TALLY can be read"
                   : wrong_width("the host device, but for a byte to the console,", refusal.bytes);
    }
    if (sram.holds(address) && refusal.response == tlm::TLM_GENERIC_ERROR_RESPONSE) {
        return "the word has an uncorrectable error; only a write of the whole word mends it";
    }
    if (clint_region.holds(address)) {
        return refusal.bytes != 4 ? wrong_width("the CLINT", refusal.bytes)
                                  : "the CLINT has only msip, mtimecmp and mtime, for hart 0";
    }
    if (is_on_lost_stack(address, platform.core.stack_pointer(), sram)) {
        return "the stack has overflowed, or sp was never set; keep it within " + sram.span();
    }
    return "nothing is mapped there; the SRAM is at " + sram.span();
}

std::string ecc_interrupt(const Platform& platform) {
    const std::optional<std::uint64_t> uncorrectable = platform.last_uncorrectable;
    std::string text = "ECC interrupt";
    if (const auto offset = uncorrectable ? uncorrectable : platform.last_corrected) {
        text += concat(", after ", uncorrectable ? "an uncorrectable" : "a corrected", " error at ",
                       hex(platform.map.sram.base + *offset));
    }
    return text + "; to go on, mbusim_on_ecc_interrupt() must clear STATUS and return";
}

std::string cause_and_cure(const Trap& trap, const Platform& platform) {
    const std::string value = hex(trap.value);
    const std::string align = "; align the address to the size of the access";
    switch (trap.cause) {
        case Cause::instruction_access_fault:
            if (platform.map.sram.holds(trap.value)) {
                return "instruction access fault at " + value + ": " +
                       bus_fault(trap.value, platform);
            }
            return concat("instruction access fault, with ra ", hex(platform.core.return_address()),
                          "; code runs from the ROM, ", platform.map.rom.span(), ", and the SRAM, ",
                          platform.map.sram.span());
        case Cause::illegal_instruction:
            return "illegal instruction " + value + "; the core has RV32IMAC and machine mode";
        case Cause::breakpoint:
            return "ebreak; it is no semihosting call, and there is no debugger";
        case Cause::environment_call: return "ecall; there is no operating system";
        case Cause::misaligned_load: return "misaligned load from " + value + align;
        case Cause::misaligned_store: return "misaligned store to " + value + align;
        case Cause::load_access_fault:
            return "load access fault at " + value + ": " + bus_fault(trap.value, platform);
        case Cause::store_access_fault:
            return "store access fault at " + value + ": " + bus_fault(trap.value, platform);
        case Cause::software_interrupt:
            return "software interrupt; to go on, its handler must clear msip and return";
        case Cause::timer_interrupt:
            return "timer interrupt; to go on, its handler must advance mtimecmp and return";
        case Cause::external_interrupt: break;
    }
    return ecc_interrupt(platform);
}

std::string why_trap_was_fatal(const Core& core) {
    switch (core.end()) {
        case Core::End::unhandled_trap: return "mtvec names no handler in the ROM or the SRAM";
        case Core::End::trap_loop: return "the trap handler itself faults here";
        case Core::End::halted: return "no handler recovered from it";
        default: return "its handler never returned, and was last at pc " + hex(core.pc());
    }
}

const char* why_it_stopped(Core::End end) {
    switch (end) {
        case Core::End::waits_for_ever:
            return "the firmware waits for ever, with the interrupt disabled; "
                   "to end a run, call exit() or write the EXIT register";
        case Core::End::never_woken:
            return "wfi waited for an interrupt that did not come within --max-cycles; the timer "
                   "needs mtimecmp set, and only an access or the scrubber raises the ECC's";
        case Core::End::out_of_cycles:
            return "the firmware had not ended when its cycles ran out; "
                   "if it needs more, raise --max-cycles";
        default: return "the firmware gave up";
    }
}

}  // namespace

std::string diagnose(const Platform& platform, const RunFigures& figures) {
    const Core& core = platform.core;
    if (const std::optional<Trap>& trap = figures.trap) {
        return concat("pc ", hex(trap->pc), ": ", cause_and_cure(*trap, platform), " (",
                      why_trap_was_fatal(core), ")");
    }
    if (figures.exit_status) return concat("the firmware ended with status ", *figures.exit_status);
    if (const auto trap = core.open_traps().storm(); trap && figures.outcome == Verdict::hung) {
        return concat("pc ", hex(trap->pc), ": ", cause_and_cure(*trap, platform),
                      " (it came again each time that its handler returned, until --max-cycles)");
    }
    return concat("pc ", hex(core.pc()), ": ", why_it_stopped(core.end()));
}

}  // namespace mbusim::riscv
