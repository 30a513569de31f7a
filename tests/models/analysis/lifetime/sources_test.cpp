#include "design.hpp"

namespace mbusim::test {
namespace {

using testing::DoubleNear;

/// SEC-DED, on an array so wide that its edges do not count, scrubbed so that little piles up.
MemoryConfig rare_strikes(std::vector<double> sizes, unsigned interleave) {
    return scrubbed(
        design("secded-39-32", 1 << 20, 1e-12, std::move(sizes), Layout::line, interleave), 10);
}

LifetimeEstimate estimate_of(const MemoryConfig& config, double precision = 0.05) {
    return estimate_lifetime(problem_of(config), precise_to(precision));
}

TEST(Steps, APairFailsByItsShareOfTheStepsHoweverRare) {
    const LifetimeEstimate estimate =
        estimate_of(with_steps(rare_strikes({0, 1}, 4), {{0, 1, 1}, {4, 5, 1}, {4, 0, 2e-9}}));
    // Of a codeword's 39 cells, one has its neighbour in the next group.
    EXPECT_THAT(estimate.fit.single_strikes.value,
                IsWithin(1e-3, 1e-9 * estimate.strike_fit * 38 / 39));
}

TEST(Steps, GrownClustersHaveTheRarestStepToo) {
    // The other steps keep to one column, so a cluster fails once it takes the rare one. With k
    // cells in a run, two of the 2k moves up and down are free, beside all k times the rare weight.
    std::vector<double> sizes(40);
    sizes.back() = 1;
    const LifetimeEstimate estimate =
        estimate_of(with_steps(rare_strikes(sizes, 4), {{0, 1, 1}, {4, 0, 1e-12}}), 0.02);
    EXPECT_THAT(estimate.fit.single_strikes.value,
                IsWithin(0.04, 1e-12 * (39 * 40 / 2.0) * estimate.strike_fit * 38 / 39));
}

TEST(Steps, ThoseThatNeverLeaveAColumnAreProvenHarmless) {
    const LifetimeEstimate estimate =
        estimate_of(with_steps(rare_strikes(sizes_at_65_nm, 1), {{0, 1, 5}, {0, 2, 2}, {0, 3, 1}}));
    EXPECT_EQ(estimate.lone_strikes, LoneStrikes::harmless);
}

TEST(Sources, TwoEqualOnesGiveTheFitOfOneAtTwiceTheRate) {
    for (const std::vector<double>& sizes : {std::vector<double>{1}, sizes_at_65_nm}) {
        const auto at = [&](double dose) {
            return with_steps(design("secded-39-32", 4096, dose, sizes, Layout::line, 4),
                              steps_at_65_nm);
        };
        const LifetimeEstimate one = estimate_of(at(2e-5));
        const LifetimeEstimate two =
            estimate_of(with_source(with_source(at(0), "a", at(1e-5)), "b", at(1e-5)));
        EXPECT_GT(one.fit.pile_up.value, one.fit.total.value / 2)
            << "they must pile up with one another";
        EXPECT_THAT(two.fit.total.value, IsWithin(0.02, one.fit.total.value));
        ASSERT_EQ(two.sources.size(), 2U);
        for (const SourceFailures& source : two.sources) {
            EXPECT_THAT(source.fit, IsWithin(1e-9, two.fit.total.value / 2));
            EXPECT_THAT(source.strike_fit, IsWithin(1e-9, one.strike_fit / 2));
        }
    }
}

TEST(Sources, EachHasItsOwnSingleStrikesAndItsPartOfWhatPilesUp) {
    MemoryConfig config = design("secded-39-32", 1 << 16, 3e-6, {1}, Layout::line, 1);
    config = with_source(config, "columns", with_pattern(design("", 0, 5e-7), {"#", "#"}));
    config = with_source(config, "rows", with_pattern(design("", 0, 1e-10), {"##"}));
    const LifetimeEstimate estimate = estimate_of(config, 0.01);
    const auto [columns, rows, singles] =
        std::tie(estimate.sources.at(0), estimate.sources.at(1), estimate.sources.at(2));
    EXPECT_EQ(singles.name, "faults.rate");
    EXPECT_THAT(rows.single_strike_fit, IsWithin(1e-9, estimate.fit.single_strikes.value));
    EXPECT_EQ(columns.single_strike_fit, 0);
    // A word meets flips of the two in the ratio 3 : 1. Half the pairs of columns that meet in a
    // word meet in two, and fail once for both.
    EXPECT_THAT(singles.fit / estimate.fit.pile_up.value, DoubleNear((9 + 3) / (16 - 0.25), 0.02));
    EXPECT_THAT(singles.fit + columns.fit + rows.fit, IsWithin(1e-6, estimate.fit.total.value));
}

TEST(Sources, ThatOfAShortPhaseHasTheShareOfItsRateSquared) {
    LifetimeProblem problem = problem_of(rare_strikes({1}, 1));
    problem.scrub_period_seconds = mission_seconds / 1e5;
    FaultConfig flare;
    flare.sources = {{"sun", design("", 0, 3e-11).faults}};
    problem.mission.phases = {{"flare", 0.01, flare}};
    const LifetimeEstimate estimate = estimate_lifetime(problem);
    EXPECT_EQ(estimate.sources.at(0).name, "sun");
    EXPECT_THAT(estimate.sources.at(0).fit / estimate.fit.total.value,
                DoubleNear(9 / (9 + 0.99), 0.001));
}

MemoryConfig observed(MemoryConfig config, std::uint64_t events) {
    config.faults.observed = events;
    return config;
}

TEST(Evidence, WithNoDefeatingEventItIsTheRuleOfThree) {
    LifetimeProblem problem = problem_of(observed(rare_strikes({8, 1}, 4), 8356));
    const double strikes = estimate_lifetime(problem).strike_fit;
    problem.mission.budget = Budget{strikes * 1e-6, true};
    const LifetimeEstimate estimate = estimate_lifetime(problem);
    const Evidence evidence = estimate.evidence.value();
    EXPECT_THAT(evidence.fit, IsWithin(1e-4, strikes * 2.9957 / 8356));
    EXPECT_EQ(estimate.meets_budget, true);
    EXPECT_EQ(evidence.proves_budget, false);
    EXPECT_THAT(evidence.events_needed.value(), IsWithin(1e-3, 2.9957e6));

    problem.faults.observed = static_cast<std::uint64_t>(evidence.events_needed.value());
    EXPECT_EQ(estimate_lifetime(problem).evidence.value().proves_budget, true);
    problem.faults.observed = problem.faults.observed.value() - 1;
    EXPECT_EQ(estimate_lifetime(problem).evidence.value().proves_budget, false);
    problem.faults.observed.reset();
    EXPECT_FALSE(estimate_lifetime(problem).evidence);
}

TEST(Evidence, WithSomeItIsPoissonsLimitAndSourcesAddTheirs) {
    // Ten of these thousand events defeat it.
    MemoryConfig config = observed(with_pattern(rare_strikes({1}, 1), {"#"}), 1000);
    config.faults.patterns = {{shape_from_picture({"#"}), 990}, {shape_from_picture({"###"}), 10}};
    LifetimeProblem problem = problem_of(config);
    problem.mission.budget = Budget{1e-30, true};
    const LifetimeEstimate estimate = estimate_lifetime(problem);
    // chi2(0.95, 22) = 33.924 and chi2(0.05, 20) = 10.851.
    EXPECT_THAT(estimate.evidence.value().fit, IsWithin(1e-3, estimate.strike_fit * 33.924 / 2000));
    EXPECT_THAT(estimate.evidence.value().least_fit,
                IsWithin(1e-3, estimate.strike_fit * 10.851 / 2000));
    EXPECT_FALSE(estimate.evidence.value().events_needed);

    const Evidence mixed = estimate_of(with_source(with_source(config, "same", config), "untested",
                                                   rare_strikes({1}, 1)))
                               .evidence.value();
    EXPECT_THAT(mixed.fit, IsWithin(1e-3, 2 * estimate.evidence.value().fit));
    EXPECT_THAT(mixed.share_of_strikes, IsWithin(1e-9, 2.0 / 3));
}

}  // namespace
}  // namespace mbusim::test
