// ELF files, and their place in the memories of mbusim-riscv.

#include "image/firmware.hpp"
#include "platforms/riscv/elf_file.hpp"
#include "target.hpp"

namespace mbusim::fuzz {
namespace {

bool read_firmware(std::string_view input) {
    constexpr riscv::Region sram{test::ElfFile::sram, 1024};
    riscv::Firmware firmware;
    if (!accepts([&] { firmware = riscv::lay_out(input, {sram}); })) return false;

    const riscv::Region code{riscv::usual_rom.base, firmware.rom.size()};
    require(code.bytes <= riscv::usual_rom.bytes, "the code fits the ROM");
    require(
        (code.holds(firmware.entry, 2) || sram.holds(firmware.entry, 2)) && firmware.entry % 2 == 0,
        "the entry is in a memory");
    std::uint64_t free_from = 0;
    for (const riscv::Firmware::Data& data : firmware.sram) {
        require(data.offset >= free_from, "no byte is loaded twice");
        free_from = data.offset + data.bytes.size();
        require(free_from <= sram.bytes, "the data fits the SRAM");
    }
    return true;
}

std::vector<std::string> elf_seeds() {
    return {test::ElfFile().bytes(), test::ElfFile().with_headers_before_the_code().bytes()};
}

const Target elf_target("elf", read_firmware, elf_seeds);

}  // namespace
}  // namespace mbusim::fuzz
