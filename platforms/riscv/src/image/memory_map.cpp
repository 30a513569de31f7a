#include "memory_map.hpp"

#include <fmt/format.h>

#include <mbusim/base/input_error.hpp>

namespace mbusim::riscv {

std::string hex(std::uint64_t address) {
    return fmt::format("{:#010x}", address);
}

std::string Region::span() const {
    return hex(base) + " to " + hex(end() - 1);
}

Region sram_region(std::uint64_t base_address, std::uint64_t size_bytes) {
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
