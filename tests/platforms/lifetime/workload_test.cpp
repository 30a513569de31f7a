// Estimates under a workload, against closed forms.

#include <gmock/gmock.h>

#include <cmath>

#include <mbusim/config/settings.hpp>
#include <mbusim/memory/controller_policy.hpp>
#include <mbusim/testbench/lifetime.hpp>

#include "harness/files.hpp"
#include "harness/refusal.hpp"

namespace mbusim::test {
namespace {

using testing::Contains;
using testing::HasSubstr;
using Keys = std::vector<std::string>;

constexpr double cycle_seconds = 2e-9;
constexpr double mission_length = 1e6;

MATCHER_P(IsAbout, exact, "") {
    *result_listener << arg.value;
    return std::abs(arg.value - exact) <= 0.03 * exact && arg.high - arg.low <= 0.1 * exact;
}

class UnderAWorkload : public testing::Test {
protected:
    /// Each line has a cycle, an operation, an address and a size. The last cycle is the period.
    std::string trace(const std::string& lines, const std::string& name = "trace.csv") {
        return folder_.write(name, "cycle,op,address,size\n" + lines);
    }

    Experiment experiment(const std::string& lines, const Keys& more) {
        Keys keys{"mission.load=workload", "mission.duration=1e6 s", "ecc.code=secded-39-32",
                  "memory.size=4KiB", "faults.rate=1e-12 /bit/s"};
        if (!lines.empty())
            keys.insert(keys.end(), {"workload.file=" + trace(lines), "workload.map=exact"});
        keys.insert(keys.end(), more.begin(), more.end());
        return Settings(std::nullopt, keys).experiment();
    }

    LifetimeResult estimate(const std::string& lines, const Keys& more = {}) {
        return estimate_lifetime(experiment(lines, more));
    }
    FailureRates fit(const std::string& lines, const Keys& more = {}) {
        return estimate(lines, more).estimate.fit;
    }

