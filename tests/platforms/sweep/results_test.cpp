#include <nlohmann/json.hpp>
#include <random>
#include <set>
#include <sstream>

#include <mbusim/base/input_error.hpp>
#include <mbusim/sweep/pareto.hpp>

#include "fixture.hpp"

namespace mbusim::test {
namespace {

/// What `mbusim run` or `mbusim lifetime` gives for one row's settings.
nlohmann::json alone(const ScratchFolder& folder, const char* command, const Words& settings) {
    Words words{command, "base.toml", "--json"};
    for (const std::string& setting : settings) words.push_back("--set=" + setting);
    return nlohmann::json::parse(run_mbusim(words, "", folder.path()).out);
}

// The axes are such that points share pieces, so a key that lacked a setting would show here.
TEST_F(Sweep, EachRowIsWhatRunAndLifetimeGiveAlone) {
    configure(R"("ecc.code" = ["secded-39-32", "secded-22-16"]
                 "memory.clock" = ["100 MHz", "2 GHz"]
                 "scrub.period" = ["1 hour", "off"]
                 "workload.read_fraction" = [0.2, 0.9])");
    const std::vector<CsvRow> rows = named_rows(results_of("out"));
    ASSERT_EQ(rows.size(), 16U);
    EXPECT_EQ(files_in("out/pieces/lifetime").size(), 4U);
    EXPECT_EQ(files_in("out/pieces/baseline").size(), 4U);
    EXPECT_EQ(files_in("out/pieces/coverage").size(), 2U);
    for (const CsvRow& row : rows) {
        Words settings{"memory.word_bits=32"};
        for (const char* key :
             {"ecc.code", "memory.clock", "scrub.period", "workload.read_fraction"}) {
            settings.push_back(key + ("=" + row.at(key)));
        }
        const auto run = alone(scratch, "run", settings);
        const auto lifetime = alone(scratch, "lifetime", settings);
        settings.insert(settings.end(), {"ecc.code=none-32-32", "scrub.period=off"});
        const double unprotected = alone(scratch, "run", settings)["cycles"];

        const auto number = [&](const char* column) { return std::stod(row.at(column)); };
        EXPECT_EQ(number("cycles"), run["cycles"]);
        EXPECT_EQ(number("strikes"), run["strikes"]);
        EXPECT_EQ(number("read_latency.mean"), run["read_latency"]["mean"]);
        EXPECT_EQ(number("slowdown"), number("cycles") / unprotected);
        EXPECT_EQ(number("failure_probability"), lifetime["failure_probability"]);
        EXPECT_EQ(number("interval.high"), lifetime["interval"][1]);
        EXPECT_EQ(number("fit.uncorrectable"), lifetime["fit"]["uncorrectable"]);
    }
}

TEST_F(Sweep, TheBaselineHasTheSameBanksAndBuffer) {
    configure(R"("ecc.code" = ["none-32-32"]
                 "scrub.period" = ["off"]
                 "memory.write_cycles" = [3]
                 "memory.banks" = [1, 4]
                 "controller.write_buffer" = [0, 2]
                 "workload" = [[{accesses = 500, gap_cycles = 4}, {accesses = 500}]])");
    std::set<std::string> baselines;
    for (const CsvRow& row : named_rows(results_of("out"))) {
        EXPECT_EQ(row.at("slowdown"), "1");
        baselines.insert(row.at("baseline_cycles"));
    }
    EXPECT_EQ(baselines.size(), 4U);
}

TEST_F(Sweep, ArrayCostsStandInForCellsOnTheFront) {
    // The design with more cells is the smaller one, and the last draws least power.
    const auto macro = [&](const char* name, const char* code, const char* area,
                           const char* leakage) {
        scratch.write(name, concat("ecc.code = '", code,
                                   "'\n[array]\nread_energy = 0\nwrite_energy = 0\narea = '", area,
                                   "'\nleakage = '", leakage, "'"));
    };
    macro("a.toml", "secded-39-32", "2 mm2", "9 mW");
    macro("b.toml", "dected-45-32", "1 mm2", "8 mW");
    macro("c.toml", "secded-39-32", "3 mm2", "5 mW");
    configure(R"(extends = ["a.toml", "b.toml", "c.toml"]
                 "ecc.decode_cycles" = [1]
                 "ecc.encode_cycles" = [1])");
    const ProgramResult result = sweep("out");
    EXPECT_THAT(result.out, HasSubstr("area, power and interleaving"));
    EXPECT_THAT(result.err, testing::Not(HasSubstr("array.")));
    Words front;
    for (const CsvRow& row : named_rows(stored_results("out"))) front.push_back(row.at("pareto"));
    EXPECT_THAT(front, testing::ElementsAre("false", "true", "true"));

    configure(R"("ecc.code" = ["secded-39-32", "dected-45-32"])");
    EXPECT_THAT(sweep("other", {"--set=array.area=2 mm2"}).err,
                HasSubstr("check cells cost nothing"));
}

TEST_F(Sweep, AllPointsHaveTheWidestCodesWordAndOneAccessSize) {
    configure(R"("ecc.code" = ["secded-22-16", "secded-72-64"])");
    const auto expect_all = [&](const Words& options, const char* word_bits, const char* bytes) {
        const std::vector<CsvRow> rows = named_rows(results_of("out", options));
        ASSERT_EQ(rows.size(), 2U);
        for (const CsvRow& row : rows) {
            EXPECT_EQ(row.at("memory.word_bits"), word_bits);
            EXPECT_EQ(row.at("workload.access_bytes"), bytes);
        }
    };
    expect_all({}, "64", "8");
    expect_all({"--set=memory.word_bits=auto", "--set=workload.access_bytes=auto"}, "64", "8");
    expect_all({"--set=memory.word_bits=16"}, "16", "2");
    expect_all({"--set=workload.access_bytes=4"}, "64", "4");
}

TEST_F(Sweep, SweptWordWidthsStillShareAnAccessSize) {
    configure(R"("memory.word_bits" = [32, 128])");
    const std::vector<CsvRow> rows = named_rows(results_of("out"));
    EXPECT_EQ(rows.at(0).at("memory.word_bits"), "32");
    EXPECT_EQ(rows.at(0).at("bytes"), "4800");
    EXPECT_EQ(rows.at(1).at("bytes"), "4800");
}

TEST_F(Sweep, ReadModifyWriteCountsAsACostOfEcc) {
    configure(R"("ecc.code" = ["none-32-32", "secded-39-32"])");
    const std::vector<CsvRow> rows =
        named_rows(results_of("out", {"--set=workload.access_bytes=1",
                                      "--set=workload.read_fraction=0", "--set=ecc.encode_cycles=0",
                                      "--set=ecc.decode_cycles=0", "--set=scrub.period=off"}));
    EXPECT_EQ(rows.at(0).at("slowdown"), "1");
    EXPECT_EQ(rows.at(1).at("slowdown"), "2");
}

/// Byte writes to one word, which is whole in the first point and uncorrectable in the second.
class RefusedWrites : public Sweep {
protected:
    RefusedWrites() {
        std::string trace = "op,address,size\n";
        for (int write = 0; write < 50; ++write) trace += "write,0,1\n";
        scratch.write("trace.csv", trace);
        scratch.write("elsewhere.csv", "cycle,address,cells\n0,64,0 1\n");
        scratch.write("here.csv", "cycle,address,cells\n0,0,0 1\n");
        configure(R"("faults.script" = ["elsewhere.csv", "here.csv"]
                     "faults.acceleration" = [1]
                     workload = [{ file = "trace.csv", map = "exact" }])");
    }
};

TEST_F(RefusedWrites, DoNotLowerTheSlowdown) {
    const std::vector<CsvRow> rows = named_rows(results_of("out"));
    ASSERT_EQ(rows.at(1).at("failed_writes"), "50");
    EXPECT_LT(std::stod(rows.at(1).at("cycles")), std::stod(rows.at(0).at("cycles")));
    EXPECT_EQ(rows.at(1).at("slowdown"), rows.at(0).at("slowdown"));
    EXPECT_EQ(files_in("out/pieces/charged_run").size(), 1U);
}

TEST_F(RefusedWrites, AFolderThatLacksTheirRunOpensWithAWarningAndIsCompleted) {
    const std::string whole = results_of("out");
    std::filesystem::remove_all(scratch.path() / "out/pieces/charged_run");
    EXPECT_EQ(run_mbusim({"sweep", "--collect", "--out=out"}, "", scratch.path()).status, 0);
    EXPECT_THAT(named_rows(stored_results("out")).at(1).at("warnings"),
                HasSubstr("lowers this slowdown"));
    EXPECT_THAT(sweep("out").out, HasSubstr("1 computed, 1 reused"));
    EXPECT_EQ(stored_results("out"), whole);
}

TEST_F(Sweep, TheFrontIsTheSameInTheTableTheCsvAndTheJson) {
    // The slower decoder buys nothing, and the clock is a condition with a front of its own.
    configure(R"("memory.clock" = ["100 MHz", "200 MHz"]
                 "ecc.decode_cycles" = [3, 1])");
    const ProgramResult shown = sweep("out");
    EXPECT_THAT(shown.out, testing::ContainsRegex(
                               "condition: 2 points.*\n +1 +100 MHz +1 .*\n +3 +200 MHz +1 "));
    Words marks;
    for (const CsvRow& row : named_rows(stored_results("out"))) marks.push_back(row.at("pareto"));
    EXPECT_THAT(marks, testing::ElementsAre("false", "true", "false", "true"));
    const auto document = nlohmann::json::parse(sweep("out", {"--json"}).out);
    EXPECT_EQ(document["reused"], 4);
    ASSERT_EQ(document["front"].size(), 2U);
    EXPECT_EQ(document["front"][1]["values"]["memory.clock"], "200 MHz");
    const CsvRow best = named_rows(stored_results("out")).at(3);
    EXPECT_EQ(document["front"][1]["fit"]["total"], std::stod(best.at("fit.total")));
    EXPECT_EQ(document["front"][1]["fit_interval"]["total"][1],
              std::stod(best.at("fit_interval.total.high")));
}

TEST_F(Sweep, ADerivedDecodeTimeIsNotTakenForTheSameOneGiven) {
    // The first pass ends in the cycle after the array's. The second needs two, unless it is given.
    scratch.write("trace.csv", "op,address\nread,0\n");
    scratch.write("upsets.csv", "cycle,address,cells\n0,0,D3 D4 D11\n");
    configure(R"("ecc.decode_cycles" = ["auto", 1])");
    const std::vector<CsvRow> rows = named_rows(
        results_of("out", {"--set=ecc.code=clc-a-65-32", "--set=memory.clock=625 MHz",
                           "--set=memory.access_time=0.1 ns", "--set=workload.file=trace.csv",
                           "--set=faults.script=upsets.csv", "--set=scrub.period=off"}));
    EXPECT_EQ(rows.at(0).at("read_latency.max"), "4");
    EXPECT_EQ(rows.at(1).at("read_latency.max"), "3");
}

TEST_F(Sweep, EachSourceOfCostsHasAFrontOfItsOwn) {
    configure(R"("ecc.costs" = ["published", "synthesised"])");
    const std::vector<CsvRow> rows =
        named_rows(results_of("out", {"--set=ecc.code=clc-e-65-32", "--set=memory.clock=10 GHz"}));
    ASSERT_NE(rows.at(0).at("cycles"), rows.at(1).at("cycles"));
    for (const CsvRow& row : rows) EXPECT_EQ(row.at("pareto"), "true");
}

TEST_F(Sweep, OnlyACircuitHasAnEstimatedDelay) {
    configure(R"("ecc.code" = ["none-32-32", "secded-39-32"])");
    EXPECT_THAT(sweep("out").out, testing::AllOf(HasSubstr(" 1.000 "), HasSubstr(" ~2.")));
}

TEST(Pareto, AgreesWithComparingEveryPair) {
    std::mt19937 random(1);
    for (int round = 0; round < 200; ++round) {
        std::vector<sweep::Contender> all;
        const auto draw = [&] { return static_cast<unsigned>(1 + random() % 4); };
        while (all.size() < 40) {
            all.push_back({all.size(), draw() % 2, 1.0 * draw(), 1.0 * draw(), draw(), draw()});
        }
        const auto covers = [](const sweep::Contender& one, const sweep::Contender& other) {
            return one.conditions == other.conditions && one.fit <= other.fit &&
                   one.slowdown <= other.slowdown && one.cells <= other.cells &&
                   one.interleave <= other.interleave;
        };
        std::vector<std::size_t> unbeaten;
        for (const sweep::Contender& one : all) {
            const auto beats = [&](const auto& other) {
                return covers(other, one) && !covers(one, other);
            };
            if (std::none_of(all.begin(), all.end(), beats)) unbeaten.push_back(one.point);
        }
        std::vector<std::size_t> front = sweep::pareto_front(all);
        std::sort(front.begin(), front.end());
        ASSERT_EQ(front, unbeaten);
    }
}

TEST(Pareto, AHairOfSpeedMakesUpForNothing) {
    EXPECT_THAT(sweep::pareto_front(
                    {{0, 0, 1, 1.5004, 9, 1}, {1, 0, 50, 1.5, 9, 1}, {2, 0, 99, 1.49, 9, 1}}),
                testing::ElementsAre(0, 2));
}

TEST(Pareto, AHairOfFitMakesUpForNothing) {
    EXPECT_THAT(sweep::pareto_front(
                    {{0, 0, 1, 1.5, 9, 1}, {1, 0, 1.0001, 1.3, 9, 1}, {2, 0, 1.01, 1.2, 9, 1}}),
                testing::ElementsAre(1, 2));
}

TEST_F(Sweep, NamesStayTextInTheCsvAndThePage) {
    const std::string name = "=1+1, \"x\" <script>$(id)";
    scratch.write(name, "op,address\nread,0\n");
    configure("\"workload.file\" = ['" + name + "']");
    EXPECT_EQ(named_rows(results_of("out")).at(0).at("workload.file"), "'" + name);
    const std::string page = contents_of(scratch.path() / "out/report.html");
    EXPECT_THAT(page, HasSubstr("script>$(id)"));
    EXPECT_THAT(page, testing::Not(HasSubstr("<script>$(id)")));
}

// tests/data/sweep-format-1 stands for the folders that users keep. Never write it again.
TEST_F(Sweep, AFolderOfFormatOneStillOpens) {
    const std::filesystem::path kept = source_path("tests/data/sweep-format-1");
    std::filesystem::copy(kept, scratch.path() / "old", std::filesystem::copy_options::recursive);
    std::filesystem::remove(scratch.path() / "old/results.csv");
    const ProgramResult result =
        run_mbusim({"sweep", "--collect", "--out", "old"}, "", scratch.path());
    EXPECT_EQ(result.status, 1);
    EXPECT_THAT(result.out, HasSubstr("4 points, 2 failed"));
    EXPECT_TRUE(has("old/report.html"));

    const std::vector<CsvRow> then = named_rows(contents_of(kept / "results.csv"));
    const std::vector<CsvRow> now = named_rows(stored_results("old"));
    ASSERT_EQ(then.size(), 4U);
    for (std::size_t row = 0; row < then.size(); ++row) {
        for (const auto& [column, cell] : then[row]) EXPECT_EQ(now.at(row).at(column), cell);
    }
}

TEST_F(Sweep, TheColumnsOfFormatOneKeepTheirOrder) {
    std::filesystem::copy(source_path("tests/data/sweep-format-1"), scratch.path() / "old",
                          std::filesystem::copy_options::recursive);
    std::istringstream then(stored_results("old"));
    run_mbusim({"sweep", "--collect", "--out", "old"}, "", scratch.path());
    const std::string now = "," + stored_results("old");
    std::string header;
    std::getline(then, header);
    std::istringstream columns(header.substr(0, header.rfind(',')));
    std::size_t place = 0;
    for (std::string column; std::getline(columns, column, ',');) {
        place = now.find("," + column + ",", place);
        ASSERT_LT(place, now.find('\n')) << column;
    }
}

TEST_F(Sweep, AReconstructionIsNamedWithEachOfItsResults) {
    configure(R"("ecc.code" = ["pcosa-64-16", "secded-22-16"])");
    EXPECT_THAT(sweep("out").err, testing::ContainsRegex("pcosa-64-16.*reconstruction"));
    const std::vector<CsvRow> rows = named_rows(stored_results("out"));
    const std::string warnings = rows.at(0).at("warnings");
    EXPECT_THAT(warnings, HasSubstr("reconstruction"));
    EXPECT_EQ(warnings.find("pcosa-64-16"), warnings.rfind("pcosa-64-16"));
    EXPECT_THAT(rows.at(1).at("warnings"), testing::Not(HasSubstr("reconstruction")));
    for (const char* command : {"run", "lifetime"}) {
        EXPECT_THAT(alone(scratch, command, {"ecc.code=pcosa-64-16"})["warnings"].dump(),
                    HasSubstr("reconstruction"));
    }
}

TEST_F(Sweep, AConfigurationsWarningGoesOnlyWithItsOwnPoints) {
    configure(R"("memory.size" = ["4 mb", "4 MiB"])");
    EXPECT_THAT(sweep("out").err, HasSubstr("4 mb"));
    const std::vector<CsvRow> rows = named_rows(stored_results("out"));
    EXPECT_THAT(rows.at(0).at("warnings"), HasSubstr("4 mb"));
    EXPECT_THAT(rows.at(1).at("warnings"), testing::Not(HasSubstr("4 mb")));
    EXPECT_THAT(alone(scratch, "lifetime", {"memory.size=4 mb"})["warnings"].dump(),
                HasSubstr("4 mb"));
}

TEST_F(Sweep, ATableOfMemoryKeysKeepsTheWordWidthShared) {
    configure(R"("ecc.code" = ["secded-22-16", "secded-72-64"]
                 memory = [{ interleave = 1 }, { interleave = 2, word_bits = "auto" }])");
    const std::vector<CsvRow> rows = named_rows(results_of("out", {}));
    ASSERT_EQ(rows.size(), 4U);
    for (const CsvRow& row : rows) EXPECT_EQ(row.at("memory.word_bits"), "64");
}

TEST_F(Sweep, ASettingThatAListOfTablesWouldUndoIsRefused) {
    configure("memory = [{ layout = 'tile' }, { layout = 'line', interleave = 4 }]");
    const ProgramResult refused = sweep("out", {"--set=memory.interleave=2"});
    EXPECT_EQ(refused.status, 2);
    EXPECT_THAT(
        refused.err,
        HasSubstr("--set memory.interleave: the list of \"memory\" at study.toml:3 would undo it"));
    EXPECT_FALSE(has("out"));
    EXPECT_EQ(sweep("out", {"--set=memory.read_cycles=2"}).status, 0);
}

TEST_F(Sweep, EveryFigureOfARunHasAColumn) {
    configure("seed = [1]");
    const CsvRow row = named_rows(results_of("out")).at(0);
    nlohmann::json run = alone(scratch, "run", {});
    for (const char* other : {"format", "version", "config", "masters", "warnings"})
        run.erase(other);
    const nlohmann::json figures = run.flatten();
    EXPECT_GT(figures.size(), 30U);
    for (const auto& figure : figures.items()) {
        std::string column = figure.key().substr(1);
        std::replace(column.begin(), column.end(), '/', '.');
        EXPECT_EQ(row.count(column), 1U) << column;
    }
}

}  // namespace
}  // namespace mbusim::test
