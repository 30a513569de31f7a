#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include "isa.hpp"

namespace mbusim::riscv {

enum Csr : unsigned {
    mstatus = 0x300,
    misa = 0x301,
    mie = 0x304,
    mtvec = 0x305,
    mstatush = 0x310,
    mcountinhibit = 0x320,
    mhpmevent3 = 0x323,
    mhpmevent31 = 0x33f,
    mscratch = 0x340,
    mepc = 0x341,
    mcause = 0x342,
    mtval = 0x343,
    mip = 0x344,
    pmpcfg0 = 0x3a0,
    pmpaddr63 = 0x3ef,
    mcycle = 0xb00,
    minstret = 0xb02,
    mhpmcounter3 = 0xb03,
    mhpmcounter31 = 0xb1f,
    cycle = 0xc00,
    time_of_clint = 0xc01,
    instret = 0xc02,
    mvendorid = 0xf11,
    mconfigptr = 0xf15,
    upper_half = 0x80,  ///< added to a counter's number
};

constexpr std::uint32_t mstatus_mie = 1U << 3;
constexpr std::uint32_t mstatus_mpie = 1U << 7;
constexpr std::uint32_t mstatus_mpp_machine = 3U << 11;
constexpr std::uint32_t mie_writable = 0x888;  // software, timer and external
constexpr std::uint32_t mtvec_vectored = 1;
constexpr std::uint32_t misa_rv32imac = 0x40001105;

/// Start-up code touches these, and the specification lets them be zero.
inline bool is_always_zero(unsigned csr) {
    const auto within = [csr](unsigned first, unsigned last) {
        return csr >= first && csr <= last;
    };
    return csr == mstatush || csr == mcountinhibit || within(mhpmevent3, mhpmevent31) ||
           within(pmpcfg0, pmpaddr63) || within(mhpmcounter3, mhpmcounter31) ||
           within(mhpmcounter3 + upper_half, mhpmcounter31 + upper_half) ||
           within(mvendorid, mconfigptr);
}

inline unsigned shift_of_half(unsigned csr) {
    return (csr & upper_half) != 0 ? 32 : 0;
}

/// The next instruction sees the value written, so the writer's own increment is taken off.
inline void set_counter(std::uint64_t& offset, std::uint64_t count, unsigned csr,
                        std::uint32_t value) {
    const std::uint64_t kept =
        (count + offset) & ~(std::uint64_t{0xffffffff} << shift_of_half(csr));
    offset = (kept | std::uint64_t{value} << shift_of_half(csr)) - (count + 1);
}

/// The control and status registers of a hart that has machine mode alone. Unicorn's own will not
/// do: its counters follow the host's clock, and it has no interrupt input.
class MachineState {
public:
    std::uint64_t cycles = 0;
    std::uint64_t instructions = 0;  ///< retired
    std::uint32_t pending = 0;       ///< mip
    std::uint64_t mtime_offset = 0;  ///< the CLINT's, from `cycles`

    /// Nothing if there is no such register.
    std::optional<std::uint32_t> read(unsigned csr) const {
        switch (csr) {
            case mstatus:
                return mstatus_mpp_machine | (enabled_ ? mstatus_mie : 0) |
                       (enabled_before_ ? mstatus_mpie : 0);
            case misa: return misa_rv32imac;
            case mie: return mie_;
            case mip: return pending;
            case mtvec: return mtvec_.value_or(0);
            case mscratch: return mscratch_;
            case mepc: return mepc_;
            case mcause: return mcause_;
            case mtval: return mtval_;
            case mcycle:
            case mcycle + upper_half:
            case cycle:
            case cycle + upper_half:
                return static_cast<std::uint32_t>((cycles + mcycle_offset_) >> shift_of_half(csr));
            case time_of_clint:
            case time_of_clint + upper_half:
                return static_cast<std::uint32_t>((cycles + mtime_offset) >> shift_of_half(csr));
            case minstret:
            case minstret + upper_half:
            case instret:
            case instret + upper_half:
                return static_cast<std::uint32_t>((instructions + minstret_offset_) >>
                                                  shift_of_half(csr));
            default: return is_always_zero(csr) ? std::optional(0U) : std::nullopt;
        }
    }

    /// False if the register is read-only.
    bool write(unsigned csr, std::uint32_t value) {
        constexpr unsigned first_read_only = 0xc00;
        switch (csr) {
            case mstatus:
                enabled_ = (value & mstatus_mie) != 0;
                enabled_before_ = (value & mstatus_mpie) != 0;
                break;
            case mie: mie_ = value & mie_writable; break;
            case mtvec: mtvec_ = value & ~2U; break;  // modes 2 and 3 are reserved
            case mscratch: mscratch_ = value; break;
            case mepc: mepc_ = value & ~1U; break;
            case mcause: mcause_ = value; break;
            case mtval: mtval_ = value; break;
            case mcycle:
            case mcycle + upper_half: set_counter(mcycle_offset_, cycles, csr, value); break;
            case minstret:
            case minstret + upper_half:
                set_counter(minstret_offset_, instructions, csr, value);
                break;
            default: return csr < first_read_only;
        }
        return true;
    }

    /// Whether some interrupt could end a wfi, and whether one does.
    bool can_be_woken() const { return mie_ != 0; }
    bool is_woken() const { return (pending & mie_) != 0; }
    /// Whether some interrupt could cause a trap, and which one does.
    bool can_be_interrupted() const { return enabled_ && can_be_woken(); }
    std::optional<Cause> interrupt() const {
        if (!enabled_ || !is_woken()) return std::nullopt;
        return *std::find_if(interrupt_causes.begin(), interrupt_causes.end(), [this](Cause cause) {
            return ((pending & mie_) >> number_of(cause) & 1) != 0;
        });
    }

    /// Gives the handler's address, unless mtvec was never written.
    std::optional<std::uint32_t> enter(const Trap& trap) {
        mepc_ = trap.pc;
        mcause_ = static_cast<std::uint32_t>(trap.cause);
        mtval_ = trap.value;
        enabled_before_ = enabled_;
        enabled_ = false;
        if (!mtvec_) return std::nullopt;
        const bool vectored = (*mtvec_ & mtvec_vectored) != 0 && is_interrupt(trap.cause);
        return (*mtvec_ & ~mtvec_vectored) + (vectored ? 4 * number_of(trap.cause) : 0);
    }

    /// Gives the address at which execution goes on.
    std::uint32_t return_from_trap() {
        enabled_ = enabled_before_;
        enabled_before_ = true;
        return mepc_;
    }

private:
    bool enabled_ = false;         ///< mstatus.MIE
    bool enabled_before_ = false;  ///< mstatus.MPIE
    std::uint32_t mie_ = 0;
    std::optional<std::uint32_t> mtvec_;
    std::uint32_t mscratch_ = 0;
    std::uint32_t mepc_ = 0;
    std::uint32_t mcause_ = 0;
    std::uint32_t mtval_ = 0;
    // Firmware may set its counters, but not the simulation's.
    std::uint64_t mcycle_offset_ = 0;
    std::uint64_t minstret_offset_ = 0;
};

}  // namespace mbusim::riscv
