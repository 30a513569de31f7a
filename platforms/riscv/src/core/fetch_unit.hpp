#pragma once

#include <cstdint>
#include <optional>

#include "isa.hpp"

namespace mbusim::riscv {

/// Fetches instructions as aligned 32-bit words. It keeps the upper half of a word for the
/// instruction that follows, and nothing across a jump or a trap.
class FetchUnit {
public:
    struct Fetched {
        Instruction instruction;
        std::optional<std::uint32_t> faulting_address;
    };

    /// `read(address, word)` is false for a bus error.
    template <class Read>
    Fetched fetch(std::uint32_t pc, Read&& read) {
        std::uint32_t bits = 0;
        bool has_next_half = kept_address_ == pc;
        kept_address_.reset();
        std::uint32_t address = pc;
        do {
            std::uint32_t half = kept_half_;
            if (!has_next_half) {
                std::uint32_t word = 0;
                if (!read(address & ~3U, word)) return {{}, address};
                kept_half_ = word >> 16;
                half = address % 4 == 0 ? word & 0xffff : kept_half_;
            }
            has_next_half = address % 4 == 0;
            bits |= half << 8 * (address - pc);
            address += 2;
        } while (address - pc < Instruction{bits}.bytes());
        if (has_next_half) kept_address_ = address;
        return {{bits}, std::nullopt};
    }

    void flush() { kept_address_.reset(); }

private:
    std::optional<std::uint32_t> kept_address_;
    std::uint32_t kept_half_ = 0;
};

}  // namespace mbusim::riscv
