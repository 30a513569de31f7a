// Values that could be read in more than one way.

#include "fixture.hpp"

namespace mbusim::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::StartsWith;

TEST_F(SettingsTest, WeightsWithSomePercentSignsMustMakeAWhole) {
    const auto sizes = [&](const std::string& list) {
        return experiment("faults.sizes = " + list).memory.faults.sizes;
    };
    EXPECT_THAT(sizes("['80%', 15, 5]"), ElementsAre(80, 15, 5));
    EXPECT_THAT(sizes("['99 %', 0.5, 0.5]"), ElementsAre(99, 0.5, 0.5));
    EXPECT_THAT(sizes("['80%', 0.15, 0.05]"), ElementsAre(0.8, 0.15, 0.05));
    EXPECT_THAT(sizes("['80%', 0, '5%']"), ElementsAre(0.8, 0, 0.05));
    EXPECT_EQ(
        refusal("faults.sizes = ['80%', 15]"),
        "a.toml:1: faults.sizes: the weights [\"80%\", 15] mix percentages and plain numbers; "
        "write every weight with %, or none");
}

TEST_F(SettingsTest, PhasesAndPatternsReadTheirWeightsAlike) {
    const Experiment read = experiment(R"(
        faults.patterns = [{ cells = ["#"], weight = "90%" }, { cells = ["##"], weight = 10 }]
        mission.phase = [{ share = 0.5, sizes = [80, "20%"] }])");
    EXPECT_EQ(read.memory.faults.patterns[0].weight, 90);
    EXPECT_EQ(read.memory.faults.patterns[1].weight, 10);
    EXPECT_THAT(read.mission.phases[0].faults.sizes, ElementsAre(80, 20));
    EXPECT_THAT(
        refusal("faults.patterns = [{ cells = ['#'], weight = '90%' }, { cells = ['##'] }]"),
        HasSubstr("mix percentages"));
}

TEST_F(SettingsTest, ASizeWithASmallBIsBytesWithAWarning) {
    const Experiment read = experiment("memory.size = '4 mb'");
    EXPECT_EQ(read.memory.size_bytes, 4U << 20);
    EXPECT_THAT(read.warnings,
                ElementsAre("memory.size: \"4 mb\" is taken as 4 MiB, though a small b often means "
                            "bits; write \"4 MiB\" or \"4 mbit\""));
    for (const std::string setting : {"memory.size=64kb", "memory.size=1 gb", "memory.size=4 Mib",
                                      "memory.size=0x40kb", "workload.access_bytes=32 b",
                                      "workload.access_bytes=1 kb", "workload.stride_bytes=2kb"}) {
        EXPECT_THAT(experiment("workload = [{}, {}]", {setting}).warnings,
                    ElementsAre(StartsWith(setting.substr(0, setting.find('=')) + ": ")));
    }
    for (const std::string size :
         {"4 MB", "4 kB", "4 kib", "4 mbit", "4k", "0x1b", "0xbb", "8 B"}) {
        EXPECT_THAT(experiment("memory.size = '8 MiB'", {"workload.stride_bytes=" + size}).warnings,
                    IsEmpty());
    }
    std::vector<std::string> warnings;
    settings("memory.size = '4 mb'").memory(&warnings);
    EXPECT_EQ(warnings, read.warnings);
}

TEST_F(SettingsTest, ABaseAddressPaddedWithZerosIsDecimalWithAWarning) {
    const Experiment read = experiment("", {"memory.base_address=08000000"});
    EXPECT_EQ(read.memory.base_address, 8'000'000U);
    EXPECT_THAT(read.warnings, ElementsAre(HasSubstr("is read as decimal")));
    EXPECT_THAT(experiment("", {"memory.base_address=0x08000000"}).warnings, IsEmpty());
}

TEST_F(SettingsTest, AnAutomaticWordThatWastesDataBitsGetsItsRealOverhead) {
    std::string rows;
    for (unsigned row = 0; row < 8; ++row) {
        rows += '"';
        // 96 different columns of two ones or more, and then the identity.
        for (unsigned column = 129; column <= 224; ++column) rows += "01"[column >> row & 1];
        for (unsigned check = 0; check < 8; ++check) rows += check == row ? '1' : '0';
        rows += "\",";
    }
    folder.write("wide.toml", "correct = ['1']\nh = [" + rows + "]");
    const Settings wide = settings("ecc.code = 'wide.toml'");
    EXPECT_THAT(
        wide.experiment().warnings,
        ElementsAre("a word is a power of two wide, so 64-bit words leave 32 of 96 data "
                    "bits of wide unused, and the overhead is 62%, not 8%; use a code whose "
                    "data bits are a power of two, or set memory.word_bits = 256 for 22%"));
    EXPECT_EQ(wide.with_default("memory.word_bits=64").experiment().warnings,
              wide.experiment().warnings);
    EXPECT_THAT(wide.with("memory.word_bits=64").experiment().warnings, IsEmpty());
    EXPECT_THAT(experiment("ecc.code = 'secded-72-64'").warnings, IsEmpty());
}

TEST_F(SettingsTest, ACodeFileIsNoConfiguration) {
    const std::string code = contents_of(source_path("configs/codes/hamming-7-4.toml"));
    EXPECT_EQ(refusal(code),
              "a.toml: this is a code file, not a configuration; name it as the code, with --set "
              "ecc.code=a.toml");
    folder.write("code.toml", code);
    EXPECT_THAT(refusal("extends = 'code.toml'"),
                StartsWith("a.toml:1: code.toml: this is a code"));
    EXPECT_THAT(refusal("seed = 1\nh = 2"), HasSubstr("unknown key \"h\""));
}

}  // namespace
}  // namespace mbusim::test
