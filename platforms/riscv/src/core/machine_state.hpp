#pragma once

#include <cstdint>
#include <optional>

#include "isa.hpp"

namespace mbusim::riscv {

/// The control and status registers of a hart that has machine mode alone. Unicorn's own will not
/// do: its counters follow the host's clock, and it has no interrupt input.
class MachineState {
public:
    std::uint64_t cycles = 0;
    std::uint64_t instructions = 0;  ///< retired
    bool interrupt_line = false;

    /// Nothing if there is no such register.
    std::optional<std::uint32_t> read(unsigned csr) const;
    /// False if the register is read-only.
    bool write(unsigned csr, std::uint32_t value);

    /// Whether the interrupt line can end a wfi, and whether it can cause a trap.
    bool wakes_on_interrupt() const { return external_enabled_; }
    bool takes_interrupt() const { return external_enabled_ && enabled_; }

    /// Each returns the address at which execution goes on.
    std::uint32_t enter(const Trap& trap);
    std::uint32_t return_from_trap();

private:
    bool enabled_ = false;           ///< mstatus.MIE
    bool enabled_before_ = false;    ///< mstatus.MPIE
    bool external_enabled_ = false;  ///< mie.MEIE
    std::uint32_t mtvec_ = 0;
    std::uint32_t mscratch_ = 0;
    std::uint32_t mepc_ = 0;
    std::uint32_t mcause_ = 0;
    std::uint32_t mtval_ = 0;
    // Firmware may set its counters, but not the simulation's.
    std::uint64_t mcycle_offset_ = 0;
    std::uint64_t minstret_offset_ = 0;
};

}  // namespace mbusim::riscv
