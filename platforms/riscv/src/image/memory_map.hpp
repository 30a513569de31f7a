#pragma once

#include <fmt/format.h>
#include <mbusim_map.h>

#include <cstdint>
#include <string>
#include <utility>

#include <mbusim/base/input_error.hpp>

namespace mbusim::riscv {

/// An address as messages show it: "0x20000000".
inline std::string hex(std::uint64_t address) {
    return fmt::format("{:#010x}", address);
}

struct Region {
    std::uint64_t end() const { return base + bytes; }
    bool holds(std::uint64_t address, std::uint64_t length = 1) const {
        return address >= base && address + length <= end();
    }
    bool overlaps(const Region& other) const { return base < other.end() && other.base < end(); }
    /// "0x20000000 to 0x2000ffff".
    std::string span() const { return hex(base) + " to " + hex(end() - 1); }

    std::uint64_t base = 0;
    std::uint64_t bytes = 0;
};

constexpr Region address_space{0, std::uint64_t{1} << 32};
constexpr std::uint64_t page_bytes = 4096;  // Unicorn's, and more than any word
constexpr Region usual_rom{MBUSIM_ROM_BASE, MBUSIM_ROM_BYTES};
constexpr Region clint_region{MBUSIM_CLINT_BASE, MBUSIM_CLINT_BYTES};
constexpr Region ecc_region{MBUSIM_ECC_BASE, MBUSIM_HOST_BASE - MBUSIM_ECC_BASE};
constexpr Region host_region{MBUSIM_HOST_BASE, MBUSIM_HOST_BYTES};

/// Where the two memories lie. Either may cover the CLINT, which is then out of reach.
struct MemoryMap {
    bool holds_code_at(std::uint64_t address) const {
        return rom.holds(address) || sram.holds(address);
    }

    /// Throws InputError, with a configuration key or a flag as its place.
    void check() const {
        check_place("a ROM", rom, "--rom-base", "--rom-size", usual_rom.base, {});
        if (rom.bytes == 0 || rom.bytes % page_bytes != 0) {
            throw InputError("--rom-size", concat("a ROM cannot have ", rom.bytes, " bytes"),
                             "use a multiple of 4 KiB");
        }
        check_place("an SRAM", sram, "memory.base_address", "memory.size", MBUSIM_SRAM_BASE, rom);
    }

    Region sram;
    Region rom = usual_rom;

private:
    static void check_place(const char* memory, const Region& place, const char* base_key,
                            const char* size_key, std::uint64_t usual_base, const Region& rom) {
        const std::string usual = "leave it out, for " + hex(usual_base);
        if (place.base >= address_space.end() || place.base % page_bytes != 0) {
            throw InputError(base_key, hex(place.base) + " is not a multiple of 4 KiB below 4 GiB",
                             "write a hexadecimal address with 0x, or " + usual);
        }
        const std::string from_to = concat(memory, " from ", place.span());
        if (place.bytes > address_space.end() - place.base) {
            throw InputError(size_key, from_to + " is beyond the core's 32-bit addresses",
                             "make it smaller");
        }
        for (const auto& [taken, name] :
             {std::pair{rom, "ROM"}, {ecc_region, "registers"}, {host_region, "registers"}}) {
            if (!place.overlaps(taken)) continue;
            const std::string cause =
                concat(from_to, " covers the ", name, " at ", hex(taken.base));
            const char* or_move = taken.base == rom.base ? ", or move the ROM with --rom-base" : "";
            if (!taken.holds(place.base)) {
                throw InputError(
                    size_key, cause,
                    concat("use at most ", taken.base - place.base, " bytes", or_move));
            }
            throw InputError(base_key, cause,
                             (place.base == usual_base ? "give another address" : usual) + or_move);
        }
    }
};

}  // namespace mbusim::riscv
