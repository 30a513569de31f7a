#include <gmock/gmock.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "harness/files.hpp"
#include "harness/program.hpp"

namespace mbusim::test {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;

ProgramResult secded_lifetime(const std::vector<std::string>& more) {
    std::vector<std::string> words{"lifetime", "--set=ecc.code=secded-39-32",
                                   "--set=faults.rate=4e-7/bit/day", "--set=memory.interleave=4"};
    words.insert(words.end(), more.begin(), more.end());
    return run_mbusim(words);
}

nlohmann::json lifetime_document(const ProgramResult& result) {
    EXPECT_EQ(result.status, 0) << result.err;
    return nlohmann::json::parse(result.out);
}

TEST(LifetimeCommand, ProbabilityFitAndMttfAreOneFigure) {
    const auto document = lifetime_document(run_mbusim(
        {"lifetime", source_path("configs/leo.toml"), "--set=memory.interleave=2", "--json"}));
    const double probability = document["failure_probability"];
    const double fit =
        document["fit"]["uncorrectable"].get<double>() + document["fit"]["silent"].get<double>();
    EXPECT_NEAR(fit, -std::log1p(-probability) / (5 * 365.25 * 24) * 1e9, 1e-6 * fit);
    EXPECT_NEAR(document["mttf_hours"].get<double>() * fit, 1e9, 1);
    EXPECT_LT(document["interval"][0], probability);
    EXPECT_GT(document["interval"][1], probability);
    EXPECT_EQ(document["lone_strikes"], "defeat");
    EXPECT_TRUE(document["warnings"].empty());
}

TEST(LifetimeCommand, IgnoresTheAcceleration) {
    EXPECT_EQ(
        lifetime_document(secded_lifetime({"--json", "--set=faults.acceleration=1e9"}))["fit"],
        lifetime_document(secded_lifetime({"--json"}))["fit"]);
}

TEST(LifetimeCommand, WarnsWhenNoShapeDefeatsTheDesignAndNamesOneThatWould) {
    const ProgramResult result = secded_lifetime({});
    EXPECT_THAT(result.err, HasSubstr("no configured shape can defeat"));
    EXPECT_THAT(result.err, HasSubstr("2 cells: #...#"));
    EXPECT_THAT(result.out, ContainsRegex("from single strikes +impossible"));
}

TEST(LifetimeCommand, GivesWhatAnFmedaNeeds) {
    const auto document = lifetime_document(
        secded_lifetime({"--json", "--set=faults.shape=burst", "--set=memory.interleave=1",
                         "--set=faults.sizes=[8,1,1]"}));
    const double strike_fit = document["strike_fit"];
    EXPECT_NEAR(strike_fit, 16384 * 39 * 4e-7 / 24 * 1e9, 1);
    const double coverage = document["diagnostic_coverage"];
    EXPECT_DOUBLE_EQ(coverage, 1 - document["fit"]["silent"].get<double>() / strike_fit);
    EXPECT_GT(coverage, 0.9);  // only the bursts of three can be silent
    EXPECT_LT(document["diagnostic_coverage_interval"][0], coverage);
    EXPECT_EQ(document["idle_fit"], document["fit"]["total"]);
    EXPECT_EQ(document["meets_budget"], nullptr);
}

TEST(LifetimeCommand, AutoIsThePeriodThatTheTargetGives) {
    for (const std::string budget : {"2 FIT", "1e-4"}) {
        const auto advised = lifetime_document(secded_lifetime({"--json", "--target", budget}));
        const std::vector<std::string> automatic{"--json", "--set=scrub.period=auto",
                                                 "--set=mission.budget=" + budget};
        const auto found = lifetime_document(secded_lifetime(automatic));
        EXPECT_EQ(found["scrub_period_seconds"], advised["target"]["scrub_period_seconds"]);
        EXPECT_EQ(found["meets_budget"], true);
        EXPECT_NEAR(found["fit"]["total"], budget == "1e-4" ? 2.28 : 2, 0.03);
        std::vector<std::string> run{"run", "--set=ecc.code=secded-39-32",
                                     "--set=faults.rate=4e-7/bit/day", "--set=memory.interleave=4",
                                     "--set=workload.accesses=10"};
        run.insert(run.end(), automatic.begin(), automatic.end());
        EXPECT_EQ(lifetime_document(run_mbusim(run))["config"]["scrub"], found["config"]["scrub"]);
    }
}

TEST(LifetimeCommand, AutoServesTheStricterBudgetAndSaysWhenNoPeriodWill) {
    const auto both = lifetime_document(
        secded_lifetime({"--json", "--set=scrub.period=auto", "--set=mission.budget=2 FIT",
                         "--set=mission.silent_budget=1e-9 FIT"}));
    EXPECT_NEAR(both["fit_interval"]["silent"][1], 1e-9, 3e-11);
    EXPECT_LT(both["fit"]["total"], 1);

    const ProgramResult hopeless =
        secded_lifetime({"--set=scrub.period=auto", "--set=mission.budget=2 FIT",
                         "--set=faults.shape=burst", "--set=faults.sizes=[99,0,0,0,1]"});
    EXPECT_THAT(hopeless.out, HasSubstr("The budget of 2 FIT is missed."));
    EXPECT_THAT(hopeless.err, HasSubstr("no scrub period is shown to meet the budget"));
}

TEST(LifetimeCommand, RefusesWhatIsNoBudget) {
    for (const auto& [setting, cure] : {std::pair{"scrub.period=auto", "set mission.budget"},
                                        {"mission.budget=2", "2 FIT"},
                                        {"mission.budget=0 FIT", "out of range"},
                                        {"mission.silent_budget=5% FIT", "out of range"}}) {
        const ProgramResult result = secded_lifetime({std::string("--set=") + setting});
        EXPECT_EQ(result.status, 2);
        EXPECT_THAT(result.err, HasSubstr(cure));
    }
}

TEST(LifetimeCommand, GivesABoundForWhatItDidNotSee) {
    const ProgramResult result =
        run_mbusim({"lifetime", "--set=ecc.code=tmr-96-32", "--set=faults.rate=4e-7/bit/day"});
    EXPECT_THAT(result.out, ContainsRegex("flagged +none seen +below [0-9]"));
}

TEST(LifetimeCommand, SaysThatTheDefaultsHaveNoStrikes) {
    const auto document = lifetime_document(run_mbusim({"lifetime", "--json"}));
    EXPECT_EQ(document["interval"][1], 0);
    EXPECT_TRUE(document["mttf_hours"].is_null());
    EXPECT_THAT(document["warnings"][0].get<std::string>(), HasSubstr("faults.rate"));
}

TEST(LifetimeCommand, TheAdvisedPeriodGivesTheAdvisedFigure) {
    const auto advice = lifetime_document(
        secded_lifetime({"--json", "--set=faults.sizes=[3,1]", "--target=1e-5"}))["target"];
    ASSERT_EQ(advice["verdict"], "met");
    const std::string period = "--set=scrub.period=" + advice["scrub_period_seconds"].dump() + " s";
    const auto again =
        lifetime_document(secded_lifetime({"--json", "--set=faults.sizes=[3,1]", period}));
    EXPECT_EQ(again["interval"], advice["interval"]);
    EXPECT_LE(again["interval"][1], 1e-5);
    EXPECT_GT(again["interval"][1], 0.95e-5);
}

TEST(LifetimeCommand, SaysWhenScrubbingCannotHelp) {
    const ProgramResult result =
        secded_lifetime({"--set=faults.sizes=[9,0,0,0,1]", "--target=1e-5"});
    EXPECT_THAT(result.out, HasSubstr("No scrub period can meet it"));
    EXPECT_THAT(result.out, HasSubstr("Single strikes alone exceed it"));
}

TEST(LifetimeCommand, RefusesOptionsOutOfRange) {
    for (const std::string option :
         {"--target=0", "--target=1", "--target=soon", "--precision=0"}) {
        const ProgramResult result = secded_lifetime({option});
        EXPECT_EQ(result.status, 2);
        EXPECT_THAT(result.err, HasSubstr(option.substr(0, option.find('='))));
    }
}

}  // namespace
}  // namespace mbusim::test
