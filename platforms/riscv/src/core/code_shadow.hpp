#pragma once

#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <new>
#include <vector>

#include <mbusim/base/integers.hpp>

#include "image/memory_map.hpp"
#include "isa.hpp"

namespace mbusim::riscv {

/// What Unicorn sees in place of the SRAM once code runs there, since it translates only from plain
/// memory. The SRAM stays the truth: every fetch and load is made there first, and copied here.
class CodeShadow {
public:
    static Region pages_of(const Region& sram) {
        return {sram.base, divide_rounding_up(sram.bytes, page_bytes) * page_bytes};
    }

    explicit CodeShadow(const Region& sram)
        : pages_(pages_of(sram)),
          // Unlike a vector's, its pages cost nothing until they are used.
          bytes_(static_cast<std::uint8_t*>(std::calloc(pages_.bytes, 1)), std::free),
          is_current_(pages_.bytes / 2) {
        if (!bytes_) throw std::bad_alloc();
    }

    const Region& pages() const { return pages_; }
    std::uint8_t* bytes() { return bytes_.get(); }

    /// For the value of a load or a store.
    void put_data(std::uint32_t address, unsigned bytes, std::uint32_t value) {
        if (pages_.holds(address) && !has(address, bytes, value)) put(address, bytes, value, false);
    }

    /// True if Unicorn may have translated other bits there, and so must forget them.
    bool put_instruction(std::uint32_t pc, Instruction instruction) {
        const unsigned bytes = instruction.bytes();
        if (!pages_.holds(pc, bytes)) return false;
        if (is_current_[half_at(pc)] && is_current_[half_at(pc + bytes - 1)] &&
            has(pc, bytes, instruction.bits)) {
            return false;
        }
        put(pc, bytes, instruction.bits, true);
        return true;
    }

private:
    std::uint64_t half_at(std::uint32_t address) const { return (address - pages_.base) / 2; }

    bool has(std::uint32_t address, unsigned bytes, std::uint32_t value) const {
        return std::memcmp(&bytes_[address - pages_.base], &value, bytes) == 0;
    }

    void put(std::uint32_t address, unsigned bytes, std::uint32_t value, bool is_current) {
        std::memcpy(&bytes_[address - pages_.base], &value, bytes);
        is_current_[half_at(address)] = is_current_[half_at(address + bytes - 1)] = is_current;
    }

    Region pages_;
    std::unique_ptr<std::uint8_t[], void (*)(void*)> bytes_;
    std::vector<bool> is_current_;  ///< by halfword: no translation of it is older than its bytes
};

}  // namespace mbusim::riscv
