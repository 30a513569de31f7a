// What a sweep stores beside its results: swept values as numbers, its inputs, and its pictures.
#include <nlohmann/json.hpp>
#include <stdexcept>

#include "fixture.hpp"

namespace mbusim::test {
namespace {

using testing::ElementsAre;

nlohmann::json first_line_of(const std::string& text) {
    return nlohmann::json::parse(text.substr(0, text.find('\n')));
}

TEST_F(Sweep, EachSweptQuantityHasANumericColumnBesideIt) {
    configure(R"("scrub.period" = ["90 min", "off"]
                 memory = [{clock = "1.5 GHz", size = "2 KiB"}, {clock = "250 MHz"}]
                 "mission.budget" = ["0.1%", "2 FIT"]
                 "faults.rate" = ["8.64e-2 /bit/day"]
                 "array.area" = ["2 um2/cell"]
                 "workload.read_fraction" = ["25%"]
                 "ecc.decode_cycles" = ["auto"]
                 "ecc.code" = ["secded-39-32"])");
    const std::string csv = results_of("out", {"--only=run", "--set=faults.acceleration=1"});
    EXPECT_THAT(csv, testing::StartsWith("point,scrub.period,scrub.period.seconds,memory,"));
    EXPECT_THAT(csv, HasSubstr(",ecc.code,status,"));
    const std::vector<CsvRow> rows = named_rows(csv);
    const auto ends = [&](const char* column) {
        return Words{rows.front().at(column), rows.back().at(column)};
    };
    EXPECT_THAT(ends("scrub.period"), ElementsAre("90 min", "off"));
    EXPECT_THAT(ends("scrub.period.seconds"), ElementsAre("5400", ""));
    EXPECT_THAT(ends("memory.clock.hertz"), ElementsAre("1500000000", "250000000"));
    EXPECT_THAT(ends("memory.size.bytes"), ElementsAre("2048", ""));
    EXPECT_THAT(ends("mission.budget.probability"), ElementsAre("0.001", ""));
    EXPECT_THAT(ends("mission.budget.fit"), ElementsAre("", "2"));
    EXPECT_THAT(ends("ecc.decode_cycles.number"), ElementsAre("", ""));
    EXPECT_THAT(ends("array.area.mm2"), ElementsAre("", ""));
    EXPECT_EQ(rows[0].at("workload.read_fraction.number"), "0.25");
    EXPECT_DOUBLE_EQ(std::stod(rows[0].at("faults.rate.per_bit_second")), 1e-6);
    EXPECT_DOUBLE_EQ(std::stod(rows[0].at("array.area.mm2_per_cell")), 2e-6);

    EXPECT_EQ(run_mbusim({"sweep", "--collect", "--out", scratch.path() / "out"}).status, 0);
    EXPECT_EQ(stored_results("out"), csv);
}

TEST_F(Sweep, SoHasEachQuantityOfARadiationSource) {
    scratch.write("study.toml", R"(
        memory.size = "1 KiB"
        faults.source = [{name = "neutrons"}]
        [sweep]
        "faults.source.0.flux" = ["3600 /cm2/h"]
        "faults.source.0.cross_section" = ["1e-14 cm2/bit"]
        "faults.source.0.depth" = ["off"])");
    const CsvRow row = named_rows(results_of("out", {"--only=lifetime"})).at(0);
    EXPECT_EQ(row.at("faults.source.0.depth.um"), "");
    EXPECT_DOUBLE_EQ(std::stod(row.at("faults.source.0.flux.per_cm2_second")), 1);
    EXPECT_DOUBLE_EQ(std::stod(row.at("faults.source.0.cross_section.cm2_per_bit")), 1e-14);
}

TEST_F(Sweep, TheManifestKnowsItsFilesAndWhichKeysDiffer) {
    scratch.write("slow.toml",
                  "# From the data\n#   a command\n# sheet.\nmemory.read_cycles = 3\n# not this");
    scratch.write("fast.toml", "memory.read_cycles = 1");
    configure(R"(extends = ["fast.toml", "slow.toml"])");
    const auto provenance = [&] {
        results_of("out");
        return first_line_of(contents_of(scratch.path() / "out/manifest.txt")).at("provenance");
    };
    const auto slow = [](const char* note) {
        return nlohmann::json{{"name", "slow.toml"}, {"note", note}};
    };
    EXPECT_EQ(provenance()["varying"], nlohmann::json({"memory.read_cycles"}));
    EXPECT_THAT(provenance()["files"], testing::Contains(slow("From the data sheet.")));

    scratch.write("slow.toml", "# Measured.\nmemory.read_cycles = 3");
    EXPECT_THAT(sweep("out").out, HasSubstr("0 computed"));
    EXPECT_THAT(provenance()["files"], testing::Contains(slow("Measured.")));
}

TEST_F(Sweep, PicturesFollowTheGeometryTheDecoderAndTheSizes) {
    configure(R"("memory.interleave" = [2]
                 "faults.shape" = ["burst"]
                 "faults.sizes" = [[0, 1, 3], [1]])");
    results_of("out");
    std::map<std::size_t, nlohmann::json> by_shapes;
    for (const auto& [path, text] : files_in("out/pieces/coverage")) {
        const nlohmann::json pictures = first_line_of(text).at("pictures");
        by_shapes[pictures.at("commonest").size()] = pictures;
    }
    ASSERT_EQ(by_shapes.size(), 2U);
    EXPECT_EQ(by_shapes.at(1)["defeating"], nullptr);

    // Of three cells in a row, the outer two are one codeword's, which SEC-DED flags.
    const nlohmann::json& triple = by_shapes.at(2)["commonest"][0];
    EXPECT_EQ(triple, by_shapes.at(2)["defeating"]);
    EXPECT_NEAR(triple["share"], 0.75, 1e-9);
    EXPECT_EQ(triple["outcome"], "uncorrectable");
    EXPECT_THAT(triple["rows"][1].get<std::string>(), testing::ContainsRegex("^.(ABA|BAB)"));
    EXPECT_EQ(by_shapes.at(2)["commonest"][1]["outcome"], "corrected");
}

TEST_F(Sweep, PicturesAndCoverageMixThePhasesByShareTimesRate) {
    const auto coverage_of = [&](const std::string& own_rate, const std::string& phase_rate) {
        const auto before = has("out") ? files_in("out/pieces/coverage") : files_in(".");
        scratch.write("study.toml", R"(
            memory.size = "1 KiB"
            ecc.code = "secded-39-32"
            faults.rate = ")" + own_rate +
                                        R"( /bit/day"
            [[mission.phase]]
            name = "belt"
            share = 0.25
            rate = "0 /bit/day"
            source = [{name = "ions", shape = "patterns", patterns = [{cells = ["#.#"]}], rate = ")" +
                                        phase_rate + R"( /bit/day"}])");
        results_of("out", {"--only=lifetime"});
        for (const auto& [path, text] : files_in("out/pieces/coverage")) {
            if (before.count(path) == 0) return first_line_of(text);
        }
        throw std::runtime_error("the coverage of other strikes was reused");
    };
    const nlohmann::json in_phase = coverage_of("0", "1e-6");
    EXPECT_EQ(in_phase["sizes"], nlohmann::json({2}));
    EXPECT_EQ(in_phase["pictures"]["commonest"][0], in_phase["pictures"]["defeating"]);
    EXPECT_NEAR(coverage_of("1e-6", "1e-6")["pictures"]["defeating"]["share"], 0.25, 1e-9);
    EXPECT_NEAR(coverage_of("1e-6", "3e-6")["pictures"]["defeating"]["share"], 0.5, 1e-9);
    EXPECT_NEAR(coverage_of("3e-6", "3e-6")["pictures"]["defeating"]["share"], 0.25, 1e-9);
    EXPECT_EQ(coverage_of("0", "0")["pictures"], nullptr);
}

TEST_F(Sweep, TheHeadlineGivesWhatEventsProveOfEachBudgetedRate) {
    configure(R"("ecc.code" = ["secded-39-32"]
                 "memory.interleave" = [8]
                 "faults.observed" = [1000]
                 "mission.silent_budget" = ["0.5 FIT"])");
    const std::string printed = sweep("out", {"--only=lifetime"}).out;
    EXPECT_THAT(printed, testing::ContainsRegex(
                             "  SDC FIT that the test events prove +< [0-9.e+]+ +if the model"));
    EXPECT_THAT(printed, testing::Not(HasSubstr("  FIT that the test events prove")));
}

TEST_F(Sweep, NamesTheSmallestDesignWithinTheBudgetUnlessConditionsVary) {
    configure(R"("ecc.code" = ["parity-33-32", "dected-45-32", "secded-39-32"]
                 "memory.interleave" = [8, 2, 1]
                 "mission.silent_budget" = ["0.5 FIT"]
                 "mission.budget" = ["1 FIT"])");
    EXPECT_THAT(sweep("out").out, testing::ContainsRegex("SDC budget in FIT +0.5\n"));
    EXPECT_THAT(
        sweep("out").out,
        HasSubstr(
            R"(meets the budget is point 7: ecc.code = "secded-39-32", memory.interleave = "2")"));
    EXPECT_THAT(sweep("out", {"--set=sweep.seed=[1, 2]", "--only=lifetime"}).out,
                testing::Not(HasSubstr("smallest")));
}

}  // namespace
}  // namespace mbusim::test
