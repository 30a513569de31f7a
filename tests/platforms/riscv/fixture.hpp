#pragma once

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <stdexcept>
#include <string>
#include <vector>

#include "harness/files.hpp"
#include "harness/program.hpp"

namespace mbusim::test {

using nlohmann::json;
using testing::HasSubstr;
using Words = std::vector<std::string>;

inline Words operator+(Words first, const Words& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

/// Builds firmware as docs/riscv.md tells a user to, and runs the real program on it.
class WithFirmware : public testing::Test {
protected:
    static std::string shipped(const std::string& name) { return build_path("firmware/" + name); }
    static std::string shipped_config() { return source_path("configs/riscv.toml"); }

    /// With the start-up code and the C library.
    std::string from_c(const std::string& source, const Words& options = {}) const {
        const std::string includes =
            "#include <stdio.h>\n#include <stdlib.h>\n#include <mbusim.h>\n";
        // The linker's script must come after the symbols that it asks for.
        return compile(options + Words{"-O2", "--specs=picolibc.specs", "--crt0=hosted",
                                       "-T" + shipped("mbusim.ld"), shipped("mbusim_start.S"),
                                       shipped("mbusim_libc.c"),
                                       folder_.write("main.c", includes + source)});
    }

    /// For from_c(): code and constants in the lower half of the SRAM, and data in the upper.
    static Words all_in_sram() {
        return {"-Wl,--defsym=__flash=0x20000000,--defsym=__flash_size=32K",
                "-Wl,--defsym=__ram=0x20008000,--defsym=__ram_size=32K"};
    }

    /// With nothing else but five instructions before the source, which leave the SRAM's address in
    /// s0, the ECC registers' in s1 and the host's in s2, and `exit REGISTER` to end the run.
    std::string from_assembly(const std::string& source,
                              const std::string& text_address = "0x10000000") const {
        const std::string prelude = R"(
            #include <mbusim_map.h>
            #include <mbusim_registers.h>
            .option norvc
            .option norelax
            .macro exit status; sw \status, MBUSIM_HOST_EXIT(s2); .endm
            .globl _start
            _start: li s0, MBUSIM_SRAM_BASE; li s1, MBUSIM_ECC_BASE; li s2, MBUSIM_HOST_BASE
                    li sp, MBUSIM_SRAM_BASE + 0x1000; nop
        )";
        return compile({"-nostdlib", "-Ttext=" + text_address, "-Tdata=0x20000100",
                        folder_.write("main.S", prelude + source + "\n")});
    }

    static ProgramResult mbusim_riscv(const Words& arguments) {
        return run_program(Words{build_path("mbusim-riscv")} + arguments);
    }

    /// Each of `settings` is a --set.
    static json run(const std::string& elf, const Words& settings = {}, const Words& more = {}) {
        Words arguments = Words{"run", elf, "--json"} + more;
        for (const std::string& setting : settings) arguments = arguments + Words{"--set", setting};
        const ProgramResult result = mbusim_riscv(arguments);
        if (result.out.empty()) throw std::runtime_error(result.err);
        json document = json::parse(result.out);
        EXPECT_EQ(result.status, document["outcome"] == "right" ? 0 : 1);
        return document;
    }

    static json campaign(const Words& arguments) {
        const ProgramResult result = mbusim_riscv(Words{"campaign", "--json"} + arguments);
        if (result.status != 0) throw std::runtime_error(result.err);
        return json::parse(result.out)["rows"];
    }

    /// The message with which the program refuses its input.
    static std::string refusal(const Words& arguments) {
        const ProgramResult result = mbusim_riscv(arguments);
        EXPECT_EQ(result.status, 2);
        EXPECT_EQ(result.out, "");
        return result.err;
    }

    std::string compile(const Words& options) const {
        std::string elf = folder_.path() / "firmware.elf";
        const ProgramResult result =
            run_program(Words{MBUSIM_RISCV_GCC, "-march=rv32imac", "-misa-spec=2.2", "-mabi=ilp32",
                              "-I" + shipped(""), "-o", elf} +
                        options);
        if (result.status != 0) throw std::runtime_error(result.err);
        return elf;
    }

    /// A --set for these rows of chosen upsets.
    std::string upsets(const std::string& rows) const {
        return "faults.script=" + folder_.write("upsets.csv", "cycle,address,cells\n" + rows);
    }

    ScratchFolder folder_;
};

inline std::string ending_of(const json& run) {
    return run["ending"];
}

}  // namespace mbusim::test
