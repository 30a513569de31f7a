// examples/own_controller: a policy outside the library gets the commands through mbusim::cli.

#include <algorithm>

#include <mbusim/config/settings.hpp>
#include <mbusim/testbench/run.hpp>

#include "harness/command.hpp"

namespace mbusim::test {
namespace {

using testing::HasSubstr;

/// CLC-A corrects three flips in one word, which the policy distrusts, and one in another.
class OwnController : public CommandTest {
protected:
    OwnController() {
        program = build_path("examples/own_controller/own_controller");
        folder.write("trace.csv", "op,address,size\nread,0,4\nread,4,4\nwrite,0,1\nread,0,4\n");
        folder.write("upsets.csv", "cycle,address,cells\n0,0,D3 D4 D11\n0,4,D0\n");
        folder.write("study.toml", R"(memory.size = "1 KiB"
                                      ecc.code = "clc-a-65-32"
                                      faults.script = "upsets.csv"
                                      workload = { file = "trace.csv", map = "exact" })");
    }
};

TEST_F(OwnController, DecidesTheOutcomesOfARun) {
    const auto standard = json_of("run study.toml");
    EXPECT_EQ(standard["outcomes"]["corrected"], 2);
    EXPECT_EQ(standard["failed_words"], 0);

    const auto cautious = json_of("run study.toml --set controller.policy=cautious");
    EXPECT_EQ(cautious["outcomes"]["corrected"], 1);
    EXPECT_EQ(cautious["outcomes"]["uncorrectable"], 2);
    EXPECT_EQ(cautious["failed_writes"], 1);
    expect_refused("run --set controller.policy=cautios", "\"cautious\"");
}

TEST_F(OwnController, IsSweptAgainstTheStandardPolicysBaseline) {
    const ProgramResult swept =
        run("sweep study.toml --out out --set sweep.controller.policy=['standard','cautious']");
    ASSERT_EQ(swept.status, 0) << swept.err;
    const std::string csv = contents_of(folder.path() / "out/results.csv");
    std::istringstream header(csv);
    std::size_t column = 0;
    for (std::string name; std::getline(header, name, ',') && name != "failed_writes";) ++column;
    const auto rows = plain_csv_rows(folder.path() / "out/results.csv");
    EXPECT_EQ(rows.at(0).at(column), "0");
    EXPECT_EQ(rows.at(1).at(column), "1");
    EXPECT_THAT(csv, HasSubstr("controller.policy is left out")) << "of the lifetime estimate";

    const std::filesystem::directory_iterator baselines(folder.path() / "out/pieces/baseline");
    EXPECT_EQ(std::distance(begin(baselines), end(baselines)), 1);
}

TEST(OwnPolicy, MayStallForLongerThanAnyScrubPass) {
    struct Slow : ControllerPolicy {
        Handling handle(const EccError& /*error*/, Handling standard) override {
            standard.stall_cycles = 100'000;
            return standard;
        }
    };
    Experiment experiment =
        Settings({}, {"memory.size=64", "workload.accesses=1000", "scrub.period=1 s"}).experiment();
    experiment.memory.policy = std::make_shared<Slow>();
    experiment.masters[0].workload.read_fraction = 1;
    experiment.memory.upsets = {{0, 0, {0}}};
    EXPECT_GT(run_experiment(experiment).total.read_latencies.longest(), 100'000U);
}

TEST_F(OwnController, TakesUnderSixtyLines) {
    const std::string source = contents_of(source_path("examples/own_controller/main.cpp"));
    EXPECT_LT(std::count(source.begin(), source.end(), '\n'), 60);
}

}  // namespace
}  // namespace mbusim::test
