#include <elf.h>

#include <map>

#include <mbusim/base/random.hpp>

#include "fixture.hpp"
#include "harness/saved_ways.hpp"

namespace mbusim::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::StartsWith;

/// Runs of bytes, by their addresses from 0.
using Contents = std::map<std::uint64_t, std::string>;

// What objcopy makes of one program, linked at 0x20000000.
const Contents program_contents{{0, "\x01\x02\x03\x04\x05\x06\x07\x08"}, {0x100, "\xa1\xa2\xa3"}};
const std::string program_hex =
    ":020000042000DA\n:080000000102030405060708D4\n:03010000A1A2A316\n:00000001FF\n";
const std::string program_srec =
    "S0090000612E73726563BA\nS30D200000000102030405060708AE\nS30820000100A1A2A3F0\n"
    "S70500000000FA\n";
const std::string program_bytes_vmem = "@20000000\n01 02 03 04 05 06 07 08\n@20000100\nA1 A2 A3\n";
const std::string program_words_vmem = "@08000000\n04030201 08070605\n@08000040\nA3A2A1\n// end.\n";

/// The same program. Its first segment has .bss, and runs elsewhere than it is loaded.
std::string program_elf(bool wide, bool big_endian) {
    std::string file = ELFMAG;
    file += {wide ? '\2' : '\1', big_endian ? '\2' : '\1', '\1'};
    file.resize(EI_NIDENT);
    const auto put = [&](unsigned bytes, std::initializer_list<std::uint64_t> values) {
        for (const std::uint64_t value : values) {
            for (unsigned i = 0; i < bytes; ++i) {
                file += static_cast<char>(value >> 8 * (big_endian ? bytes - 1 - i : i));
            }
        }
    };
    const unsigned address = wide ? 8 : 4;
    const std::uint64_t header = wide ? sizeof(Elf64_Ehdr) : sizeof(Elf32_Ehdr);
    put(2, {ET_EXEC, EM_SPARC});
    put(4, {EV_CURRENT});
    put(address, {0, header, 0});
    put(4, {0});
    put(2, {header, wide ? sizeof(Elf64_Phdr) : sizeof(Elf32_Phdr), 2, 0, 0, 0});
    const auto put_segment = [&](std::initializer_list<std::uint64_t> offset_to_size) {
        put(4, {PT_LOAD});
        if (wide) put(4, {PF_R});
        put(address, offset_to_size);
        if (!wide) put(4, {PF_R});
        put(address, {1});
    };
    put_segment({256, 0x70000000, 0x20000000, 8, 64});
    put_segment({264, 0x20000100, 0x20000100, 3, 3});
    file.resize(256);
    return file + program_contents.at(0) + program_contents.at(0x100);
}

class MemoryImage : public SettingsTest {
protected:
    Overrides with_image(const std::string& file, Overrides more) const {
        more.insert(more.begin(), {"memory.image=" + folder.write("image", file),
                                   "memory.base_address=0x20000000"});
        return more;
    }

    Contents contents(const std::string& file, const Overrides& more = {}) const {
        const Experiment loaded = experiment("", with_image(file, more));
        EXPECT_THAT(loaded.memory.image, IsEmpty());
        EXPECT_THAT(loaded.warnings, IsEmpty());
        Contents runs;
        for (const auto& [address, bytes] : loaded.memory.image_segments) {
            runs[address].assign(bytes.begin(), bytes.end());
        }
        return runs;
    }

    std::string raw_bytes(const std::string& file, const Overrides& more = {}) const {
        const MemoryConfig memory = experiment("", with_image(file, more)).memory;
        EXPECT_THAT(memory.image_segments, IsEmpty());
        return {memory.image.begin(), memory.image.end()};
    }

    /// The message from the file's name on.
    std::string fault_of(const std::string& file, const Overrides& more = {}) const {
        const std::string message = refusal("", with_image(file, more));
        const std::string key = "--set memory.image: ";
        EXPECT_THAT(message, StartsWith(key));
        return message.substr(std::min(key.size(), message.size()));
    }

    static std::string edited(std::string text, const std::string& old, const std::string& fresh) {
        return text.replace(text.find(old), old.size(), fresh);
    }
};

TEST_F(MemoryImage, EveryTextFormatLoadsHoweverItWasSaved) {
    for (const auto& text : {program_hex, program_srec, program_bytes_vmem, program_words_vmem}) {
        for (const auto& [way, bytes] : ways_to_save(text)) {
            EXPECT_EQ(contents(bytes), program_contents) << way << " of\n" << text;
        }
    }
}

