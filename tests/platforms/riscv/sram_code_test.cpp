// Instructions that are fetched from the protected SRAM.
#include "fixture.hpp"

namespace mbusim::test {
namespace {

class RiscvSramCode : public WithFirmware {
protected:
    /// The source starts at byte 0x2014 of the SRAM.
    std::string in_sram(const std::string& source) const {
        return from_assembly(source, "0x20002000");
    }
};

TEST_F(RiscvSramCode, EachWordOfCodeIsOneReadWithItsLatency) {
    const Words slow{"memory.read_cycles=2", "ecc.decode_cycles=7"};
    const json plain = run(in_sram("exit zero"), slow);
    EXPECT_EQ(plain["fetches"], 6);
    EXPECT_EQ(plain["reads"], 6);
    EXPECT_EQ(plain["cycles"], 6 + 6 * 9 + 1);
    // The second and the last instruction each lie across two words.
    const json compressed =
        run(in_sram(".option rvc; c.li a0, 1; addi a0, a0, 99; c.nop; c.nop; exit a0"), slow);
    EXPECT_EQ(compressed["exit_status"], 100);
    EXPECT_EQ(compressed["fetches"], 5 + 4);
    // A loop within one word reads it again after each jump.
    const json loop =
        run(in_sram("li a0, 10; .option rvc; 1: c.addi a0, -1; c.bnez a0, 1b; exit a0"));
    EXPECT_EQ(loop["fetches"], 5 + 1 + 10 + 1);
}

TEST_F(RiscvSramCode, AFlippedInstructionIsCorrectedWithItsLatencyOrElseChangesTheProgram) {
    const std::string elf = in_sram("li a0, 0; exit a0");
    const Words secded{"ecc.code=secded-39-32", "ecc.decode_cycles=1", "ecc.write_back=false",
                       "controller.correction=on-error", "controller.retry_cycles=9"};
    const json clean = run(elf, secded);
    const std::string flip = upsets("0,0x2014,D22\n");  // a bit of the immediate
    const json corrected = run(elf, secded + Words{flip});
    EXPECT_EQ(corrected["outcome"], "right");
    EXPECT_EQ(corrected["outcomes"]["corrected"], 1);
    EXPECT_EQ(corrected["cycles"], clean["cycles"].get<int>() + 1 + 9);

    const json unprotected = run(elf, {"ecc.code=none-32-32", flip});
    EXPECT_EQ(unprotected["exit_status"], 4);
    EXPECT_EQ(unprotected["outcomes"]["silent"], 1);

    const json fatal = run(elf, secded + Words{upsets("0,0x2014,D22 D23\n")});
    EXPECT_EQ(fatal["trap"], (json{{"mcause", 1}, {"mepc", 0x20002014}, {"mtval", 0x20002014}}));
    EXPECT_THAT(ending_of(fatal), HasSubstr("uncorrectable"));
}

TEST_F(RiscvSramCode, AFlipActsOnALoopThatHasRunBeforeForJustAsLongAsItLasts) {
    // A round takes six cycles, and adds 1, or 3 while the flip lasts.
    const json result =
        run(in_sram("li t0, 1000; 1: addi a0, a0, 1; addi t0, t0, -1; bnez t0, 1b; exit a0"),
            {"ecc.code=none-32-32", upsets("600,0x2018,D21\n1800,0x2018,D21\n")});
    EXPECT_EQ(result["exit_status"], 1000 + 2 * 200);
}

TEST_F(RiscvSramCode, CodeThatIsCopiedOrChangedRunsAsItStands) {
    const json result = run(from_assembly(R"(
        lw t0, add_5; sw t0, 0(s0); lw t0, return; sw t0, 4(s0); fence.i; jalr s0
        lw t0, add_70; sw t0, 0(s0); lw t0, 0(s0); fence.i; jalr s0
        sw s0, 0(sp); amoadd.w a1, a0, (sp); sub a1, a1, s0; lb a0, 0(sp); add a0, a0, a1
        lh a1, 2(sp); add a0, a0, a1; exit a0
        add_5: addi a0, a0, 5; add_70: addi a0, a0, 70; return: ret)"));
    EXPECT_EQ(result["exit_status"], 75 + 0x2000);
    EXPECT_EQ(result["fetches"], 4);
}

TEST_F(RiscvSramCode, TrapsStayPrecise) {
    const json result = run(in_sram(R"(
        la t0, skip; csrw mtvec, t0; li a0, 1
        lw a0, 0x40(s0); addi a0, a0, 2
        lw a0, 1(s0);    addi a0, a0, 4
        .word 0x2007;    addi a0, a0, 8; exit a0
        skip: addi a0, a0, 100; csrr t0, mepc; addi t0, t0, 4; csrw mepc, t0; mret)"),
                            {"ecc.code=secded-39-32", upsets("0,0x40,D0 D1\n")});
    EXPECT_EQ(result["exit_status"], 315);
    EXPECT_THAT(ending_of(run(in_sram("la t0, 1f; csrw mtvec, t0; 1: nop; lw t0, 0(zero)"))),
                HasSubstr("the trap handler itself faults"));
    EXPECT_EQ(run(in_sram("li t0, 0x20003000; jr t0"), {"memory.size=12KiB"})["trap"]["mcause"], 1);
}

TEST_F(RiscvSramCode, SettingTheTimeBackRaisesNoInterruptWheneverTheTimerExpires) {
    const std::string elf = in_sram(R"(
        li s3, MBUSIM_CLINT_BASE + MBUSIM_CLINT_MTIMECMP; li s4, MBUSIM_CLINT_BASE + MBUSIM_CLINT_MTIME
        li t0, 100; sw t0, 0(s3); sw zero, 4(s3); sw zero, 0(s4); csrr t0, mip; exit t0)");
    for (unsigned cycles = 3; cycles < 10; ++cycles)
        EXPECT_EQ(run(elf, {"memory.read_cycles=" + std::to_string(cycles)})["exit_status"], 0);
}

TEST_F(RiscvSramCode, AStruckSemihostingCallIsNoBreakpoint) {
    const json result = run(in_sram("slli zero, zero, 31; ebreak; srai zero, zero, 7"),
                            {"ecc.code=secded-39-32", upsets("0,0x201c,D0 D1\n")});
    EXPECT_EQ(result["trap"], (json{{"mcause", 1}, {"mepc", 0x20002018}, {"mtval", 0x2000201c}}));
}

TEST_F(RiscvSramCode, TheStartUpCodeIsCorrectedToo) {
    std::string rows;
    for (unsigned address = 0; address < 2048; address += 4)
        rows += "1000," + std::to_string(address) + ",D8\n";
    const json result = run(from_c("int main(void) { return 0; }", all_in_sram()),
                            {"ecc.code=secded-39-32", upsets(rows)});
    EXPECT_EQ(result["outcome"], "right");
    EXPECT_EQ(result["outcomes"]["silent"], 0);
}

TEST_F(RiscvSramCode, APreemptiveSchedulerEndsRightUnderCorrectableStrikes) {
    const std::string elf =
        from_c(contents_of(source_path("tests/data/firmware/two_tasks.c")), all_in_sram());
    const json clean = run(elf);
    EXPECT_EQ(clean["output"], "sums 200010000 400020000, both were preempted\n");
    const json struck =
        run(elf, {"ecc.code=secded-39-32", "scrub.period=100us", "faults.rate=0.5/bit/s"});
    EXPECT_EQ(struck["outcome"], "right");
    EXPECT_EQ(struck["output"], clean["output"]);
    EXPECT_GT(struck["interrupts"], 100);
    EXPECT_GT(struck["scrub"]["corrected"], 100);
}

}  // namespace
}  // namespace mbusim::test
