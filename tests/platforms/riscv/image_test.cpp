#include <gmock/gmock.h>

#include <functional>
#include <map>

#include <mbusim/config/settings.hpp>

#include "elf_file.hpp"
#include "fixture.hpp"
#include "harness/refusal.hpp"
#include "harness/saved_ways.hpp"
#include "image/firmware.hpp"

namespace mbusim::test {
namespace {

using testing::HasSubstr;

riscv::Firmware laid_out(const std::string& file) {
    return riscv::lay_out(file, {{ElfFile::sram, 1024}});
}

std::string text_of(const std::vector<std::uint8_t>& bytes) {
    return {bytes.begin(), bytes.end()};
}

TEST(Image, SegmentsGoToTheirLoadAddresses) {
    for (const ElfFile& file : {ElfFile(), ElfFile(ElfFile().with_headers_before_the_code())}) {
        const riscv::Firmware firmware = laid_out(file.bytes());
        EXPECT_EQ(firmware.entry, ElfFile::rom);
        EXPECT_EQ(text_of(firmware.rom), std::string("code\0\0\0\0data", 12));
        ASSERT_EQ(firmware.sram.size(), 1U);
        EXPECT_EQ(firmware.sram[0].offset, 128U);
        EXPECT_EQ(text_of(firmware.sram[0].bytes), "sram");
    }
}

TEST(Image, CodeBelowTheRomIsNotTakenForHeaders) {
    std::string file = ElfFile().with_headers_before_the_code().bytes();
    file[ElfFile::contents_offset - 1] = 'x';
    EXPECT_THAT(refusal_of([&] { laid_out(file); }), HasSubstr("neither the ROM"));
}

TEST(Image, AFileCutOffAnywhereIsRefused) {
    const std::string file = ElfFile().bytes();
    for (std::size_t length = 0; length < file.size(); ++length) {
        EXPECT_THAT(refusal_of([&] { laid_out(file.substr(0, length)); }),
                    HasSubstr(length == 0  ? "empty"
                              : length < 4 ? "not an ELF file"
                                           : "cut off"));
    }
}

TEST(Image, EachFaultOfAFileIsNamed) {
    const std::vector<std::pair<const char*, std::function<void(ElfFile&)>>> faults{
        {"is 64-bit", [](ElfFile& file) { file.header.e_ident[EI_CLASS] = ELFCLASS64; }},
        {"not little-endian", [](ElfFile& file) { file.header.e_ident[EI_DATA] = ELFDATA2MSB; }},
        {"for Arm, not RISC-V", [](ElfFile& file) { file.header.e_machine = EM_ARM; }},
        {"an object file", [](ElfFile& file) { file.header.e_type = ET_REL; }},
        {"fixed addresses", [](ElfFile& file) { file.header.e_type = ET_DYN; }},
        {"floating-point", [](ElfFile& file) { file.header.e_flags = EF_RISCV_FLOAT_ABI_SINGLE; }},
        {"has 56 bytes, not 32", [](ElfFile& file) { file.header.e_phentsize = 56; }},
        {"nothing to load", [](ElfFile& file) { file.header.e_phnum = 0; }},
        {"program headers: the file is cut", [](ElfFile& file) { file.header.e_phoff = ~0U; }},
        {"section headers: the file is cut", [](ElfFile& file) { file.header.e_shoff = 999; }},
        {"entry point: 0x10000001", [](ElfFile& file) { file.header.e_entry += 1; }},
        {"entry point: 0x10000004", [](ElfFile& file) { file.header.e_entry += 4; }},
        {"entry point: 0x20000000", [](ElfFile& file) { file.header.e_entry = 0x20000000; }},
        {"dynamic linker", [](ElfFile& file) { file.segments[1].p_type = PT_INTERP; }},
        {"segment 1: the file is cut", [](ElfFile& file) { file.segments[1].p_offset = ~0U; }},
        {"but only 2 in memory", [](ElfFile& file) { file.segments[1].p_memsz = 2; }},
        {"end of the address space", [](ElfFile& file) { file.segments[1].p_memsz = ~0U; }},
        {"overlaps segment 0", [](ElfFile& file) { file.segments[1].p_paddr -= 6; }},
        {"runs past the ROM", [](ElfFile& file) { file.segments[0].p_memsz = 2 << 20; }},
        {"neither the ROM", [](ElfFile& file) { file.segments[2].p_paddr = 0x80000000; }},
        {"memory.size at least 4224",
         [](ElfFile& file) { file.segments[1].p_memsz = file.segments[2].p_memsz = 4096; }},
    };
    for (const auto& [message, spoil] : faults) {
        ElfFile file;
        spoil(file);
        EXPECT_THAT(refusal_of([&] { laid_out(file.bytes()); }), HasSubstr(message));
    }
}

class LinkedImage : public WithFirmware {
protected:
    static std::map<std::uint64_t, std::string> loaded(const std::string& path) {
        const MemoryConfig memory =
            Settings({}, {"memory.image=" + path, "memory.base_address=0x20000000"}).memory();
        std::map<std::uint64_t, std::string> runs;
        for (const auto& [address, bytes] : memory.image_segments) runs[address] = text_of(bytes);
        return runs;
    }

