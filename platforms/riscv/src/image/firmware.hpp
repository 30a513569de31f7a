#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "memory_map.hpp"

namespace mbusim::riscv {

/// What the memories hold at reset.
struct Firmware {
    struct Data {
        std::uint64_t offset = 0;  ///< within the SRAM
        std::vector<std::uint8_t> bytes;
    };

    MemoryMap map;
    std::uint32_t entry = 0;
    std::vector<std::uint8_t> rom;  ///< up to the last byte that is loaded; zeros follow
    std::vector<Data> sram;
};

/// Lays a statically linked RV32 executable out in the ROM and the SRAM. Throws InputError, with
/// the part of the ELF file at fault as its place.
Firmware lay_out(std::string_view file, const MemoryMap& map);

/// The same for a file, plain or packed, whose name is then the place of an error.
Firmware load_firmware(const std::string& path, const MemoryMap& map);

}  // namespace mbusim::riscv
