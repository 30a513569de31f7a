#include "fixture.hpp"

namespace mbusim::test {
namespace {

class RiscvCore : public WithFirmware {};

constexpr unsigned after_prelude = 0x10000014;

TEST_F(RiscvCore, AnInstructionTakesACycleAndAnAccessTheMemorysLatencyMore) {
    const json result = run(from_assembly("sw s1, 0(s0); lw t0, 0(s0); sb t0, 1(s0); exit zero"),
                            {"memory.read_cycles=2", "memory.write_cycles=3", "ecc.encode_cycles=5",
                             "ecc.decode_cycles=7"});
    EXPECT_EQ(result["instructions"], 9);
    EXPECT_EQ(result["cycles"], 9 + (5 + 3) + (2 + 7) + (2 + 7 + 5 + 3) + 1);
    EXPECT_EQ(result["reads"], 1);
    EXPECT_EQ(result["writes"], 2);
}

TEST_F(RiscvCore, CountersFollowSimulatedTime) {
    const Words slow{"memory.read_cycles=10", "ecc.decode_cycles=0"};
    const auto across_a_load = [&](const std::string& counter) {
        return run(from_assembly("csrr t0, " + counter + "; lw t2, 0(s0); csrr t1, " + counter +
                                 "; sub t0, t1, t0; exit t0"),
                   slow)["exit_status"];
    };
    EXPECT_EQ(across_a_load("mcycle"), 12);
    EXPECT_EQ(across_a_load("minstret"), 2);
    EXPECT_EQ(run(from_assembly("csrwi mcycle, 9; csrr t0, cycle; exit t0"))["exit_status"], 9);
}

TEST_F(RiscvCore, LoadsExtendTheirSignAndAtomicsReachTheSram) {
    const json result = run(from_assembly(R"(
        la s3, value; lb t0, 0(s3); lhu t1, 0(s3); add t0, t0, t1
        li t1, 5; amoadd.w zero, t1, (s3); fence; fence.i
        lr.w t1, (s3); addi t1, t1, 1; sc.w t2, t1, (s3)
        lw t1, 0(s3); add t0, t0, t1; add t0, t0, t2; exit t0
        .data; value: .word 0x180f0)"));
    EXPECT_EQ(result["exit_status"], -0x10 + 0x80f0 + 0x180f6);
}

TEST_F(RiscvCore, EachExceptionHasItsCauseValueAndExplanation) {
    struct Case {
        const char* instruction;
        unsigned mcause;
        unsigned mtval;
        const char* explanation;
    };
    for (const Case& one : {
             Case{".word 0x00002007", 2, 0x2007, "illegal instruction"},  // flw
             Case{".half 0, 0", 2, 0, "illegal instruction"},
             Case{"csrr t0, satp", 2, 0x180022f3, "illegal instruction"},
             Case{"csrw cycle, t0", 2, 0xc0029073, "illegal instruction"},
             Case{"ebreak", 3, after_prelude, "no debugger"},
             Case{"lw t0, 2(s0)", 4, 0x20000002, "misaligned load"},
             Case{"lw t0, 0(zero)", 5, 0, "nothing is mapped"},
             Case{"lw t0, -4(zero)", 5, 0xfffffffc, "nothing is mapped"},
             Case{"sh t0, 1(s0)", 6, 0x20000001, "misaligned store"},
             Case{"amoor.w t0, t0, (zero)", 7, 0, "nothing is mapped"},
             Case{"ecall", 11, 0, "no operating system"},
             Case{"lw t0, 0x10(s1)", 5, 0x40000010, "no ECC register is there"},
             Case{"lb t0, 1(s1)", 5, 0x40000001, "STATUS takes 32-bit accesses only"},
             Case{"sw t0, 0x1c0(s1)", 7, 0x400001c0, "CORRECTED_ADDRESS is read-only"},
             Case{"lw t0, 8(s2)", 5, 0x40001008, "write-only"},
             Case{"sb t0, 8(s2)", 7, 0x40001008, "32-bit accesses only"},
         }) {
        SCOPED_TRACE(one.instruction);
        const json result = run(from_assembly(one.instruction));
        EXPECT_EQ(result["outcome"], "trapped");
        EXPECT_EQ(result["trap"],
                  (json{{"mcause", one.mcause}, {"mepc", after_prelude}, {"mtval", one.mtval}}));
        EXPECT_EQ(result["instructions"], 5);
        EXPECT_THAT(ending_of(result), HasSubstr(one.explanation));
    }
}

TEST_F(RiscvCore, AMisalignedAtomicTrapsAndChangesNothing) {
    const std::pair<const char*, unsigned> causes[] = {{"lr.w a0, (a1)", 4},
                                                       {"sc.w a0, a1, (a1)", 6},
                                                       {"amoswap.w a0, a1, (a1)", 6},
                                                       {"amomaxu.w a0, a1, (a1)", 6}};
    for (const auto& [instruction, mcause] : causes) {
        SCOPED_TRACE(instruction);
        const std::string source = std::string("addi a1, s0, 2; ") + instruction;
        const json result = run(from_assembly(source));
        EXPECT_EQ(result["trap"],
                  (json{{"mcause", mcause}, {"mepc", after_prelude + 4}, {"mtval", 0x20000002}}));
        EXPECT_EQ(result["instructions"], 6);
        EXPECT_EQ(result["reads"], 0);
        EXPECT_EQ(result["writes"], 0);
        const json handled = run(from_assembly("la t0, 1f; csrw mtvec, t0; li a0, 77; " + source +
                                               "; exit zero; 1: exit a0"));
        EXPECT_EQ(handled["exit_status"], 77);
    }
    // amoadd.d, which RV32 lacks, is illegal wherever it points.
    EXPECT_EQ(run(from_assembly("addi a1, s0, 2; .word 0x00b5b52f"))["trap"]["mcause"], 2);
}

TEST_F(RiscvCore, TheRomIsReadOnlyAndRegistersHoldNoCode) {
    EXPECT_THAT(ending_of(run(from_assembly("la t0, _start; sw t0, 0(t0)"))),
                HasSubstr("the ROM is read-only"));
    const json result = run(from_assembly("jalr s1"));
    EXPECT_EQ(result["trap"], (json{{"mcause", 1}, {"mepc", 0x40000000}, {"mtval", 0x40000000}}));
    EXPECT_THAT(ending_of(result), HasSubstr("with ra 0x10000018"));
}

TEST_F(RiscvCore, TheRomCanMove) {
    for (const std::string base : {"0", "0x80000000", "0xffffe000"}) {
        const std::string elf = from_assembly("lw t0, 1f; exit t0; 1: .word 7", base);
        EXPECT_EQ(run(elf, {}, {"--rom-base", base, "--rom-size", "8KiB"})["exit_status"], 7);
        EXPECT_THAT(refusal({"run", elf}), HasSubstr("--rom-base"));
    }
    // mtvec is 0 at reset, but names no handler.
    EXPECT_EQ(run(from_assembly("ecall", "0"), {}, {"--rom-base", "0"})["trap"]["mcause"], 11);
}

TEST_F(RiscvCore, AFaultingInstructionChangesNothingAndLaterOnesRunOnce) {
    const json result = run(from_assembly(R"(
        la t0, skip; csrw mtvec, t0; li a0, 1; sw a0, 0(s0); li a1, -1; la a2, _start
        lw a0, 0(zero);  addi a0, a0, 2
        lw a0, 1(s0);    addi a0, a0, 4
        lw a0, 1(a2);    addi a0, a0, 8
        sw a1, 1(s0);    addi a0, a0, 16
        sw a1, 0(a2);    addi a0, a0, 32
        amoadd.w a0, a1, (a2)
        lw t0, 0(s0); add a0, a0, t0; exit a0
        skip: addi a0, a0, 100; csrr t0, mepc; addi t0, t0, 4; csrw mepc, t0; mret)"));
    EXPECT_EQ(result["exit_status"], 6 * 100 + 63 + 1);
}

TEST_F(RiscvCore, TheInterruptComesRightAfterTheLoadThatFoundTheError) {
    const json result = run(from_assembly(R"(
        la t0, handler; csrw mtvec, t0; li t0, 0x800; csrs mie, t0; csrsi mstatus, 8
        li t0, 2; sw t0, MBUSIM_REG_INTERRUPT_ENABLE(s1); sw t0, MBUSIM_REG_INJECT_DATA(s1)
        li t0, 40; sw t0, 0(s0); lw a0, 0(s0); addi a0, a0, 1; exit zero
        handler: csrr t0, mcause; sw t0, MBUSIM_HOST_TALLY(s2); exit a0)"));
    EXPECT_EQ(result["exit_status"], 40);
    EXPECT_EQ(result["tally"], 0x8000000b);
    EXPECT_EQ(result["interrupts"], 1);
}

TEST_F(RiscvCore, WfiSleepsUntilTheScrubberFindsAnError) {
    const std::string elf = from_assembly(R"(
        li t0, 0x800; csrs mie, t0; li t0, 2; sw t0, MBUSIM_REG_INTERRUPT_ENABLE(s1)
        wfi; lw t0, MBUSIM_REG_CORRECTED_ADDRESS(s1); exit t0)");
    const json result = run(elf, {"scrub.period=1ms", upsets("600000,32768,D1\n")});
    EXPECT_EQ(result["exit_status"], 0x20008000);
    EXPECT_NEAR(result["cycles"].get<double>(), 750000, 50);  // half way through the second pass
    EXPECT_EQ(result["instructions"], 13);
}

TEST_F(RiscvCore, WaitingForWhatCannotComeIsAHangAtOnce) {
    for (const char* source : {"wfi", "j ."}) {
        const json result = run(from_assembly(source));
        EXPECT_EQ(result["outcome"], "hung");
        EXPECT_EQ(result["cycles"], 5);
    }
}

TEST_F(RiscvCore, OtherHangsEndWithTheirCycles) {
    for (const char* source : {"1: nop; j 1b", "li t0, 0x800; csrs mie, t0; wfi",
                               "la t0, 1f; csrw mtvec, t0; ecall; 1: mret"}) {
        const json result = run(from_assembly(source), {}, {"--max-cycles", "5000"});
        EXPECT_EQ(result["outcome"], "hung");
        EXPECT_EQ(result["cycles"], 5000);
        EXPECT_THAT(ending_of(result), HasSubstr("--max-cycles"));
    }
}

TEST_F(RiscvCore, AnExceptionWhoseHandlerNeverReturnsIsATrap) {
    const std::string ticking = R"(
        li t1, MBUSIM_CLINT_BASE + MBUSIM_CLINT_MTIMECMP; sw zero, 0(t1); sw zero, 4(t1)
        la t0, 4f; csrw mtvec, t0; li t0, 0x80; csrs mie, t0; csrsi mstatus, 8; j .
        4: lw t0, 0(t1); addi t0, t0, 200; sw t0, 0(t1); mret)";
    for (const std::string& spin :
         Words{"j .", "wfi", "2: nop; j 2b", "li t0, 8; csrs mie, t0; wfi", ticking}) {
        SCOPED_TRACE(spin);
        const json result =
            run(from_assembly("la t0, 1f; csrw mtvec, t0; lw t0, 4(zero); 1: " + spin), {},
                {"--max-cycles", "5000"});
        EXPECT_EQ(result["outcome"], "trapped");
        EXPECT_EQ(result["trap"],
                  (json{{"mcause", 5}, {"mepc", after_prelude + 12}, {"mtval", 4}}));
        EXPECT_THAT(ending_of(result), HasSubstr("its handler never returned"));
    }
}

TEST_F(RiscvCore, AHandlerThatHasReturnedBeforeIsNotBlamedForAHang) {
    const std::string start = "la t0, 1f; csrw mtvec, t0; li a0, 3; 2: ";
    for (const char* source : {
             "ecall; 1: addi a0, a0, -1; beqz a0, .; mret",  // a system call that hangs
             "lw t0, 0(zero); 1: li t0, 400; 3: addi t0, t0, -1; bnez t0, 3b; mret",  // a slow one
         }) {
        EXPECT_EQ(run(from_assembly(start + source), {}, {"--max-cycles", "4700"})["outcome"],
                  "hung")
            << source;
    }
}

TEST_F(RiscvCore, FirmwareThatHasRecoveredWithoutMretMayStillHang) {
    for (const char* source : {
             "bnez a0, .; li a0, 1; la t0, 1f; csrw mtvec, t0; lw t0, 0(zero); 1: j _start",
             "la t0, 1f; csrw mtvec, t0; lw t0, 0(zero); 1: la t0, 2f; csrw mtvec, t0; ecall; j .\n"
             "2: csrr t0, mepc; addi t0, t0, 4; csrw mepc, t0; mret",
         }) {
        EXPECT_EQ(run(from_assembly(source))["outcome"], "hung") << source;
    }
    EXPECT_THAT(ending_of(run(from_assembly("la t0, 1f; csrw mtvec, t0; lw t0, 0(zero); 1: mret"),
                              {}, {"--max-cycles", "500"})),
                testing::AllOf(HasSubstr("load access fault"), HasSubstr("it came again")));
}

TEST_F(RiscvCore, TheTimerInterruptsAtItsCycleAndTheSoftwareInterruptAtOnce) {
    const std::string start = R"(
        la t0, 1f; csrw mtvec, t0; li t0, 0x88; csrs mie, t0; csrsi mstatus, 8; j 2f
        1: csrr a0, time; csrr t0, mcause; sw t0, MBUSIM_HOST_TALLY(s2); exit a0
        2: li s3, MBUSIM_CLINT_BASE + MBUSIM_CLINT_MTIMECMP; li s4, MBUSIM_CLINT_BASE + MBUSIM_CLINT_MTIME
        )";
    const std::string at_9000 = "li t0, 9000; sw t0, 0(s3); sw zero, 4(s3); ";
    for (const char* quantum : {"workload.quantum=2ns", "workload.quantum=1ms"}) {
        const json busy = run(from_assembly(start + at_9000 + "j ."), {quantum});
        EXPECT_EQ(busy["exit_status"], 9001);  // the trap takes a cycle
        EXPECT_EQ(busy["tally"], 0x80000007);
    }
    const json asleep = run(from_assembly(start + "li t0, 8000; sw t0, 0(s4); " + at_9000 + "wfi"));
    EXPECT_EQ(asleep["exit_status"], 9002);
    EXPECT_NEAR(asleep["cycles"].get<double>(), 1030, 20);
    EXPECT_EQ(run(from_assembly(
                  start + "li t0, MBUSIM_CLINT_BASE; li t1, 1; sw t1, 0(t0); exit zero"))["tally"],
              0x80000003);
    EXPECT_THAT(ending_of(run(from_assembly("li t0, MBUSIM_CLINT_BASE; lw t0, 4(t0)"))),
                HasSubstr("the CLINT has only"));
}

TEST_F(RiscvCore, GivingUpIsNotBlamedOnATrapThatWasHandled) {
    const json result = run(from_assembly(R"(
        la t0, 1f; csrw mtvec, t0; ecall; sw zero, MBUSIM_HOST_GIVE_UP(s2)
        1: csrr t0, mepc; addi t0, t0, 4; csrw mepc, t0; mret)"));
    EXPECT_EQ(result["outcome"], "trapped");
    EXPECT_EQ(result["trap"], nullptr);
}

}  // namespace
}  // namespace mbusim::test
