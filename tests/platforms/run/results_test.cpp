#include "fixture.hpp"

namespace mbusim::test {
namespace {

using testing::HasSubstr;

TEST_F(RunTest, TheMainExampleShowsCorrectionsAndSecondPasses) {
    const nlohmann::json result = results({}, {main_example});
    EXPECT_GT(result["outcomes"]["corrected"], 0);
    EXPECT_GT(result["second_passes"], 0);
    EXPECT_THAT(result["warnings"], testing::IsEmpty());
    std::uint64_t outcomes = 0;
    for (const auto& count : result["outcomes"]) outcomes += count.get<std::uint64_t>();
    EXPECT_EQ(outcomes, result["reads"]);
}

TEST_F(RunTest, HasEveryFieldOfTheInterface) {
    const nlohmann::json result = results({"workload.accesses=10"});
    for (const char* field : {"/format",
                              "/version",
                              "/config/memory/size",
                              "/cycles",
                              "/seconds",
                              "/reads",
                              "/writes",
                              "/bytes",
                              "/bytes_per_second",
                              "/utilisation",
                              "/read_latency/mean",
                              "/read_latency/p50",
                              "/write_latency/p99",
                              "/write_latency/max",
                              "/outcomes/clean",
                              "/outcomes/corrected",
                              "/outcomes/uncorrectable",
                              "/outcomes/silent",
                              "/failed_writes",
                              "/failed_words",
                              "/first_failure_seconds",
                              "/strikes",
                              "/flipped_cells",
                              "/second_passes",
                              "/read_modify_writes",
                              "/write_backs",
                              "/scrub/words",
                              "/scrub/corrected",
                              "/scrub/uncorrectable",
                              "/cost/cells",
                              "/cost/codec_area_um2",
                              "/cost/codec_energy_pj",
                              "/cost/source"}) {
        EXPECT_TRUE(result.contains(nlohmann::json::json_pointer(field))) << field;
    }
}

TEST_F(RunTest, TheSeedAloneDecidesTheResult) {
    const Words struck{"workload.accesses=20000", "faults.rate=10 /bit/s", "faults.sizes=[3,2,1]",
                       "scrub.period=100 us"};
    const auto with = [&](const std::string& setting) {
        Words settings = struck;
        settings.push_back(setting);
        nlohmann::json result = results(settings);
        result.erase("config");
        return result;
    };
    EXPECT_EQ(run(struck, {"--json"}).out, run(struck, {"--json"}).out);
    const nlohmann::json usual = with("seed=1");
    EXPECT_GT(usual["outcomes"]["corrected"], 0);
    EXPECT_NE(with("seed=2"), usual);
    EXPECT_EQ(with("workload.quantum=2 ns"), usual);
    EXPECT_EQ(with("workload.quantum=1 s"), usual);
    EXPECT_EQ(with("workload.protocol=at"), usual);
}

TEST_F(RunTest, ClcATakesItsSecondCycleOnlyForThePapersExample) {
    const auto read_after_upset = [&](const char* code) {
        return results(scripted(code, "0,read,0x40,4\n100,read,0x40,4\n", "100,0x40,D3 D4 D11\n"));
    };
    const nlohmann::json adaptive = read_after_upset("clc-a-65-32");
    EXPECT_EQ(adaptive["read_latency"]["p50"], 2);
    EXPECT_EQ(adaptive["read_latency"]["max"], 3);
    EXPECT_EQ(adaptive["outcomes"]["corrected"], 1);
    EXPECT_EQ(adaptive["second_passes"], 1);

    const nlohmann::json extended = read_after_upset("clc-e-65-32");
    EXPECT_EQ(extended["read_latency"]["mean"], 3);
    EXPECT_EQ(extended["outcomes"]["corrected"], 1);
    EXPECT_EQ(extended["second_passes"], 0);

    const nlohmann::json standard = read_after_upset("clc-s-65-32");
    EXPECT_EQ(standard["outcomes"]["corrected"], 0);
    EXPECT_EQ(standard["failed_words"], 1);
}

TEST_F(RunTest, CountsAFailedWordOnceHoweverItIsFlagged) {
    for (const std::string response : {"bus-error", "flag"}) {
        Words settings =
            scripted("secded-39-32", "10,read,0,4\n20,write,1,1\n30,read,2,2\n", "5,0,D0 D1\n");
        settings.insert(settings.end(),
                        {"ecc.decode_cycles=1", "ecc.on_uncorrectable=" + response});
        const nlohmann::json result = results(settings);
        EXPECT_EQ(result["outcomes"]["uncorrectable"], 2);
        EXPECT_EQ(result["failed_writes"], 1);
        EXPECT_EQ(result["failed_words"], 1);
        EXPECT_DOUBLE_EQ(result["first_failure_seconds"], 12 * 2e-9);
    }
}

TEST_F(RunTest, ThroughputAndCostFollowFromTheCycles) {
    const nlohmann::json result =
        results({"workload.accesses=1000", "workload.read_fraction=1", "memory.word_bits=64"});
    EXPECT_EQ(result["cycles"], 2000);
    EXPECT_DOUBLE_EQ(result["bytes_per_second"], 8 / 4e-9);
    EXPECT_DOUBLE_EQ(result["utilisation"], 0.5);
    EXPECT_EQ(result["cost"]["cells"], 16384 * 65);
    // Two decoders a word, each of the published 0.423 mW for 2 ns.
    EXPECT_NEAR(result["cost"]["codec_energy_pj"], 1000 * 2 * 0.423 * 2, 1e-6);
}

TEST_F(RunTest, EachMasterHasItsOwnResults) {
    const nlohmann::json result =
        results({R"(workload=[{accesses=300}, {accesses=500, protocol="at", outstanding=4}])",
                 "memory.size=64 B"});
    ASSERT_EQ(result["masters"].size(), 2U);
    const nlohmann::json& second = result["masters"][1];
    EXPECT_EQ(second["reads"].get<int>() + second["writes"].get<int>(), 500);
    EXPECT_EQ(result["reads"].get<int>() + result["writes"].get<int>(), 800);
    EXPECT_EQ(result["outcomes"]["clean"], result["reads"]);
}

TEST_F(RunTest, TheScoreboardKnowsEveryKindOfInitialContents) {
    const std::string image = "memory.image=" + folder.write("image.bin", std::string(5000, 'x'));
    for (const std::string initial : {"random", "zero"}) {
        const nlohmann::json result = results(
            {"memory.initial=" + initial, image, "memory.size=10000 B", "workload.kind=sequential",
             "workload.read_fraction=1", "workload.accesses=2500"});
        EXPECT_EQ(result["outcomes"]["clean"], 2500) << initial;
    }
}

TEST_F(RunTest, LogsEachStrikeAndEachAccessThatWasNotClean) {
    const ProgramResult result =
        run(scripted("clc-a-65-32", "0,read,0x40,4\n100,read,0x40,4\n200,read,0x40,4\n",
                     "50,0x40,D3 D4 D11\n"),
            {"--events", "events.csv"});
    EXPECT_THAT(result.out, HasSubstr("corrected reads"));
    EXPECT_EQ(contents_of(folder.path() / "events.csv"),
              "cycle,event,address,cells,outcome,second_pass\n"
              "50,chosen_upset,0x40,0x40:D3 0x40:D4 0x40:D11,,\n"
              "100,read,0x40,,corrected,1\n");
}

TEST_F(RunTest, AReadOfWhatWasNeverWrittenIsFlaggedOrSilent) {
    for (const std::string code : {"secded-39-32", "none-32-32"}) {
        const nlohmann::json outcomes =
            results({"ecc.code=" + code, "memory.initial=uninitialised", "workload.accesses=16384",
                     "workload.read_fraction=1"})["outcomes"];
        EXPECT_EQ(outcomes["clean"], 0);
        EXPECT_EQ(outcomes["corrected"], 0);
        EXPECT_EQ(outcomes["uncorrectable"].get<int>() + outcomes["silent"].get<int>(), 16384);
    }
}

TEST_F(RunTest, AnImageMakesOnlyItsOwnBytesOfAnUninitialisedMemoryRight) {
    folder.write("image.bin", std::string(1001, 'x'));
    const nlohmann::json result =
        results({"ecc.code=secded-39-32", "memory.size=4 KiB", "memory.initial=uninitialised",
                 "memory.image=image.bin", "workload.kind=sequential", "workload.accesses=1024",
                 "workload.read_fraction=1"},
                {"--events", "events.csv"});
    EXPECT_EQ(result["outcomes"]["clean"], 250);
    EXPECT_EQ(result["outcomes"]["corrected"], 0);

    // The outcomes are the scoreboard's; the failed words and the events are the memory's.
    EXPECT_EQ(result["failed_words"], 1024 - 250);
    std::map<std::string, int> logged;
    for (const auto& row : plain_csv_rows(folder.path() / "events.csv")) ++logged[row.at(4)];
    EXPECT_EQ(result["outcomes"]["uncorrectable"], logged["uncorrectable"]);
    EXPECT_EQ(result["outcomes"]["silent"], logged["silent"]);
}

TEST_F(RunTest, SeveralMastersTakeTheSameCyclesUnderLtAndOneDeepAt) {
    const auto with = [&](const std::string& protocol) {
        const std::string master = "{accesses=5000, protocol='" + protocol + "', ";
        return results({"ecc.code=dected-45-32", "ecc.pipelined=true", "memory.read_cycles=3",
                        "workload=[" + master + "access_bytes=4}, " + master +
                            "access_bytes=3, gap_cycles=7}]"})["masters"];
    };
    EXPECT_EQ(with("lt"), with("at"));
}

}  // namespace
}  // namespace mbusim::test
