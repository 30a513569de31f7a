#include "fixture.hpp"

namespace mbusim::test {
namespace {

class RiscvCampaign : public WithFirmware {};

TEST_F(RiscvCampaign, ClcAEndsRightWhereAnUnprotectedMemoryFails) {
    const json rows = campaign({shipped("compute.elf"), shipped_config(), "--runs", "12", "--codes",
                                "none-32-32,clc-a-65-32", "--set", "faults.sizes=[3,2,1]"});
    const json& none = rows[0];
    const json& clc_a = rows[1];
    EXPECT_EQ(clc_a["right"]["runs"], 12);
    EXPECT_GT(clc_a["mean_of_right_runs"]["tally"], 0);
    EXPECT_LT(none["right"]["runs"], 10);
    EXPECT_GT(clc_a["fault_free_cycles"], none["fault_free_cycles"]);
}

TEST_F(RiscvCampaign, EveryEndingIsCountedAndItsSeedRepeatsIt) {
    // The first of four words that a strike has changed chooses the ending.
    const std::string elf = from_assembly(R"(
        li t0, 500; 1: addi t0, t0, -1; bnez t0, 1b
        lw t0, 0(s0); beqz t0, 1f; ecall
        1: lw t0, 4(s0); beqz t0, 1f; 2: nop; j 2b
        1: lw t0, 8(s0); beqz t0, 1f; li t0, 1; exit t0
        1: lw t0, 12(s0); snez t0, t0; sw t0, MBUSIM_HOST_OUTPUT(s2); exit zero)");
    const std::string config = folder_.write("memory.toml", R"(
        memory = { size = "64 B", initial = "zero" }
        ecc.code = "none-32-32"
        faults.rate = "4000 /bit/s")");
    const json rows = campaign({elf, config, "--runs", "40", "--jobs", "3"});
    EXPECT_EQ(rows, campaign({elf, config, "--runs", "40", "--jobs", "1"}));

    const json& row = rows[0];
    int runs = 0;
    for (const char* outcome : {"right", "trapped", "wrong", "hung"}) {
        ASSERT_GT(row[outcome]["runs"], 0) << outcome;
        runs += row[outcome]["runs"].get<int>();
    }
    EXPECT_EQ(runs, 40);
    EXPECT_GT(row["wrong"]["unnoticed"], 0);
    EXPECT_LT(row["wrong"]["unnoticed"], row["wrong"]["runs"]);
    EXPECT_EQ(row["max_cycles"], 10 * row["fault_free_cycles"].get<int>());
    for (const char* outcome : {"right", "trapped", "hung"}) {
        const json alone = run(elf, {"seed=" + row[outcome]["first_seeds"][0].dump()},
                               {config, "--max-cycles", row["max_cycles"].dump()});
        EXPECT_EQ(alone["outcome"], outcome);
    }
}

TEST_F(RiscvCampaign, FirmwareWithNoOneRightAnswerIsRefused) {
    EXPECT_THAT(refusal({"campaign", from_assembly("ecall")}),
                HasSubstr("fails even without faults: pc 0x10000014: ecall"));
    EXPECT_THAT(refusal({"campaign",
                         from_assembly("lw t0, 0(s0); sw t0, MBUSIM_HOST_OUTPUT(s2); exit zero")}),
                HasSubstr("changes with the seed"));
}

TEST_F(RiscvCampaign, TheTableNamesEachCodeAndWarnsIfNothingStrikes) {
    const ProgramResult result = mbusim_riscv(
        {"campaign", from_assembly("exit zero"), "--runs", "3", "--codes", "secded-39-32"});
    EXPECT_EQ(result.status, 0);
    EXPECT_THAT(result.out, testing::ContainsRegex("secded-39-32 +3 +29.2-100.0 +0 "));
    EXPECT_THAT(result.err, HasSubstr("nothing strikes"));
}

TEST_F(RiscvCampaign, ADecoderWithNoCircuitIsMarked) {
    const std::string elf = from_assembly("exit zero");
    const ProgramResult result =
        mbusim_riscv({"campaign", elf, "--runs", "1", "--codes", "pcosa-full-64-16", "--json"});
    EXPECT_THAT(result.err, HasSubstr("upper bound"));
    EXPECT_EQ(json::parse(result.out)["rows"][0]["upper_bound"], true);
    EXPECT_EQ(run(elf, {"ecc.code=pcosa-full-64-16"})["upper_bound"], true);
}

TEST_F(RiscvCampaign, ACodesCaveatIsGivenOnce) {
    const std::string elf = from_assembly("exit zero");
    for (const Words& command :
         {Words{"run", elf, "--set=ecc.code=pcosa-64-16"},
          Words{"campaign", elf, "--runs=1", "--codes=pcosa-64-16,pcosa-64-16"}}) {
        const std::string warnings = mbusim_riscv(command).err;
        EXPECT_THAT(warnings, HasSubstr("warning: pcosa-64-16: "));
        EXPECT_EQ(warnings.find("pcosa-64-16: "), warnings.rfind("pcosa-64-16: "));
    }
}

}  // namespace
}  // namespace mbusim::test
