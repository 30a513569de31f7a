#include <array>
#include <cstdio>
#include <filesystem>

#include "design.hpp"
#include "harness/refusal.hpp"

namespace mbusim::test {
namespace {

using testing::HasSubstr;

void expect_consistent(const LifetimeEstimate& estimate) {
    const FailureRates& fit = estimate.fit;
    for (const Estimate& figure : {estimate.failure_probability, fit.total, fit.uncorrectable,
                                   fit.silent, fit.single_strikes, fit.pile_up}) {
        EXPECT_LE(0, figure.low);
        EXPECT_LE(figure.low, figure.value);
        EXPECT_LE(figure.value, figure.high);
        EXPECT_TRUE(std::isfinite(figure.high));
    }
    EXPECT_GT(fit.total.high, 0);
    EXPECT_THAT(fit.uncorrectable.value + fit.silent.value, IsWithin(1e-9, fit.total.value));
    EXPECT_THAT(fit.single_strikes.value + fit.pile_up.value, IsWithin(1e-9, fit.total.value));
}

/// It takes its cells for the data, whatever it promises.
class Boaster final : public Code {
public:
    Boaster()
        : Code({"boast-8-8", "", false, false, /*corrects_any=*/1}, Grid({numbered("D", 0, 8)})) {}

    Bits encode(const Bits& data) const override { return data; }
    Decoded decode(const Bits& cells) const override { return {cells}; }
};

TEST(Bounds, RestOnNoFalsePromiseOfTheCode) {
    MemoryConfig config = design("none-8-8", 64, 1e-9);
    config.code = std::make_shared<Boaster>();
    EXPECT_THAT(refusal_of([&] { estimate_lifetime(problem_of(config)); }),
                HasSubstr("does not correct D0"));
}

TEST(Bounds, ChanceDoesNotFavourTheSlowerScrubber) {
    for (const char* code : {"secded-39-32", "clc-a-65-32"}) {
        const MemoryConfig config = design(code, 65536, 5e-4, sizes_at_65_nm, Layout::line, 2);
        double faster = 0;
        for (const double passes : {2e6, 4e4, 2e3}) {
            const double fit =
                estimate_lifetime(problem_of(scrubbed(config, passes))).fit.total.value;
            EXPECT_GT(fit, faster) << code << ", " << passes << " passes";
            faster = fit;
        }
    }
}

TEST(Bounds, FiguresStayOrderedAndAddUpAtAnyRate) {
    LifetimeEffort hasty;
    hasty.least_samples = hasty.most_samples = 600;
    for (const char* code : {"parity-9-8", "secded-13-8", "dmc-68-32"}) {
        for (const double dose : {1e-290, 1e-9, 0.3, 1e12}) {
            for (const std::vector<double>& sizes : {std::vector<double>{1}, {2, 1}}) {
                SCOPED_TRACE(testing::Message() << code << " " << dose << " " << sizes.size());
                const LifetimeEstimate estimate =
                    estimate_lifetime(problem_of(design(code, 1024, dose, sizes)), hasty);
                expect_consistent(estimate);
                EXPECT_EQ(estimate.saturated, dose > 0.1);
                EXPECT_EQ(estimate.failure_probability.low > 0.999, dose > 0.1);
            }
        }
    }
}

TEST(Bounds, NothingFailsWithoutStrikes) {
    const LifetimeEstimate estimate =
        estimate_lifetime(problem_of(design("none-8-8", 64, 0, sizes_at_65_nm)));
    EXPECT_EQ(estimate.failure_probability.high, 0);
    EXPECT_TRUE(estimate.converged);
}

TEST(Bounds, WhatWasNotSeenKeepsABound) {
    // No fewer than 8 flips defeat it, and 8 are always flagged.
    const LifetimeEstimate estimate =
        estimate_lifetime(problem_of(design("pcosa-full-64-16", 1024, 1e-6)));
    EXPECT_GT(estimate.fit.uncorrectable.low, 0);
    EXPECT_GT(estimate.fit.silent.high, estimate.fit.silent.value);
    EXPECT_LT(estimate.fit.silent.high, 0.01 * estimate.fit.total.value);
}

TEST(Bounds, IntervalsCoverWhatAnExactCountGives) {
    LifetimeProblem problem = problem_of(design("clc-a-40-16", 64, 1e-12, {1, 1, 1, 1}));
    const Estimate exact = estimate_lifetime(problem).fit.total;
    ASSERT_THAT(exact.high, IsWithin(1e-6, exact.low));
    LifetimeEffort sampling = precise_to(0.2);
    sampling.least_samples = sampling.most_placements = 0;
    int covered = 0;
    for (problem.seed = 0; problem.seed < 100; ++problem.seed) {
        const Estimate sampled = estimate_lifetime(problem, sampling).fit.total;
        ASSERT_GT(sampled.high, 1.01 * sampled.low);
        covered += sampled.low <= exact.value && exact.value <= sampled.high ? 1 : 0;
    }
    EXPECT_GE(covered, 90);
}

/// The manual's example, in which grown clusters cause most failures, and one in which piling up
/// does.
TEST(Bounds, DISABLED_EachIntervalCoversTheTruthInNearlyAllSeeds) {
    constexpr std::array parts{&FailureRates::total, &FailureRates::uncorrectable,
                               &FailureRates::silent, &FailureRates::single_strikes,
                               &FailureRates::pile_up};
    for (const MemoryConfig& config :
         {scrubbed(design("clc-a-65-32", 65536, 4.8e-4, sizes_at_65_nm, Layout::tile, 4), 43'830),
          scrubbed(design("secded-39-32", 65536, 4.8e-4, sizes_at_65_nm, Layout::line, 16), 3)}) {
        LifetimeProblem problem = problem_of(config);
        // Each estimate is unbiased, so the mean of many stands for the truth.
        std::vector<FailureRates> estimates;
        for (problem.seed = 0; problem.seed < 200; ++problem.seed)
            estimates.push_back(estimate_lifetime(problem).fit);
        for (const auto part : parts) {
            double truth = 0;
            for (const FailureRates& fit : estimates) truth += (fit.*part).value / 200;
            const auto covered =
                std::count_if(estimates.begin(), estimates.end(), [&](const auto& fit) {
                    return (fit.*part).low <= truth && truth <= (fit.*part).high;
                });
            std::printf("%g is covered in %td of 200 seeds\n", truth, covered);
            EXPECT_GE(covered, 184);
        }
    }
}

TEST(Budgets, SamplingGoesOnUntilEachIsDecided) {
    LifetimeProblem problem = problem_of(design("dmc-68-32", 4096, 1e-9, {1, 1, 1}));
    const LifetimeEstimate plain = estimate_lifetime(problem);
    EXPECT_EQ(plain.meets_budget, std::nullopt);
    const FailureRates truth = estimate_lifetime(problem, precise_to(0.004)).fit;
    for (const auto& [budget, figure] : {std::pair{&Mission::budget, &FailureRates::total},
                                         {&Mission::silent_budget, &FailureRates::silent}}) {
        for (const double margin : {0.99, 1.01}) {
            LifetimeProblem budgeted = problem;
            budgeted.mission.*budget = Budget{margin * (truth.*figure).value, true};
            LifetimeEffort lazy;
            lazy.least_samples = 0;
            const LifetimeEstimate estimate = estimate_lifetime(budgeted, lazy);
            EXPECT_TRUE(estimate.converged);
            EXPECT_EQ(estimate.meets_budget, margin > 1);
        }
    }
    LifetimeEffort hasty;
    hasty.most_samples = hasty.least_samples = 20'000;
    problem.mission.silent_budget =
        Budget{estimate_lifetime(problem, hasty).fit.silent.value, true};
    const LifetimeEstimate undecided = estimate_lifetime(problem, hasty);
    EXPECT_FALSE(undecided.converged);
    EXPECT_EQ(undecided.meets_budget, false);
}

TEST(Bounds, SilentFailuresAreNotLostBesideFlaggedOnes) {
    const Estimate silent =
        estimate_lifetime(
            problem_of(scrubbed(
                design("dected-45-32", 65536, 4.8e-4, sizes_at_65_nm, Layout::line, 4), 2.6e6)))
            .fit.silent;
    EXPECT_LT(silent.high, 4 * silent.low);
}

TEST(Bounds, OnlyAProofCallsSingleStrikesHarmless) {
    const auto verdict_on = [](const char* code, std::vector<double> sizes, unsigned interleave) {
        const LifetimeEstimate estimate = estimate_lifetime(
            problem_of(design(code, 1024, 1e-4, std::move(sizes), Layout::tile, interleave)));
        EXPECT_EQ(estimate.fit.single_strikes.high == 0,
                  estimate.lone_strikes == LoneStrikes::harmless);
        return estimate.lone_strikes;
    };
    EXPECT_EQ(verdict_on("secded-39-32", {1, 1, 1, 1}, 4), LoneStrikes::harmless);
    EXPECT_EQ(verdict_on("secded-39-32", {1, 1, 1, 1, 1e-30}, 4), LoneStrikes::defeat);
    EXPECT_EQ(verdict_on("clc-e-65-32", {1, 1, 1}, 1), LoneStrikes::harmless);
    EXPECT_EQ(verdict_on("clc-s-65-32", {1, 1, 1}, 1), LoneStrikes::defeat);
}

TEST(SmallestDefeatingShape, FollowsTheCodeAndTheInterleaving) {
    const auto smallest = [](const char* code, Layout layout, unsigned interleave) {
        const LifetimeProblem problem = problem_of(design(code, 4096, 0, {1}, layout, interleave));
        const auto found = smallest_defeating_shape(problem.format, problem.geometry);
        EXPECT_TRUE(found && found->proven_smallest) << code;
        return found ? found->shape : Shape{};
    };
    EXPECT_EQ(smallest("none-32-32", Layout::line, 8).size(), 1);
    EXPECT_EQ(smallest("secded-39-32", Layout::line, 4), shape_from_picture({"#...#"}));
    EXPECT_EQ(smallest("dected-45-32", Layout::line, 2), shape_from_picture({"#.#.#"}));
    EXPECT_EQ(smallest("clc-e-65-32", Layout::tile, 1).size(), 3);
    EXPECT_EQ(smallest("pcosa-full-64-16", Layout::tile, 64).size(), 8);
    // It corrects a run of four, but not that run's two ends.
    EXPECT_EQ(smallest("qaec-40-32", Layout::line, 1), shape_from_picture({"#..#"}));
}

TEST(Effort, JobsChangeNothingAndOneStartsNoThread) {
    const LifetimeProblem problem =
        problem_of(scrubbed(design("dmc-68-32", 4096, 1e-3, sizes_at_65_nm), 10));
    const auto figures_with = [&](unsigned jobs) {
        LifetimeEffort effort;
        effort.jobs = jobs;
        const LifetimeEstimate estimate = estimate_lifetime(problem, effort);
        expect_consistent(estimate);
        return std::tuple(estimate.samples, estimate.fit.total.value, estimate.fit.total.high,
                          estimate.fit.silent.low, estimate.fit.pile_up.value);
    };
    const auto alone = figures_with(1);
    EXPECT_EQ(std::distance(std::filesystem::directory_iterator("/proc/self/task"), {}), 1);
    EXPECT_EQ(figures_with(3), alone);
}

TEST(Effort, StopsByCountAndSaysSo) {
    LifetimeEffort effort = precise_to(1e-5);
    effort.least_samples = effort.most_samples = 20'000;
    const LifetimeEstimate estimate =
        estimate_lifetime(problem_of(design("dmc-68-32", 4096, 1e-6, {1, 1, 1})), effort);
    EXPECT_FALSE(estimate.converged);
    EXPECT_THAT(estimate.samples, testing::AllOf(testing::Ge(20'000), testing::Le(60'000)));
}

TEST(Refusals, NameTheKeyAtFault) {
    const auto refusal_after = [](void (*spoil)(LifetimeProblem&)) {
        LifetimeProblem problem = problem_of(design("secded-39-32", 64, 1e-6));
        spoil(problem);
        return refusal_of([&] { estimate_lifetime(problem); });
    };
    EXPECT_THAT(refusal_after([](LifetimeProblem& bad) { bad.mission.duration_seconds = 0; }),
                HasSubstr("mission.duration"));
    EXPECT_THAT(refusal_after([](LifetimeProblem& bad) { bad.scrub_period_seconds = 0; }),
                HasSubstr("scrub.period"));
    EXPECT_THAT(refusal_after([](LifetimeProblem& bad) { bad.mission.phases.resize(2); }),
                HasSubstr("mission.phase"));
    EXPECT_THAT(refusal_after([](LifetimeProblem& bad) { bad.faults.rate_per_bit_second = 1e300; }),
                HasSubstr("faults.rate"));
}

}  // namespace
}  // namespace mbusim::test
