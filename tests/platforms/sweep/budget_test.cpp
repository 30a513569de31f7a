#include "fixture.hpp"

namespace mbusim::test {
namespace {

constexpr const char* budgeted_designs = R"(
    "ecc.code" = ["parity-33-32", "secded-39-32", "dected-45-32"]
    "memory.interleave" = [4]
    "faults.sizes" = [[1]]
    "mission.budget" = ["1e-3 FIT"]
    "mission.load" = ["workload"]
    "ecc.write_back" = [false]
    "workload" = [{kind = "sequential", read_fraction = 1, accesses = 500}]
    "scrub.period" = ["auto"])";

TEST_F(Sweep, EachDesignGetsItsOwnPeriodAndVerdictAndTheFrontMeetsTheBudget) {
    configure(budgeted_designs);
    const ProgramResult result = sweep("out");
    EXPECT_THAT(result.out, HasSubstr("2 of 3 meet the budget"));
    EXPECT_THAT(result.out, testing::Not(HasSubstr("parity")));
    const std::vector<CsvRow> rows = named_rows(stored_results("out"));
    EXPECT_EQ(rows.at(0).at("meets_budget") + rows.at(0).at("pareto"), "falsefalse");
    EXPECT_EQ(rows.at(1).at("pareto") + rows.at(2).at("pareto"), "truefalse");
    for (const CsvRow& row : {rows.at(1), rows.at(2)}) {
        EXPECT_EQ(row.at("meets_budget"), "true");
        EXPECT_NEAR(std::stod(row.at("fit_interval.total.high")), 1e-3, 3e-5);
        EXPECT_NEAR(std::stod(row.at("scrub.achieved_period_seconds")) /
                        std::stod(row.at("scrub_period_seconds")),
                    1, 1e-6);
    }
    EXPECT_THAT(sweep("none", {"--set=mission.budget=1e-60 FIT", "--set=scrub.period=1 s"}).out,
                HasSubstr("No design meets the budget"));
}

TEST_F(Sweep, UnderAWorkloadItsTimingDecidesTheEstimate) {
    configure(R"("ecc.code" = ["secded-39-32"]
                 "faults.sizes" = [[1]]
                 "scrub.period" = ["off"]
                 "mission.load" = ["workload"]
                 "memory.clock" = ["100 MHz", "200 MHz"])");
    const std::vector<CsvRow> rows = named_rows(results_of("out"));
    EXPECT_NEAR(std::stod(rows.at(0).at("fit.total")) / std::stod(rows.at(1).at("fit.total")), 2,
                0.1);
}

TEST_F(Sweep, OneHalfGivesItsOwnColumnsAndLeavesTheOthersBlank) {
    const std::vector<CsvRow> whole = named_rows(results_of("whole"));
    for (const auto& [half, own, other] :
         {std::tuple{"lifetime", "fit.total", "slowdown"}, {"run", "slowdown", "fit.total"}}) {
        const std::string csv = results_of(half, {"--only", half});
        const std::vector<CsvRow> rows = named_rows(csv);
        for (std::size_t point = 0; point < whole.size(); ++point) {
            EXPECT_EQ(rows.at(point).at(own), whole[point].at(own));
            EXPECT_EQ(rows.at(point).at("cost.cells"), whole[point].at("cost.cells"));
            EXPECT_EQ(rows.at(point).at(other), "");
        }
        EXPECT_EQ(run_mbusim({"sweep", "--collect", "--out", scratch.path() / half}).status, 0);
        EXPECT_EQ(stored_results(half), csv);
        EXPECT_EQ(files_in(std::string(half) + "/pieces/baseline").empty(),
                  half != std::string("run"));
        EXPECT_EQ(results_of(half), stored_results("whole"));
    }
    EXPECT_EQ(sweep("out", {"--only", "both"}).status, 2);
}

TEST_F(Sweep, AStarvedScrubberIsNotOnTheFrontAndAFasterBufferIs) {
    const auto front_of = [&](const std::string& lists) {
        configure("'ecc.code' = ['secded-39-32']\n" + lists);
        std::string marks;
        for (const CsvRow& row : named_rows(results_of("out"))) marks += row.at("pareto").front();
        return marks;
    };
    EXPECT_EQ(front_of("'scrub.period' = ['20 us']\n'scrub.policy' = ['fixed', 'idle']"), "tf");
    EXPECT_NE(
        front_of(
            "'scrub.period' = ['20 us']\n'scrub.policy' = ['idle']\n'mission.load' = ['workload']"),
        "f");
    EXPECT_EQ(front_of("'memory.write_cycles' = [4]\n'workload.gap_cycles' = "
                       "[2]\n'controller.write_buffer' = [0, 4]"),
              "ft");
}

}  // namespace
}  // namespace mbusim::test
