#pragma once

#include <array>
#include <cstdint>

namespace mbusim::riscv {

/// The little of an instruction that the core must know; Unicorn decodes the rest.
struct Instruction {
    static constexpr std::uint32_t ecall = 0x00000073;
    static constexpr std::uint32_t ebreak = 0x00100073;
    static constexpr std::uint32_t compressed_ebreak = 0x9002;
    static constexpr std::uint32_t mret = 0x30200073;
    static constexpr std::uint32_t wfi = 0x10500073;
    // The two that stand around an ebreak to make it a semihosting call.
    static constexpr std::uint32_t before_semihosting = 0x01f01013;
    static constexpr std::uint32_t after_semihosting = 0x40705013;
    static constexpr unsigned load_reserved = 2;  ///< its funct5

    /// From the four bytes at its address, of which a compressed one has only two.
    static Instruction at_start_of(std::uint32_t word) {
        return {(word & 3) == 3 ? word : word & 0xffff};
    }

    unsigned bytes() const { return (bits & 3) == 3 ? 4 : 2; }
    unsigned opcode() const { return bits & 0x7f; }
    unsigned rd() const { return (bits >> 7) & 31; }
    unsigned funct3() const { return (bits >> 12) & 7; }
    unsigned rs1() const { return (bits >> 15) & 31; }
    unsigned rs2() const { return (bits >> 20) & 31; }
    unsigned funct5() const { return bits >> 27; }
    unsigned csr() const { return bits >> 20; }

    bool is_system() const { return opcode() == 0x73 || bits == compressed_ebreak; }
    /// `j .`, as a compiler writes an empty endless loop.
    bool jumps_to_itself() const { return bits == 0x0000006f || bits == 0xa001; }
    /// lr.w, sc.w or one of the nine amo*.w; the other encodings of their opcode are illegal.
    bool is_atomic() const {
        if (opcode() != 0x2f || funct3() != 2) return false;
        return funct5() == load_reserved ? rs2() == 0 : funct5() < 4 || funct5() % 4 == 0;
    }
    /// An atomic other than lr.w, whose faults are a store's even while it reads.
    bool is_atomic_store() const { return opcode() == 0x2f && funct5() != load_reserved; }

    std::uint32_t bits = 0;
};

/// The values of mcause.
enum class Cause : std::uint32_t {
    instruction_access_fault = 1,
    illegal_instruction = 2,
    breakpoint = 3,
    misaligned_load = 4,
    load_access_fault = 5,
    misaligned_store = 6,
    store_access_fault = 7,
    environment_call = 11,
    software_interrupt = 0x80000003,
    timer_interrupt = 0x80000007,
    external_interrupt = 0x8000000b,
};

constexpr bool is_interrupt(Cause cause) {
    return static_cast<std::uint32_t>(cause) >> 31 != 0;
}
/// An interrupt's place in mie, in mip and among the vectors.
constexpr unsigned number_of(Cause cause) {
    return static_cast<std::uint32_t>(cause) & 31;
}

/// The most urgent first.
constexpr std::array interrupt_causes{Cause::external_interrupt, Cause::software_interrupt,
                                      Cause::timer_interrupt};

struct Trap {
    Cause cause = Cause::illegal_instruction;
    std::uint32_t pc = 0;     ///< for mepc
    std::uint32_t value = 0;  ///< for mtval: the address, or the illegal instruction
};

}  // namespace mbusim::riscv