    ScratchFolder scratch;
};

TEST_F(LinkedImage, MemoryImageTakesTheSectionsAloneAsObjcopyDoes) {
    const std::string source =
        scratch.write("a.s", ".text\n.ascii \"code\"\n.data\n.ascii \"seven b\"\n.bss\n.zero 64\n");
    const std::string elf = scratch.path() / "a.elf";
    const std::string converted = scratch.path() / "converted";
    std::string objcopy = MBUSIM_RISCV_GCC;
    objcopy.replace(objcopy.rfind("gcc"), 3, "objcopy");
    const std::map<std::uint64_t, std::string> expected{{0, "code"}, {0x100, "seven b"}};
    for (const Words& target :
         {Words{"-march=rv32i", "-mabi=ilp32"}, {"-march=rv64i", "-mabi=lp64"}}) {
        ASSERT_EQ(run_program(Words{MBUSIM_RISCV_GCC, "-nostdlib", "-Ttext=0x20000000",
                                    "-Tdata=0x20000100", source, "-o", elf} +
                              target)
                      .status,
                  0);
        EXPECT_EQ(loaded(elf), expected);
        for (const Words& format :
             {Words{"-Oihex"}, {"-Osrec"}, {"-Overilog", "--verilog-data-width=4"}}) {
            ASSERT_EQ(run_program(Words{objcopy, elf, converted} + format).status, 0);
            EXPECT_EQ(loaded(converted), expected) << format[0];
        }
    }
}

TEST_F(LinkedImage, FirmwareMayBePacked) {
    const std::string packed = scratch.write("a.elf.gz", gzipped(ElfFile().bytes()));
    EXPECT_EQ(riscv::load_firmware(packed, {{ElfFile::sram, 1024}}).rom,
              laid_out(ElfFile().bytes()).rom);
}

TEST(Image, TheMemoriesMustLeaveTheOtherAddressesFree) {
    const auto refusal = [](riscv::Region sram, riscv::Region rom = riscv::usual_rom) {
        return refusal_of([&] { riscv::MemoryMap{sram, rom}.check(); });
    };
    EXPECT_NO_THROW((riscv::MemoryMap{{0x20000000, 512 << 20}}.check()));
    EXPECT_NO_THROW((riscv::MemoryMap{{0x10000000, 4096}, {0, 64 << 20}}.check()));
    EXPECT_THAT(refusal({0x20000000, 513 << 20}), HasSubstr("use at most 536870912 bytes"));
    EXPECT_THAT(refusal({0x10000000, 4096}), HasSubstr("move the ROM with --rom-base"));
    EXPECT_THAT(refusal({0x20000004, 4096}), HasSubstr("multiple of 4 KiB"));
    EXPECT_THAT(refusal({0xfffff000, 8192}), HasSubstr("32-bit addresses"));
    EXPECT_THAT(refusal({0, 4096}, {0x40000000, 4096}), HasSubstr("--rom-base: a ROM from"));
    EXPECT_THAT(refusal({0, 4096}, {0x1000, 100}), HasSubstr("--rom-size"));
    EXPECT_THAT(refusal({0, 4096}, {0x1000, ~std::uint64_t{0}}), HasSubstr("32-bit addresses"));
}

}  // namespace
}  // namespace mbusim::test
