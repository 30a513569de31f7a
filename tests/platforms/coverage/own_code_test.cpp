// examples/own_code: a decoder outside the library gets the commands through mbusim::cli.

#include "harness/command.hpp"

namespace mbusim::test {
namespace {

using testing::HasSubstr;

class OwnCode : public CommandTest {
protected:
    OwnCode() { program = build_path("examples/own_code/own_code"); }
};

TEST_F(OwnCode, IsListedAndExplained) {
    EXPECT_EQ(json_of("codes")["codes"].back()["name"], "cross-25-16");
    const auto explained = json_of("explain cross-25-16 --data 0x5F01 --flip D1,D5,D9");
    EXPECT_EQ(explained["decoded"], "0x5f01");
    EXPECT_EQ(explained["status"], "corrected");
}

TEST_F(OwnCode, IsCountedBesideTheShippedCodes) {
    const auto rows = json_of("coverage cross-25-16 mrsc-32-16 --model any --flips 1-3")["rows"];
    ASSERT_EQ(rows.size(), 6U);
    EXPECT_EQ(rows[0]["corrected"], 25);
    EXPECT_EQ(rows[1]["uncorrectable"], 300);
    // Three of the five cells of one of the ten lines.
    EXPECT_EQ(rows[2]["corrected"], 10 * 10);
}

TEST_F(OwnCode, ProtectsASimulatedMemory) {
    const auto result = json_of(
        "run --set ecc.code=cross-25-16 --set memory.size=1KiB --set workload.accesses=20000 --set "
        "faults.rate=200/bit/s");
    EXPECT_GT(result["outcomes"]["corrected"], 10);
    EXPECT_EQ(result["outcomes"]["silent"], 0);
}

TEST_F(OwnCode, HasALifetimeAndIsSwept) {
    folder.write("study.toml", R"([memory]
size = "1 KiB"
[ecc]
code = "cross-25-16"
[faults]
rate = "1e-6 /bit/day"
[workload]
accesses = 100
)");
    const double unscrubbed = json_of("lifetime study.toml")["failure_probability"];
    const double scrubbed =
        json_of("lifetime study.toml --set scrub.period=1h")["failure_probability"];
    EXPECT_GT(scrubbed, 0);
    EXPECT_LT(scrubbed, unscrubbed / 1000);

    const ProgramResult swept = run("sweep study.toml --out swept --set sweep.seed=[1,2]");
    EXPECT_EQ(swept.status, 0) << swept.err;
    EXPECT_THAT(contents_of(folder.path() / "swept/results.csv"), HasSubstr("cross-25-16"));
}

TEST_F(OwnCode, HasItsCircuitWritten) {
    EXPECT_EQ(json_of("rtl cross-25-16 --out rtl")["modules"]["decoder"], "cross_25_16_decoder");
    EXPECT_THAT(contents_of(folder.path() / "rtl/cross_25_16_decoder.v"), HasSubstr("one_column"));
}

}  // namespace
}  // namespace mbusim::test
