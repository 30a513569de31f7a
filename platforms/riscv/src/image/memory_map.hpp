#pragma once

#include <fmt/format.h>
#include <mbusim_map.h>

#include <cstdint>
#include <string>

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

constexpr Region rom_region{MBUSIM_ROM_BASE, MBUSIM_ROM_BYTES};
constexpr Region ecc_region{MBUSIM_ECC_BASE, MBUSIM_HOST_BASE - MBUSIM_ECC_BASE};
constexpr Region host_region{MBUSIM_HOST_BASE, MBUSIM_HOST_BYTES};

/// Throws InputError, with a configuration key as its place, if the SRAM cannot lie there.
inline Region sram_region(std::uint64_t base_address, std::uint64_t size_bytes) {
    constexpr std::uint64_t alignment = 4096;  // more than any word
    constexpr Region address_space{0, std::uint64_t{1} << 32};
    const std::string usual_base = "leave it out, for " + hex(MBUSIM_SRAM_BASE);
    if (base_address >= address_space.end() || base_address % alignment != 0) {
        throw InputError("memory.base_address",
                         hex(base_address) + " is not a multiple of 4 KiB below 4 GiB", usual_base);
    }
    const Region sram{base_address, size_bytes};
    const std::string from_to = "an SRAM from " + sram.span();
    if (!address_space.holds(sram.base, sram.bytes)) {
        throw InputError("memory.size", from_to + " is beyond the core's 32-bit addresses",
                         "make it smaller");
    }
    for (const Region& taken : {rom_region, ecc_region, host_region}) {
        if (!sram.overlaps(taken)) continue;
        const std::string cause =
            concat(from_to, " covers the ", taken.base == rom_region.base ? "ROM" : "registers",
                   " at ", hex(taken.base));
        if (taken.holds(sram.base)) throw InputError("memory.base_address", cause, usual_base);
        throw InputError("memory.size", cause,
                         concat("use at most ", taken.base - sram.base, " bytes"));
    }
    return sram;
}

}  // namespace mbusim::riscv
