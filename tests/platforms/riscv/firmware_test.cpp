#include "fixture.hpp"

namespace mbusim::test {
namespace {

class RiscvFirmware : public WithFirmware {};

TEST_F(RiscvFirmware, TheSelfTestSeesEverySingleAndDoubleErrorOfSecded) {
    const std::string counts =
        "39 of 39 single errors corrected and reported\n"
        "741 of 741 double errors detected and reported\n";
    const json result = run(shipped("self_test.elf"), {"ecc.code=secded-39-32"});
    EXPECT_EQ(result["outcome"], "right");
    EXPECT_EQ(result["output"], counts + "741 loads ended in a bus error\n");
    EXPECT_EQ(result["outcomes"]["corrected"], 39);
    EXPECT_EQ(result["outcomes"]["uncorrectable"], 741);

    const json flagged =
        run(shipped("self_test.elf"), {"ecc.code=secded-39-32", "ecc.on_uncorrectable=flag"});
    EXPECT_EQ(flagged["output"], counts + "0 loads ended in a bus error\n");
}

TEST_F(RiscvFirmware, RunsBehindEveryController) {
    const auto behind = [](const std::string& name) {
        json result =
            run(shipped("compute.elf"),
                {"extends=" + source_path("configs/controllers/" + name + ".toml").string(),
                 "memory.banks=4", "scrub.period=100us", "faults.acceleration=6e9",
                 "faults.source.sizes=[1]"},
                {shipped_config()});
        EXPECT_EQ(result["outcome"], "right") << name;
        EXPECT_GT(result["scrub"]["corrected"], 0) << name;
        return result;
    };
    const json pulp = behind("pulp");
    EXPECT_EQ(pulp["cycles_spent"]["scrubber"], 0);
    EXPECT_LT(pulp["cycles"], behind("cortex-r")["cycles"]);
    EXPECT_LT(pulp["cycles"], behind("opentitan-correcting")["cycles"]);
}

TEST_F(RiscvFirmware, TheSelfTestFailsWithoutProtection) {
    const json result = run(shipped("self_test.elf"), {"ecc.code=none-32-32"});
    EXPECT_EQ(result["outcome"], "wrong");
    EXPECT_THAT(result["output"].get<std::string>(), HasSubstr("0 of 39 single errors"));
}

TEST_F(RiscvFirmware, ClcAKeepsTheResultRightAndTheHandlerCountsTheErrors) {
    const json result =
        run(shipped("compute.elf"), {"faults.acceleration=6e9", "faults.source.sizes=[1,1]"},
            {shipped_config()});
    EXPECT_EQ(result["outcome"], "right");
    EXPECT_EQ(result["output"], run(shipped("compute.elf"))["output"]);
    const int tally = result["tally"];
    EXPECT_GT(tally, 0);
    EXPECT_GE(tally, result["outcomes"]["corrected"]);  // a byte store can find an error too
    EXPECT_LE(tally, result["strikes"].get<int>() * 2);
    EXPECT_THAT(result["log"].get<std::string>(), HasSubstr("the handler counted"));
}

TEST_F(RiscvFirmware, TheHandlerGivesUpOnAnUncorrectableWord) {
    const json result =
        run(shipped("compute.elf"),
            {"ecc.code=secded-39-32", "ecc.on_uncorrectable=flag", "faults.sizes=[0,1]",
             "faults.shape=burst", "memory.interleave=1", "faults.acceleration=1e11"},
            {shipped_config()});
    EXPECT_EQ(result["outcome"], "trapped");
    EXPECT_EQ(result["trap"]["mcause"], 0x8000000b);
}

TEST_F(RiscvFirmware, NoResultDependsOnTheQuantum) {
    const auto with_quantum = [](const std::string& quantum) {
        json result = run(shipped("compute.elf"),
                          {"workload.quantum=" + quantum, "scrub.period=50us",
                           "faults.acceleration=2e11", "faults.sizes=[1]"},
                          {shipped_config()});
        result.erase("config");
        return result;
    };
    const json in_small_steps = with_quantum("6ns");
    EXPECT_GT(in_small_steps["scrub"]["corrected"], 10);
    EXPECT_EQ(in_small_steps, with_quantum("1ms"));
}

TEST_F(RiscvFirmware, StartUpCodeCopesWithUninitialisedCellsInWideWords) {
    const json result = run(shipped("compute.elf"),
                            {"memory.initial=uninitialised", "ecc.code=secded-72-64",
                             "scrub.period=20us", "faults.acceleration=1"},
                            {shipped_config()});
    EXPECT_EQ(result["outcome"], "right");
    EXPECT_EQ(result["interrupts"], 0);
}

TEST_F(RiscvFirmware, StartUpReadsNoWordThatItIsAboutToOverwrite) {
    const auto with_bss = [&](const char* bytes) {
        const std::string source = std::string("volatile char zeros[") + bytes + "];";
        return run(from_c(source + "int main(void) { return zeros[0]; }"),
                   {"ecc.code=secded-72-64", "memory.initial=uninitialised"});
    };
    const json large = with_bss("32000");
    EXPECT_EQ(large["outcome"], "right");
    EXPECT_EQ(large["read_modify_writes"], with_bss("8")["read_modify_writes"]);
}

TEST_F(RiscvFirmware, MemsetAndMemcpyAreRightAndOverwriteAnUncorrectableWord) {
    const json result = run(from_c(R"(
        #include <string.h>
        volatile uint32_t words[8], others[8];
        int main(void) {
            char *to = (char*)words, *from = (char*)others;
            MBUSIM_ECC(INJECT_DATA) = 3; words[1] = 0; memset(to + 1, 0, 30);
            MBUSIM_ECC(INJECT_DATA) = 3; words[1] = 0; memcpy(to + 1, from + 1, 30);
            for (int i = 0; i < 32; ++i) from[i] = 100 + i;
            for (int start = 0; start < 5; ++start) for (int source = 0; source < 5; ++source)
            for (int length = 0; length < 20; ++length) {
                if (memset(to, 0x1f3, 32) != to || memset(to + start, 7, length) != to + start) return 1;
                for (int i = 0; i < 32; ++i)
                    if (to[i] != (i >= start && i < start + length ? 7 : 0xf3)) return 2;
                if (memcpy(to + start, from + source, length) != to + start) return 3;
                for (int i = 0; i < 32; ++i)
                    if (to[i] != (i >= start && i < start + length ? 100 + source + i - start : 0xf3)) return 4;
            }
        })",
                                   {"-fno-builtin"}),
                            {"ecc.code=secded-39-32"});
    EXPECT_EQ(result["exit_status"], 0) << ending_of(result);
}

TEST_F(RiscvFirmware, AHandlerThatSpinsIsReportedWithItsException) {
    const json result = run(from_c(R"(
        __attribute__((naked, aligned(4))) void handler(void) { __asm__("1: j 1b"); }
        int main(void) { MBUSIM_CSR_WRITE(mtvec, handler); return *(volatile int*)0x70000000; })"));
    EXPECT_EQ(result["outcome"], "trapped");
    EXPECT_EQ(result["trap"]["mcause"], 5);
    EXPECT_EQ(result["trap"]["mtval"], 0x70000000);
}

TEST_F(RiscvFirmware, SemihostingGivesAConsoleAClockAndAnExitButNoFiles) {
    const auto semihosted = [&](const std::string& body) {
        const std::string source = R"(
            #include <fcntl.h>
            #include <mbusim.h>
            #include <semihost.h>
            #include <stdio.h>
            #include <unistd.h>
            int main(void) {)" + body +
                                   "}";
        return run(compile({"-O2", "--specs=picolibc.specs", "--oslib=semihost", "--crt0=semihost",
                            folder_.write("main.c", source)}),
                   {"ecc.code=secded-39-32"});
    };
    const json result = semihosted(R"(
        printf("%d %d %d\n", open("main.c", O_RDONLY), sys_semihost_system("true"), (int)sys_semihost_tickfreq());
        sys_semihost_write0("zero ");
        sys_semihost_write(sys_semihost_open(":tt", 4), "out", 3);
        sys_semihost_write(sys_semihost_open(":tt", 8), "log", 3);
        return sys_semihost_elapsed() - MBUSIM_CSR_READ(mcycle) / 500 + 1 <= 1 ? 42 : 1;)");
    EXPECT_EQ(result["output"], "-1 -1 1000000\nzero out");
    EXPECT_EQ(result["log"], "log");
    EXPECT_EQ(result["outcome"], "wrong");
    EXPECT_EQ(result["exit_status"], 42);
    EXPECT_EQ(semihosted("return 0;")["outcome"], "right");

    // The C library's handler prints the registers, and exits with 1.
    const json struck = semihosted(R"(
        static volatile uint32_t text;
        MBUSIM_ECC(INJECT_DATA) = 3; text = 'x'; sys_semihost_write0((char*)&text);)");
    EXPECT_EQ(struck["outcome"], "trapped");
    EXPECT_THAT(ending_of(struck), HasSubstr("uncorrectable"));
}

TEST_F(RiscvFirmware, TheAmdProfileHasItsDriversCheckBitsAndCounter) {
    const Words amd{"extends=" + source_path("configs/controllers/amd.toml").string()};
    EXPECT_EQ(run(shipped("self_test.elf"), amd)["outcome"], "right");
    // Bit 31 is the first of a Hamming code: the two first check bits, and the overall parity.
    const json result = run(from_assembly(R"(
        li t0, 1; sw t0, MBUSIM_REG_INJECT_DATA(s1); li t0, 0x80000000; sw t0, 0(s0); lw t0, 0(s0)
        lw t0, MBUSIM_REG_CORRECTED_CHECK(s1); sw t0, MBUSIM_HOST_TALLY(s2)
        li t0, -1; sw t0, MBUSIM_REG_CORRECTED_COUNT(s1); lw t0, MBUSIM_REG_CORRECTED_COUNT(s1); exit t0)"),
                            amd);
    EXPECT_EQ(result["tally"], 0b1100001);
    EXPECT_EQ(result["exit_status"], 1023);
}

TEST_F(RiscvFirmware, AUsersProgramHasTheCLibraryAndCanMoveTheSram) {
    const std::string elf = from_c(R"(
        int main(void) {
            double* half = malloc(sizeof *half);
            *(volatile double*)half = 0.5;
            printf("%.2f in %x\n", *(volatile double*)half * 3, (unsigned)half >> 16);
            fputs("\xff", stderr);
            return 3;
        })",
                                   {"-Wl,--defsym=__ram=0x80000000"});
    const json result = run(elf, {"memory.base_address=0x80000000"});
    EXPECT_EQ(result["outcome"], "wrong");
    EXPECT_EQ(result["exit_status"], 3);
    EXPECT_EQ(result["output"], "1.50 in 8000\n");
    EXPECT_EQ(result["log_bytes"], 1);
    EXPECT_THAT(refusal({"run", elf}), HasSubstr("memory.base_address"));
}

TEST_F(RiscvFirmware, AStackOverflowIsNamedEvenIfTheHandlerNeedsTheStack) {
    const std::string overflow = R"(
        int depth(int n) { volatile int frame[40]; frame[0] = n; return depth(n + 1) + frame[0]; }
        int main(void) { return depth(0); })";
    EXPECT_THAT(ending_of(run(from_c(overflow))), HasSubstr("the stack has overflowed"));
    const json result = run(from_c(overflow + "void mbusim_on_exception(void) { puts(\"!\"); }"));
    EXPECT_EQ(result["outcome"], "trapped");
    EXPECT_THAT(ending_of(result), HasSubstr("the stack has overflowed"));
    EXPECT_THAT(ending_of(result), HasSubstr("the trap handler itself faults"));
}