TEST_F(MemoryImage, AnElfFileOfAnyWidthAndByteOrderGoesToItsLoadAddresses) {
    for (const bool wide : {false, true}) {
        for (const bool big_endian : {false, true}) {
            const std::string file = program_elf(wide, big_endian);
            EXPECT_EQ(contents(file), program_contents);
            EXPECT_EQ(contents(gzipped(file)), program_contents);
            for (std::size_t length = SELFMAG; length < file.size(); ++length) {
                EXPECT_THAT(fault_of(file.substr(0, length)), HasSubstr("cut off"));
            }
        }
    }
}

TEST_F(MemoryImage, WhatObjcopyWritesComesBackAsItWas) {
    std::string data;
    for (unsigned i = 0; i < 70'001; ++i) data += static_cast<char>(i * i >> 5);
    const std::string source = folder.write("data.bin", data);
    const std::string converted = (folder.path() / "converted").string();
    // Below 1 MiB, Intel HEX has 8086 segments; the addresses also decide between S1, S2 and S3.
    for (const char* base : {"0", "0xfff0", "0xffff0", "0x8000fff0"}) {
        for (const char* format : {"ihex", "srec", "verilog"}) {
            ASSERT_EQ(run_program({"objcopy", "-I", "binary", "-O", format, "--change-addresses",
                                   base, source, converted})
                          .status,
                      0);
            EXPECT_TRUE(contents(contents_of(converted),
                                 {concat("memory.base_address=", base), "memory.size=128 KiB"}) ==
                        (Contents{{0, data}}))
                << format << " at " << base;
        }
    }
}

TEST_F(MemoryImage, OtherToolsHabitsAreTaken) {
    EXPECT_EQ(contents(edited(program_srec, "S70500000000FA", "S5030002FA")), program_contents);
    EXPECT_EQ(contents(edited(program_hex, ":00", ":03010000A1A2A316\n:0400000520000000D7\n:00")),
              program_contents);
    EXPECT_EQ(contents("; 20240101\n" + program_hex + "\x1a"), program_contents);
    EXPECT_EQ(contents("/* two\nlines */ 0403_0201// first\n08070605/**/@8000040 a3a2a1\n"),
              program_contents);
    EXPECT_EQ(contents(":020000021000EC\n:02FFFF0041427D\n:00000001FF\n",
                       {"memory.base_address=0x10000"}),
              (Contents{{0, "B"}, {0xffff, "A"}}));
}

TEST_F(MemoryImage, DamageIsRefusedAtItsLine) {
    const std::vector<std::pair<std::string, std::string>> cases{
        {edited(program_hex, "A316", "A317"),
         ":3: the checksum is 17, and the record's bytes need 16"},
        {edited(program_hex, "A2A316", "A2"), ":3: the record is cut off"},
        {edited(program_hex, "A316", "A31"), ":3: it has an odd number of digits"},
        {edited(program_hex, "A316", "A31600"), ":3: the record is too long"},
        {edited(program_hex, "0000042", "O000042"), ":1: \"O\" is no hexadecimal digit"},
        {edited(program_hex, "A1A2", std::string(4, '\0')), ":3: "},
        {edited(program_hex, ":00000001FF\n", ""), ":3: the file is cut off: it has no end record"},
        {edited(program_hex, ":00000001FF", ":00000006FA"), ":4: no record has type 06"},
        {edited(program_hex, ":020000042000DA", ":0100000420DB"), ":1: no record has type 04"},
        {edited(program_hex, ":03010000A1A2A316", ":0100070009EF"), ":3: it overlaps"},
        {edited(program_hex, ":03", ";03"), ":3: the line is no record"},
        {program_hex + program_hex, ":5: a record follows the end record"},
        {"Flight build 7\n" + program_hex, ":1: the line is no record"},
        {":00000001FF\n", ": the file holds no data"},
        {edited(program_srec, "A3F0", "A4F0"), ":3: the checksum is F0"},
        {edited(program_srec, "S70500000000FA\n", ""), ":3: the file is cut off"},
        {edited(program_srec, "S70500000000FA", "S5030003F9"), ":4: it counts 3 data records"},
        {edited(program_srec, "S70500000000FA", "S4030000FC"), ":4: no record has the type"},
        {edited(program_srec, "S70500000000FA", "S7030000FC"), ":4: the record has no whole"},
        {edited(program_words_vmem, "08070605", "0807xx05"), ":2: \"0807xx05\" is no hexadecimal"},
        {edited(program_words_vmem, "04030201", "0201"), ":2: \"0201\" has fewer digits"},
        {edited(program_words_vmem, "A3A2A1", "A3A2A"), ":4: \"A3A2A\" has fewer digits"},
        {edited(program_words_vmem, "A3A2A1", "/* never closed"), ":4: \"/*\" is no hexadecimal"},
        {"@8000000 04030201 0807", ":1: \"0807\" has fewer digits"},
        {"PK\3\4" + program_hex, ": this is an archive"},
        {"!<arch>\n" + program_hex, ": this is an archive"},
        {"\x04\x22\x4d\x18" + program_hex, ": this is an archive, or is packed otherwise"},
        {"@0 7f04030201 3c08070605\n", ":1: \"7f04030201\" has 10 digits"},
        {"@ffffffffffffffff 0102\n", ":1: its address passes 64 bits"},
    };
    for (const auto& [file, message] : cases) {
        EXPECT_THAT(fault_of(file), StartsWith("image" + message));
    }
    const std::string packed = gzipped(program_hex);
    EXPECT_THAT(fault_of(packed.substr(0, packed.size() - 6)), HasSubstr("cut off"));
}

TEST_F(MemoryImage, NoChangedByteOfARecordFileGoesUnnoticed) {
    Random random(1, Stream::test_vectors);
    for (int round = 0; round < 1000; ++round) {
        std::string file = round % 2 == 0 ? program_hex : program_srec;
        // An S-record's type is outside its checksum.
        const std::size_t at = random.below(file.size());
        if (at > 0 && file[at - 1] == 'S') continue;
        file[at] = static_cast<char>(' ' + random.below(95));
        try {
            EXPECT_EQ(contents(file), program_contents) << file;
        } catch (const InputError& error) {
            EXPECT_THAT(error.place(), HasSubstr("image:")) << error.what();
        }
    }
}

TEST_F(MemoryImage, DataOutsideTheMemoryGetsTheSettingsThatWouldHoldIt) {
    EXPECT_EQ(fault_of(program_hex, {"memory.base_address=0"}),
              "image:2: it lies outside the memory, 0x0 to 0xffff: the image has data from "
              "0x20000000 to 0x20000102; set memory.base_address = 0x20000000");
    EXPECT_THAT(fault_of(program_srec, {"memory.size=256"}),
                testing::AllOf(StartsWith("image:3: "), HasSubstr("size = \"1 KiB\"")));
    EXPECT_THAT(fault_of(program_elf(true, false), {"memory.base_address=0x20000004"}),
                StartsWith("image: segment 0: it lies outside"));
    EXPECT_EQ(contents(program_hex, {"memory.size=260"}), program_contents);
}

TEST_F(MemoryImage, RawDataStaysRaw) {
    for (const std::string& file :
         {std::string(), std::string(5000, 'a'), std::string(":\x10\0\x01", 4), std::string("S0S"),
          std::string("@\x80\x81\x82"), std::string("\x13\0\0\0\n", 5) + program_hex}) {
        EXPECT_EQ(raw_bytes(file), file);
        EXPECT_THAT(experiment("", with_image(file, {})).warnings, IsEmpty());
    }
    EXPECT_EQ(raw_bytes(gzipped("\x01\x02")), "\x01\x02");
    EXPECT_THAT(fault_of(gzipped(std::string(65537, '\x01'))), HasSubstr("does not fit"));
}

TEST_F(MemoryImage, TheFormatCanBeGiven) {
    for (const std::string& file : {program_hex, program_elf(false, false), gzipped("ab")}) {
        EXPECT_EQ(raw_bytes(file, {"memory.image_format=binary"}), file);
    }
    EXPECT_EQ(contents("64636261", {"memory.image_format=vmem"}), (Contents{{0, "abcd"}}));
    EXPECT_THAT(fault_of(program_hex, {"memory.image_format=srec"}), HasSubstr("is no record"));
    EXPECT_THAT(fault_of(program_hex, {"memory.image_format=elf"}), HasSubstr("not an ELF"));
    EXPECT_THAT(refusal("", {"memory.image_format=hex"}), HasSubstr("did you mean \"ihex\""));
}

TEST_F(MemoryImage, TextInNoKnownFormatGetsAWarning) {
    const std::string coe = "memory_initialization_radix=16;\nmemory_initialization_vector=1;\n";
    EXPECT_THAT(experiment("", with_image(coe, {})).warnings,
                ElementsAre(HasSubstr("its own bytes are loaded")));
    EXPECT_THAT(experiment("", with_image(coe, {"memory.image_format=binary"})).warnings,
                IsEmpty());
    EXPECT_THAT(experiment("", {"memory.image=" + folder.write("empty.hex", "")}).warnings,
                ElementsAre(HasSubstr("its own bytes are loaded")));
}

}  // namespace
}  // namespace mbusim::test