    /// Of the strikes on this many cells that are vulnerable all the time.
    static double cells_fit(double cells) { return cells * 1e-12 * seconds_per_hour * fit_hours; }
    /// Of pairs in one SEC-DED word, whose windows' squares add up to `squares` in each `period`.
    static double pairs_fit(double squares, double period) {
        return cells_fit(39.0 * 38 / 2 * 1e-12 * squares / period);
    }

private:
    ScratchFolder folder_;
};

TEST_F(UnderAWorkload, OnlyTheBytesThatAreReadBeforeTheyAreOverwrittenCount) {
    const LifetimeResult result =
        estimate("100,W,0x40,4\n400,R,0x40,4\n500,W,0x800,4\n600,R,0x801,1\n1000,W,0x10,4\n",
                 {"ecc.code=none-32-32"});
    EXPECT_THAT(result.estimate.fit.silent, IsAbout(cells_fit(32 * 0.3 + 8 * 0.1)));
    EXPECT_EQ(result.estimate.fit.uncorrectable.value, 0);
    EXPECT_THAT(result.idle_fit, IsAbout(cells_fit(4096 * 8)));
    const auto& ranges = result.estimate.vulnerable;
    ASSERT_EQ(ranges.size(), 2U);
    EXPECT_EQ(std::pair(ranges[0].first, ranges[0].last), std::pair(0x40UL, 0x43UL));
    EXPECT_EQ(ranges[1].first, 0x800U);
    EXPECT_NEAR(ranges[0].share, 9.6 / 10.4, 0.02);
}

TEST_F(UnderAWorkload, AStrikeOnTwoWordsCountsOnceIfEitherIsRead) {
    // Interleaved by two, a burst of two hits both words, but for the first and last of 64 cells.
    EXPECT_THAT(fit("100,W,0,4\n300,W,4,4\n500,R,0,4\n800,R,4,4\n1000,W,0,4\n",
                    {"ecc.code=none-32-32", "memory.size=8", "memory.interleave=2",
                     "faults.shape=burst", "faults.sizes=[0,1]"})
                    .total,
                IsAbout(cells_fit(63 * 0.7 + 0.5 * 0.4 + 0.5 * 0.5)));
}

TEST_F(UnderAWorkload, StrikesPileUpBetweenAWordsRealCleanings) {
    const std::string lines = "100,W,0,4\n300,R,0,4\n600,R,0,4\n1000,W,4,4\n";
    const double period = 1000 * cycle_seconds;
    const LifetimeResult written_back = estimate(lines);
    EXPECT_THAT(written_back.estimate.fit.total,
                IsAbout(pairs_fit((0.04 + 0.09) * period * period, period)));
    EXPECT_LT(written_back.estimate.failure_probability.value, 1e-15);
    EXPECT_THAT(fit(lines, {"ecc.write_back=false"}).total,
                IsAbout(pairs_fit(0.25 * period * period, period)));
}

TEST_F(UnderAWorkload, AWordThatIsOnlyReadWaitsForTheScrubber) {
    const std::string lines = "1000,R,0x100,4\n";
    EXPECT_THAT(fit(lines, {"ecc.write_back=false", "scrub.period=10 s"}).total,
                IsAbout(pairs_fit(100, 10)));
    EXPECT_THAT(fit(lines, {"ecc.write_back=false"}).total,
                IsAbout(pairs_fit(mission_length * mission_length, mission_length)));
}

TEST_F(UnderAWorkload, APartialWriteIsRefusedOrMakesTheErrorSilent) {
    const std::string lines = "100,W,0,4\n300,W,0,1\n400,R,0,4\n1000,W,4,4\n";
    const Keys parity{"ecc.code=parity-33-32", "controller.on_partial_write=merge"};
    EXPECT_THAT(fit(lines, {parity[0]}).uncorrectable, IsAbout(cells_fit(33 * 0.3)));
    const FailureRates merged = fit(lines, parity);
    EXPECT_THAT(merged.uncorrectable, IsAbout(cells_fit(33 * 0.1)));
    EXPECT_THAT(merged.silent, IsAbout(cells_fit(24 * 0.2)));
}

TEST_F(UnderAWorkload, WhatIsNeverReadCannotFail) {
    const LifetimeResult result =
        estimate("10,W,0,4\n", {"faults.sizes=[0,0,1]", "scrub.period=1 ms"});
    EXPECT_EQ(result.estimate.fit.total.high, 0);
    EXPECT_THAT(result.warnings, Contains(HasSubstr("reads nothing")));
}

TEST_F(UnderAWorkload, EachMasterRepeatsAtItsOwnPace) {
    const std::string masters =
        "workload=[{map='exact', file='" + trace("100,W,0,4\n300,R,0,4\n", "a.csv") +
        "'}, {map='exact', file='" + trace("550,W,4,4\n730,R,4,4\n", "b.csv") + "'}]";
    for (const char* banks : {"memory.banks=1", "memory.banks=2"}) {
        EXPECT_THAT(fit("", {"ecc.code=none-32-32", masters, banks}).total,
                    IsAbout(cells_fit(32 * (2.0 / 3 + 18.0 / 73))));
    }
}

TEST_F(UnderAWorkload, AReaderDriftsThroughTheWritersPeriod) {
    const auto with_periods = [&](const std::string& writer, const std::string& reader) {
        return estimate(
            "", {"ecc.code=none-32-32",
                 "workload=[{map='exact', file='" + trace(writer + ",W,8,4\n", "a.csv") +
                     "'}, {map='exact', file='" + trace(reader + ",R,8,4\n", "b.csv") + "'}]"});
    };
    EXPECT_THAT(with_periods("200", "201").estimate.fit.total, IsAbout(cells_fit(32 * 0.5)));
    EXPECT_THAT(with_periods("100", "1007").estimate.fit.total,
                IsAbout(cells_fit(32 * 50.0 / 1007)));
}

// A pass reaches few words of the large memory, but the next one draws others.
TEST_F(UnderAWorkload, RandomAccessesReachEveryWord) {
    for (const double words : {256.0, 4194304.0}) {
        const std::string size = concat("memory.size=", static_cast<std::uint64_t>(4 * words));
        EXPECT_THAT(fit("", {"ecc.code=none-32-32", size}).total,
                    IsAbout(cells_fit(32 * words * 0.7)));
        // Any access takes two cycles and cleans its word, so windows are exponential.
        const double mean = 2 * words * cycle_seconds;
        EXPECT_THAT(fit("", {size}).total, IsAbout(0.7 * words * pairs_fit(2 * mean * mean, mean)));
    }
}

TEST_F(UnderAWorkload, RareReadsAreSampledOftenEnoughOrRefused) {
    LifetimeOptions rough;
    rough.effort.precision = 0.25;
    const Estimate rare =
        estimate_lifetime(experiment("", {"ecc.code=none-32-32", "workload.read_fraction=0.005"}),
                          rough)
            .estimate.fit.total;
    EXPECT_NEAR(rare.value, cells_fit(32 * 1024 * 0.005), rare.high - rare.low);
    EXPECT_GT(rare.high, 1.1 * rare.low);
    EXPECT_THAT(refusal_of([&] { estimate("", {"workload.read_fraction=1e-6"}); }),
                HasSubstr("too rare"));
    EXPECT_THAT(refusal_of([&] {
                    estimate("", {"workload.kind=hotspot", "workload.hotspot_share=0.9999999"});
                }),
                HasSubstr("hotspot_share"));
}

TEST_F(UnderAWorkload, AutoAllowsForTheDelaysOfItsOwnScrubber) {
    Keys keys{"workload={kind='sequential', read_fraction=1, accesses=1024}",
              "ecc.write_back=false", "mission.budget=2.5e-8 FIT", "scrub.period=auto"};
    const LifetimeResult found = estimate("", keys);
    EXPECT_EQ(found.estimate.meets_budget, true);
    keys.back() = concat("scrub.period=", found.scrub_period_seconds.value_or(0), " s");
    EXPECT_EQ(fit("", keys).total.high, found.estimate.fit.total.high);
}

TEST_F(UnderAWorkload, AStarvedScrubberCountsWithThePeriodThatItKeeps) {
    // Ten reads leave one gap, of one step.
    std::string lines;
    for (int read = 0; read < 10; ++read) lines += concat(1 + read, ",R,0,4\n");
    const LifetimeResult result = estimate(
        lines + "12,R,0,4\n",
        {"ecc.write_back=false", "ecc.decode_cycles=0", "scrub.policy=idle", "scrub.period=3 us"});
    const double kept = 1024 * 12 * cycle_seconds;
    EXPECT_NEAR(result.achieved_scrub_period_seconds.value_or(0), kept, 0.1 * kept);
    EXPECT_THAT(result.warnings, Contains(HasSubstr("starves the idle scrubber")));
    const double period = result.achieved_scrub_period_seconds.value_or(0);
    EXPECT_THAT(result.estimate.fit.total, IsAbout(pairs_fit(period * period, period)));
}

TEST_F(UnderAWorkload, APolicyOfOnesOwnCountsIfOnlyTheErrorDecides) {
    struct Wary final : ControllerPolicy {
        Handling handle(const EccError& error, Handling /*standard*/) override {
            return {by_address ? error.address == 0 : true, false};
        }
        bool by_address = false;
    };
    const auto policy = std::make_shared<Wary>();
    Experiment wary = experiment("100,W,0,4\n400,R,0,4\n1000,W,4,4\n", {});
    wary.memory.policy = policy;
    EXPECT_THAT(estimate_lifetime(wary).estimate.fit.uncorrectable, IsAbout(cells_fit(39 * 0.3)));
    policy->by_address = true;
    EXPECT_THAT(refusal_of([&] { estimate_lifetime(wary); }), HasSubstr("depend on the address"));
}

TEST_F(UnderAWorkload, ALongHistoryOnDiskGivesTheSame) {
    // Of a march's ten operations on a word, five are reads, each a whole sweep after a write.
    EXPECT_THAT(fit("", {"ecc.code=none-32-32", "workload.kind=march", "memory.size=256KiB"}).total,
                IsAbout(cells_fit(32 * 65536 * 0.9)));
}

TEST_F(UnderAWorkload, AFaultInTheTraceKeepsItsPlace) {
    EXPECT_THAT(refusal_of([&] { estimate("1,R,0,4\n2,R,0x9000,4\n"); }), HasSubstr("trace.csv:3"));
}

}  // namespace
}  // namespace mbusim::test
