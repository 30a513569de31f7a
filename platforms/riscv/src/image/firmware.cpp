#include "firmware.hpp"

#include <elf.h>

#include <algorithm>
#include <tuple>

#include <mbusim/base/input_error.hpp>
#include <mbusim/config/image.hpp>
#include <mbusim/text/unpacked_file.hpp>

namespace mbusim::riscv {
namespace {

constexpr std::size_t largest_elf_mebibytes = 256;

using Segment = config::Elf::Segment;

std::string machine_name(std::uint64_t machine) {
    switch (machine) {
        case EM_386: return "x86";
        case EM_X86_64: return "x86-64";
        case EM_ARM: return "Arm";
        case EM_AARCH64: return "AArch64";
        case EM_MICROBLAZE: return "MicroBlaze";
        default: return concat("machine ", machine);
    }
}

void check_target(const config::Elf::Header& header) {
    const auto refuse = [](const std::string& cause) {
        throw InputError("ELF header", cause,
                         "compile with riscv64-unknown-elf-gcc -march=rv32im -mabi=ilp32");
    };
    if (header.is_big_endian) refuse("the file is not little-endian");
    if (header.machine != EM_RISCV) {
        refuse("the file is for " + machine_name(header.machine) + ", not RISC-V");
    }
    if (header.is_64_bit) refuse("the file is 64-bit, and the core is RV32");
    if (header.type != ET_EXEC) {
        throw InputError("ELF header", "this is not a program with fixed addresses",
                         "link it with -static, and without -shared or -pie");
    }
    if ((header.flags & EF_RISCV_FLOAT_ABI) != EF_RISCV_FLOAT_ABI_SOFT) {
        refuse("the program needs a floating-point unit, and the core has none");
    }
}

/// Those that take memory; at least one.
std::vector<Segment> program_segments(const config::Elf& elf) {
    std::vector<Segment> segments;
    for (const Segment& segment : elf.segments()) {
        if (segment.type == PT_INTERP || segment.type == PT_DYNAMIC) {
            throw InputError(concat("segment ", segment.number),
                             "the program needs a dynamic linker", "link it with -static");
        }
        if (segment.run_bytes != 0) segments.push_back(segment);
    }
    if (segments.empty()) {
        throw InputError("program headers", "there is nothing to load",
                         "link it with mbusim.ld, which keeps the start-up code");
    }
    return segments;
}

void check_mapped(const Segment& segment, const Region& range, const MemoryMap& map) {
    const auto& [sram, rom] = map;
    if (rom.holds(range.base, range.bytes) || sram.holds(range.base, range.bytes)) return;
    const std::string place = concat("segment ", segment.number);
    if (rom.holds(range.base)) {
        throw InputError(place, range.span() + " runs past the ROM, " + rom.span(),
                         "give a larger --rom-size");
    }
    const Region grown{sram.base, range.end() - sram.base};
    if (range.base >= sram.base && !grown.overlaps(rom) && !grown.overlaps(ecc_region)) {
        throw InputError(
            place, range.span() + " runs past the SRAM, " + sram.span(),
            concat("make memory.size at least ", grown.bytes,
                   " bytes, or link for less with -Wl,--defsym=__ram_size=", sram.bytes));
    }
    throw InputError(place,
                     concat(range.span(), " is in neither the ROM (", rom.span(),
                            ") nor the SRAM (", sram.span(), ")"),
                     "set memory.base_address or --rom-base to the address that it was linked for");
}

Region used_range(const Segment& segment) {
    return {segment.run_address, segment.run_bytes};
}

Region loaded_range(const Segment& segment) {
    return {segment.load_address, segment.bytes.size()};
}

/// The segments that have bytes in the file, in address order. None overlaps another.
std::vector<Segment> loaded_segments(const std::vector<Segment>& segments) {
    std::vector<Segment> loaded;
    std::copy_if(segments.begin(), segments.end(), std::back_inserter(loaded),
                 [](const Segment& segment) { return !segment.bytes.empty(); });
    std::sort(loaded.begin(), loaded.end(), [](const Segment& one, const Segment& other) {
        return std::tie(one.load_address, one.number) < std::tie(other.load_address, other.number);
    });
    for (std::size_t i = 1; i < loaded.size(); ++i) {
        if (!loaded_range(loaded[i]).overlaps(loaded_range(loaded[i - 1]))) continue;
        throw InputError(concat("segment ", loaded[i].number),
                         concat("it overlaps segment ", loaded[i - 1].number, " at ",
                                hex(loaded[i].load_address)),
                         "give each its own addresses in the linker script");
    }
    return loaded;
}

}  // namespace

Firmware lay_out(std::string_view file, const MemoryMap& map) {
    const auto& [sram, rom] = map;
    const config::Elf elf(file);
    check_target(elf.header());
    std::vector<Segment> segments = program_segments(elf);
    // The highest first, so that an error asks for an SRAM that holds them all.
    std::sort(segments.begin(), segments.end(), [](const Segment& one, const Segment& other) {
        return used_range(one).end() > used_range(other).end();
    });
    for (Segment& segment : segments) {
        for (const Region& memory : {rom, sram}) segment.drop_headers_below(memory.base);
        check_mapped(segment, used_range(segment), map);
        if (!segment.bytes.empty()) check_mapped(segment, loaded_range(segment), map);
    }
    Firmware firmware{map, static_cast<std::uint32_t>(elf.header().entry), {}, {}};
    bool entry_is_loaded = false;
    for (const Segment& segment : loaded_segments(segments)) {
        const std::string_view bytes = segment.bytes;
        entry_is_loaded |= loaded_range(segment).holds(firmware.entry, 2);
        if (rom.holds(segment.load_address)) {
            firmware.rom.resize(segment.load_address - rom.base);
            firmware.rom.insert(firmware.rom.end(), bytes.begin(), bytes.end());
        } else {
            firmware.sram.push_back(
                {segment.load_address - sram.base, {bytes.begin(), bytes.end()}});
        }
    }
    if (!entry_is_loaded || firmware.entry % 2 != 0) {
        throw InputError("entry point",
                         hex(firmware.entry) + " is no instruction that the file loads",
                         "link it with mbusim.ld, or give your start-up code's name to ENTRY()");
    }
    return firmware;
}

Firmware load_firmware(const std::string& path, const MemoryMap& map) {
    const auto file = read_unpacked_file(path, largest_elf_mebibytes << 20);
    if (!file) {
        throw InputError(path, concat("it is larger than ", largest_elf_mebibytes, " MiB"),
                         "give an ELF file, stripped if need be");
    }
    return at_place(path, [&] {
        return lay_out({reinterpret_cast<const char*>(file->data()), file->size()}, map);
    });
}

}  // namespace mbusim::riscv
