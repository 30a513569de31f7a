#include <fmt/format.h>

#include "fixture.hpp"

namespace mbusim::test {
namespace {

using testing::HasSubstr;
using testing::Not;

std::string profile(const std::string& name) {
    return "extends=" + source_path("configs/controllers/" + name + ".toml").string();
}

TEST_F(RunTest, TheProfilesTakeTheCyclesOfTheirRtl) {
    const auto rows = plain_csv_rows(source_path("tests/data/controllers/cycles.csv"));
    ASSERT_EQ(rows.size(), 12U);
    for (const auto& row : rows) {
        const std::string trace = source_path("tests/data/controllers/" + row[0] + ".lackey");
        const std::string name = row[1] == "opentitan correcting"
                                     ? "opentitan-correcting"
                                     : row[1].substr(0, row[1].find(' '));
        Words settings{profile(name), "workload.map=exact", "workload.file=" + trace};
        if (row[1] == "pulp with one cut") settings.emplace_back("controller.merge_cycles=1");
        for (const char* protocol : {"workload.protocol=lt", "workload.protocol=at"}) {
            settings.emplace_back(protocol);
            const nlohmann::json result = results(settings);
            EXPECT_EQ(result["cycles"], std::stoi(row[5])) << row[0] << ", " << row[1];
            EXPECT_EQ(result["config"]["ecc"]["decode_cycles"], std::stoi(row[2]));
        }
    }
    EXPECT_EQ(results({profile("pulp"), "faults.rate=0"}, {main_example})["cycles"], 862'152);
    EXPECT_EQ(results({profile("opentitan"), "faults.rate=0"}, {main_example})["cycles"], 903'370);
}

TEST_F(RunTest, TheInlineProfileIsTheDefaultAndUndoesAnyOther) {
    EXPECT_EQ(results({profile("pulp"), profile("cortex-r"), profile("inline"),
                       "ecc.code=clc-a-65-32", "workload.accesses=10"}),
              results({"workload.accesses=10"}));
}

TEST_F(RunTest, ACortexRPaysOnlyForErrorsAndMendsThem) {
    Words settings =
        scripted("secded-39-32", "0,read,0,4\n100,read,0,4\n200,read,0,4\n", "50,0,D0\n");
    settings.push_back(profile("cortex-r"));
    const nlohmann::json result = results(settings);
    EXPECT_EQ(result["read_latency"]["p50"], 1);
    EXPECT_EQ(result["read_latency"]["max"], 1 + 1 + 9);
    EXPECT_EQ(result["outcomes"]["corrected"], 1);
}

TEST_F(RunTest, MastersOnSeparateBanksTakeTheCyclesOfOneAlone) {
    constexpr unsigned banks = 8;
    for (const char* issue : {"protocol='lt'", "protocol='at'", "protocol='at', outstanding=4"}) {
        std::vector<std::string> masters;
        for (unsigned bank = 0; bank < banks; ++bank) {
            std::string trace = "op,address,size\n";
            for (unsigned step = 0; step < 200; ++step) {
                const bool writes = step * (bank + 3) % 7 < 3;
                trace += fmt::format("{},{},{}\n", writes ? "write" : "read",
                                     4 * (step * banks + bank), 1 + step % 4);
            }
            masters.push_back(fmt::format("{{file='{}', map='exact', {}}}",
                                          folder.write(fmt::format("{}.csv", bank), trace), issue));
        }
        const auto of = [&](const std::string& list) {
            return results(
                {"memory.banks=8", "controller.write_buffer=1", "workload=[" + list + "]"});
        };
        std::string all;
        for (const std::string& master : masters) all += master + ",";
        const nlohmann::json together = of(all);
        for (const unsigned bank : {0U, 3U, 7U}) {
            EXPECT_EQ(together["masters"][bank], of(masters[bank])["masters"][0]) << issue;
        }
    }
}

TEST_F(RunTest, AFullBankHoldsUpNoMasterOfAnother) {
    const auto master = [&](const char* name, const char* access) {
        std::string trace = "op,address\n";
        for (int line = 0; line < 100; ++line) trace += access;
        return fmt::format("{{file='{}', map='exact', protocol='at', outstanding=8}}",
                           folder.write(name, trace));
    };
    const std::string reader = master("reads.csv", "read,0\n");
    const std::string writer = master("writes.csv", "write,4\n");
    const auto of = [&](const std::string& list) {
        return results({"memory.banks=2", "memory.write_cycles=10", "workload=[" + list + "]"});
    };
    const nlohmann::json together = of(reader + "," + writer + "," + writer);
    EXPECT_EQ(together["masters"][0], of(reader)["masters"][0]);

    double spent = 0;
    for (const double cycles : together["cycles_spent"]) spent += cycles;
    EXPECT_NEAR(spent,
                100 * together["read_latency"]["mean"].get<double>() +
                    200 * together["write_latency"]["mean"].get<double>(),
                0.5);
}

TEST_F(RunTest, AWaitForABufferedWriteGoesToItsStages) {
    const nlohmann::json spent =
        results({"controller.write_buffer=1", "memory.write_cycles=6", "ecc.encode_cycles=2",
                 "ecc.decode_cycles=1",
                 "workload={read_fraction=0, access_bytes=1, accesses=1000}"})["cycles_spent"];
    // Each write takes 10 cycles, and waits for 9 of them.
    EXPECT_NEAR(spent["codec"], 999 * 9 * 0.3, 1);
    EXPECT_NEAR(spent["read_modify_write"], 999 * 9 * 0.1, 1);
}

TEST_F(RunTest, ARefusalThatNoMasterHearsIsAFailure) {
    const nlohmann::json result = results(
        {"controller.write_buffer=1", "memory.initial=uninitialised", "ecc.code=secded-39-32",
         "workload={read_fraction=0, access_bytes=1, accesses=100}"});
    EXPECT_GT(result["failed_writes"], 0);
    EXPECT_EQ(result["masters"][0]["failed_writes"], result["failed_writes"]);
    EXPECT_LT(result["first_failure_seconds"], 1e-7);
    EXPECT_GT(result["first_failure_seconds"], 0);
}

TEST_F(RunTest, GapsTooShortForAStepStarveAnIdleScrubber) {
    for (Words settings : {Words{"memory.read_cycles=2", "workload.gap_cycles=1"},
                           Words{"memory.banks=4", "workload.access_bytes=16"}}) {
        settings.insert(settings.end(), {"scrub.policy=idle", "scrub.period=1 hour"});
        EXPECT_THAT(run(settings).err, HasSubstr("would starve"));
    }
}

TEST_F(RunTest, WarnsOfFiguresThatCannotBeMeant) {
    EXPECT_THAT(run({"ecc.code=dected-45-32", "ecc.decode_cycles=0", "memory.clock=2 GHz"}).err,
                HasSubstr("too few"));
    EXPECT_THAT(run({"array.area=0.8 um2"}).err, HasSubstr("/cell"));
}

TEST_F(RunTest, MoreBanksMeanFewerConflicts) {
    const auto conflicts = [&](const char* banks) -> double {
        return results(
            {banks,
             "workload=[{accesses=2000}, {accesses=2000}, {accesses=2000}]"})["bank_conflicts"];
    };
    EXPECT_GT(conflicts("memory.banks=1"), 4 * conflicts("memory.banks=16"));
    EXPECT_GT(conflicts("memory.banks=16"), 0);
}

TEST_F(RunTest, ALoneMastersExtraCyclesAreThoseOfTheirCauses) {
    const nlohmann::json result = results({}, {main_example});
    const nlohmann::json& spent = result["cycles_spent"];
    int extra = 0;
    for (const char* cause : {"codec", "read_modify_write", "scrubber", "write_back"}) {
        EXPECT_GT(spent[cause], 0) << cause;
        extra += spent[cause].get<int>();
    }
    // A refused write never reaches the array.
    EXPECT_EQ(result["cycles"], 862'152 + extra - result["failed_writes"].get<int>());
    EXPECT_EQ(spent["bank_conflicts"], 0);
}

TEST_F(RunTest, ASaturatingMasterStarvesAnIdleScrubberWithAWarning) {
    for (const char* period : {"scrub.period=100 us", "scrub.period=1 hour"}) {
        Words settings{"scrub.policy=idle", period, "workload.accesses=20000"};
        EXPECT_THAT(run(settings).err, HasSubstr("starve"));
        EXPECT_EQ(results(settings)["scrub"]["words"], 0);
        settings.emplace_back("workload.gap_cycles=4");
        EXPECT_THAT(run(settings).err, Not(HasSubstr("starve")));
    }
    const auto achieved = [&](const char* gap) -> double {
        return results({"scrub.policy=idle", "scrub.period=40 us", "workload.accesses=20000",
                        gap})["scrub"]["achieved_period_seconds"];
    };
    // One step fits each gap, and an access with its gap takes 3 cycles.
    EXPECT_NEAR(achieved("workload.gap_cycles=1"), 16384 * 3 * 2e-9, 1e-7);
    EXPECT_NEAR(achieved("workload.gap_cycles=20"), 40e-6, 1e-8);
}

TEST_F(RunTest, WarnsOfControllerKeysThatMislead) {
    const auto warnings = [&](Words settings) {
        settings.emplace_back("workload.accesses=10");
        return run(settings).err;
    };
    EXPECT_THAT(warnings({"controller.retry_cycles=9"}), HasSubstr("retry_cycles has no effect"));
    EXPECT_THAT(warnings({"memory.bank_stride=64"}), HasSubstr("bank_stride has no effect"));
    EXPECT_THAT(warnings({"controller.correction=on-error", "controller.check_cycles=5"}),
                HasSubstr("a clean word takes longer"));
    EXPECT_THAT(warnings({"memory.clock=50 MHz"}),
                testing::AllOf(HasSubstr("whole cycle of 20 ns"), HasSubstr("memory.access_time"),
                               HasSubstr("memory.write_time")));
    EXPECT_THAT(
        warnings({"memory.clock=50 MHz", "memory.access_time=5 ns", "memory.write_time=5 ns"}),
        Not(HasSubstr("whole cycle")));
    EXPECT_THAT(warnings({"array.read_energy=1 pJ"}),
                HasSubstr("without array.write_energy and array.leakage"));
}

TEST_F(RunTest, ArrayCostsGiveAreaAndMeanPower) {
    // 100 cycles are 200 ns. The scrubber reads 2 words, and the byte write 1.
    Words settings = scripted("secded-39-32", "0,write,0,1\n10,write,4,4\n98,read,0,4\n");
    settings.insert(settings.end(),
                    {"memory.size=1 KiB", "memory.banks=2", "scrub.period=15360 ns"});
    EXPECT_TRUE(results(settings)["cost"]["area_mm2"].is_null());
    settings.insert(settings.end(), {"array.area=0.5 um2/cell", "array.read_energy=0.1 nJ",
                                     "array.write_energy=2 pJ/cell", "array.leakage=250 uW"});
    const nlohmann::json cost = results(settings)["cost"];
    const nlohmann::json& power = cost["power_mw"];
    EXPECT_NEAR(cost["area_mm2"], (256 * 39 * 0.5 + cost["codec_area_um2"].get<double>()) / 1e6,
                1e-12);
    EXPECT_NEAR(power["reads"], 1, 1e-12);
    EXPECT_NEAR(power["scrubbing"], 1, 1e-12);
    EXPECT_NEAR(power["writes"], 0.78, 1e-12);
    EXPECT_NEAR(power["total"], 3.03 + cost["codec_energy_pj"].get<double>() / 200, 1e-12);
    EXPECT_THAT(run({"array.area=15"}).err, HasSubstr("has no unit"));
    EXPECT_THAT(run({"array.leakage=3 pJ"}).err, HasSubstr("wrong unit"));
}

}  // namespace
}  // namespace mbusim::test
