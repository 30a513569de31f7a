#include <mbusim/command_line/figures.hpp>

#include "harness/command.hpp"

namespace mbusim::test {
namespace {

class CommandLine : public CommandTest {};

TEST_F(CommandLine, EveryCommandHasHelpWithAnExample) {
    for (const std::string command : {"run", "codes", "explain", "coverage", "reproduce", "search",
                                      "lifetime", "sweep", "rtl", "cost", "registers"}) {
        EXPECT_THAT(run("--help").out, testing::HasSubstr("  " + command + " "));
        const ProgramResult help = run(command + " --help");
        EXPECT_EQ(help.status, 0);
        EXPECT_THAT(help.out, testing::HasSubstr("--json"));
        EXPECT_THAT(help.out, testing::HasSubstr("\n  mbusim " + command));
        EXPECT_EQ(run("help " + command).out, help.out);
    }
}

TEST_F(CommandLine, BadUsageSuggestsWhatWasMeant) {
    expect_refused("", "--help");
    expect_refused("rnu", "\"run\"");
    expect_refused("run --event x", "\"--events\"");
    expect_refused("run a.toml b.toml", "b.toml");
    expect_refused("run --set ecc.code=none", "use one of none-8-8, ");
    expect_refused("explain CLC-A", "clc-a-65-32");
}

TEST_F(CommandLine, ACodeFileMayLieInTheHomeFolder) {
    const ProgramResult result =
        run_program({"env", "HOME=" + source_path("configs").string(), program, "run",
                     "--set=ecc.code=~/codes/hamming-7-4.toml", "--set=memory.word_bits=8",
                     "--set=workload.accesses=1"});
    EXPECT_THAT(result.out, testing::HasSubstr("hamming-7-4")) << result.err;
}

TEST_F(CommandLine, ExplainShowsClcATakingItsSecondPass) {
    const nlohmann::json shown = json_of("explain clc-a-65-32 --data 0x5F01 --flip D3,4,D11");
    EXPECT_EQ(shown["decoded"], shown["data"]);
    EXPECT_EQ(shown["status"], "corrected");
    EXPECT_EQ(shown["passes"], 2);
    expect_refused("explain clc-a-65-32 --flip D3,3", "named twice");
    EXPECT_EQ(json_of("explain clc-a-65-32 --flip D6-d8,60-61")["flips"],
              json_of("explain clc-a-65-32 --flip D6,D7,D8,60,61")["flips"]);
    expect_refused("explain clc-a-65-32 --flip D6-9", "no range");
}

TEST_F(CommandLine, ExplainReadsDataOfAnyWidthAndBase) {
    const auto stored = [&](const std::string& data) {
        return json_of("explain pcosa-256-121 --data " + data)["codeword"];
    };
    EXPECT_EQ(stored("18446744073709551621"), stored("0X1_0000_0000_0000_0005"));
    EXPECT_EQ(stored("010"), stored("0b1010"));
    EXPECT_EQ(json_of("explain none-8-8 --data 253")["codeword"], "10111111");
    expect_refused("explain none-8-8 --data 256", "wider");
    expect_refused("explain none-8-8 --data 0b12", "no number");
}

TEST_F(CommandLine, EveryDocumentMarksAnUpperBoundByOneName) {
    const std::string code = "pcosa-full-64-16";
    EXPECT_EQ(json_of("codes " + code)["codes"][0]["upper_bound"], true);
    EXPECT_EQ(json_of("coverage --flips 1 " + code)["codes"][0]["upper_bound"], true);
    EXPECT_EQ(json_of("explain " + code)["upper_bound"], true);
    EXPECT_EQ(json_of("run --set workload.accesses=1 --set ecc.code=" + code)["upper_bound"], true);
    EXPECT_EQ(json_of("lifetime --set ecc.code=" + code)["upper_bound"], true);
}

TEST(Figures, LimitsAreRoundedOutwards) {
    EXPECT_EQ(commands::range_text(1.2189e-9, 1.2301e-9, 3), "1.21e-09 to 1.24e-09");
    EXPECT_EQ(commands::range_text(9.9999, 99.91, 3), "9.99 to 100");
    EXPECT_EQ(commands::range_text(0, 0.1 + 0.2, 3), "0 to 0.3");
    EXPECT_EQ(commands::range_text(0.61612, 0.61612, 4), "0.6161");
}

TEST_F(CommandLine, MessagesNameWhatTheUserMeant) {
    expect_refused("run --set scrub.period=0", "\"off\"");
    expect_refused("run --set scrub.period=never", "\"off\"");
    expect_refused("run --set faults.shape=patterns", "patterns = [{");
    expect_refused("run --set mission.phase=[{duration='2d'}]", "share");
    expect_refused("lifetime --target 10", "probability");
}

}  // namespace
}  // namespace mbusim::test