TEST_F(RiscvFirmware, BadInputIsRefusedWithItsPlace) {
    const std::string elf = shipped("compute.elf");
    EXPECT_THAT(refusal({"run", source_path("README.md")}),
                HasSubstr("README.md: this is not an ELF"));
    EXPECT_THAT(refusal({"run", shipped("missing.elf")}), HasSubstr("missing.elf"));
    EXPECT_THAT(refusal({"run", build_path("mbusim-riscv")}), HasSubstr("not RISC-V"));
    EXPECT_THAT(refusal({"run", elf, "--set", "memory.size=8KiB"}), HasSubstr("at least 16384"));
    EXPECT_THAT(refusal({"run", elf, "--set", "memory.base_address=0x40000000"}),
                HasSubstr("covers the registers"));
    EXPECT_THAT(refusal({"run", elf, "--max-cycles", "0"}), HasSubstr("--max-cycles"));
    EXPECT_THAT(refusal({"campaign", elf, "--codes", "clc-a-65-23"}), HasSubstr("clc-a-65-32"));
}

TEST_F(RiscvFirmware, EndingsNameTheInterruptThatCameOrDidNot) {
    const std::string enable = R"(volatile uint32_t word;
        int main(void) {
            MBUSIM_ECC(INTERRUPT_ENABLE) = MBUSIM_STATUS_CORRECTED;
            MBUSIM_CSR_SET(mie, MBUSIM_ECC_INTERRUPT);
            MBUSIM_CSR_SET(mstatus, MBUSIM_MSTATUS_MIE);)";
    EXPECT_THAT(
        ending_of(run(from_c(enable + "MBUSIM_ECC(INJECT_DATA) = 1; word = 0; return word; }"))),
        HasSubstr("after a corrected error at 0x2000"));
    EXPECT_THAT(ending_of(run(from_c(enable + R"(__asm__("wfi"); })"))), HasSubstr("wfi waited"));
    EXPECT_THAT(refusal({"run", shipped_config(), shipped("compute.elf")}),
                HasSubstr("ELF file first"));
}

}  // namespace
}  // namespace mbusim::test
