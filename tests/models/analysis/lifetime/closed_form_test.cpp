#include <set>

#include <mbusim/faults/strike_model.hpp>

#include "design.hpp"
#include "harness/refusal.hpp"

namespace mbusim::test {
namespace {

/// -ln P(at most one of 39 cells is flipped), when a second flip restores a cell.
double secded_window_hazard(double dose) {
    constexpr int cells = 39;
    const double flipped = -std::expm1(-2 * dose) / 2;
    double two_or_more = 0;
    double ways = cells;
    for (int flips = 2; flips <= cells; ++flips) {
        ways = ways * (cells + 1 - flips) / flips;
        two_or_more += ways * std::pow(flipped, flips) * std::pow(1 - flipped, cells - flips);
    }
    return -std::log1p(-two_or_more);
}

/// Word by word: the scrubber's first visit, its whole periods, and what the mission has left.
double secded_hazard(unsigned words, double dose, double passes) {
    if (passes == 0) return words * secded_window_hazard(dose);
    double hazard = 0;
    for (unsigned word = 0; word < words; ++word) {
        const double first = std::min(passes, (word + 1.0) / words);
        const double whole = std::floor(passes - first);
        hazard += secded_window_hazard(dose * first / passes) +
                  whole * secded_window_hazard(dose / passes) +
                  secded_window_hazard(dose * (passes - first - whole) / passes);
    }
    return hazard;
}

TEST(ClosedForm, EachBankFailsOnItsOwn) {
    LifetimeProblem problem = problem_of(scrubbed(design("secded-39-32", 64, 1e-4), 1.5));
    problem.banks.count = 3;
    EXPECT_THAT(hazard_of(estimate_lifetime(problem).fit.total).value,
                IsWithin(1e-3, 3 * secded_hazard(16, 1e-4, 1.5)));
}

TEST(ClosedForm, SecDedMatchesFromNearCertaintyToOneInTenToTheEighteen) {
    double least = 1;
    double most = 0;
    for (const unsigned words : {5U, 256U}) {
        for (const double passes : {0.0, 0.3, 1.0, 7.5, 43'830.0}) {
            for (const double dose : {2e-2, 1e-3, 1e-6, 1e-9, 3e-12}) {
                SCOPED_TRACE(testing::Message() << words << " " << passes << " " << dose);
                const MemoryConfig config = design("secded-39-32", 4ULL * words, dose);
                const LifetimeEstimate estimate =
                    estimate_lifetime(problem_of(passes > 0 ? scrubbed(config, passes) : config));
                const double hazard = secded_hazard(words, dose, passes);
                const double exact = -std::expm1(-hazard);
                EXPECT_THAT(estimate.failure_probability.value, IsWithin(5e-4, exact));
                EXPECT_THAT(hazard_of(estimate.fit.total).value, IsWithin(5e-4, hazard));
                EXPECT_LE(estimate.failure_probability.low, exact * (1 + 1e-12));
                EXPECT_GE(estimate.failure_probability.high, exact * (1 - 1e-12));
                EXPECT_EQ(estimate.fit.single_strikes.high, 0);
                EXPECT_TRUE(estimate.converged);
                least = std::min(least, exact);
                most = std::max(most, exact);
            }
        }
    }
    EXPECT_LT(least, 1e-18);
    EXPECT_GT(most, 0.999);
}

TEST(ClosedForm, TheCurveIsThatOfShorterMissions) {
    const LifetimeEstimate estimate =
        estimate_lifetime(problem_of(scrubbed(design("secded-39-32", 1024, 1e-5), 3)));
    ASSERT_EQ(estimate.curve.size(), 20);
    for (const auto& [seconds, probability] : estimate.curve) {
        const double share = seconds / mission_seconds;
        EXPECT_THAT(probability.value, IsWithin(1e-3, secded_hazard(256, 1e-5 * share, 3 * share)));
    }
}

// Vertical pairs go through the general method, though no codeword gets two flips from one.
TEST(ClosedForm, AStrikeSharedByTwoCodewordsIsOneFailure) {
    MemoryConfig config = design("secded-39-32", 8, 1e-9, {1}, Layout::line);
    config.codewords_per_row = 1;
    const LifetimeEstimate estimate =
        estimate_lifetime(problem_of(with_pattern(config, {"#", "#"})), precise_to(0.01));
    // A column meets a pair at the dose, and half a pair at half of it above and below. Any two
    // strikes in different columns do it, but for an upper half with a lower one.
    const double column_pairs = 39.0 * 38 / 2;
    EXPECT_THAT(estimate.failure_probability.value, IsWithin(0.015, column_pairs * 3.5e-18));
}

/// A column of eight cells on an array of eight rows, during one pass of the scrubber.
LifetimeProblem one_pass() {
    const MemoryConfig config = design("secded-39-32", 256, 1e-7, {1}, Layout::line, 8);
    return problem_of(scrubbed(with_pattern(config, std::vector<std::string>(8, "#")), 1));
}

// The figure is an integral over pairs of strikes.
TEST(ClosedForm, NeighboursAreReadAtTheirOwnTimes) {
    LifetimeProblem problem = one_pass();
    for (const double period : {mission_seconds, 0.999 * mission_seconds}) {
        problem.scrub_period_seconds = period;
        EXPECT_THAT(estimate_lifetime(problem, precise_to(0.02)).failure_probability.value,
                    IsWithin(0.02, 3.006e-9));
    }
}

TEST(ClosedForm, ScrubbingOutsideAFlareChangesNothing) {
    LifetimeProblem problem = problem_of(
        with_pattern(design("secded-39-32", 256, 0, {1}, Layout::line, 8), {"#", "#", "#", "#"}));
    FaultConfig flare = problem.faults;
    flare.rate_per_bit_second = 1e-3 / mission_seconds;
    problem.mission.phases = {{"flare", 0.01, flare}};
    const double unscrubbed = estimate_lifetime(problem, precise_to(0.02)).fit.total.value;
    problem.scrub_period_seconds = mission_seconds / 2;
    EXPECT_THAT(estimate_lifetime(problem, precise_to(0.02)).fit.total.value,
                IsWithin(0.02, unscrubbed));
}

TEST(ClosedForm, TheCurveFollowsTheReadingsOfShorterMissions) {
    LifetimeProblem problem = one_pass();
    problem.scrub_period_seconds = mission_seconds / 2;
    const LifetimeEstimate whole = estimate_lifetime(problem, precise_to(0.02));
    for (const std::size_t point : {1, 9, 14}) {
        const auto [seconds, probability] = whole.curve.at(point);
        problem.mission.duration_seconds = seconds;
        const Estimate direct = estimate_lifetime(problem, precise_to(0.02)).failure_probability;
        EXPECT_NEAR(probability.value, direct.value, probability.high - probability.low);
        EXPECT_LT(probability.high, 1.7 * probability.low);
    }
}

TEST(ClosedForm, WithNoCodeEveryStrikeIsOneSilentFailure) {
    const LifetimeEstimate estimate =
        estimate_lifetime(problem_of(design("none-32-32", 4096, 1e-9, sizes_at_65_nm)));
    EXPECT_THAT(hazard_of(estimate.fit.silent).value, IsWithin(1e-4, 4096 * 8 * 1e-9));
    EXPECT_EQ(estimate.fit.uncorrectable.value, 0);
    EXPECT_EQ(estimate.fit.pile_up.value, 0);
}

TEST(ClosedForm, ASecondStrikeHidesWhatParityWouldFlag) {
    const LifetimeEstimate estimate =
        estimate_lifetime(problem_of(design("parity-33-32", 4096, 1e-7)));
    EXPECT_THAT(hazard_of(estimate.fit.total).value, IsWithin(1e-5, 1024 * 33 * 1e-7));
    EXPECT_THAT(hazard_of(estimate.fit.silent).value, IsWithin(0.01, 1024 * 33 * 16 * 1e-14));
}

TEST(ClosedForm, SingleStrikesAreCountedExactlyUpToTheEdges) {
    MemoryConfig config = design("secded-39-32", 44, 1e-12, {0, 1, 1}, Layout::line, 2);
    config.codewords_per_row = 4;
    const LifetimeProblem problem = problem_of(config);
    const Geometry& geometry = problem.geometry;
    double lethal = 0;
    for (const std::uint64_t packed : packed_clusters(3)) {
        const Shape shape = unpack_cluster(packed);
        for (std::uint64_t cell = 0; cell < geometry.cell_count(); ++cell) {
            const Position struck =
                geometry.position_of({cell / 39, static_cast<unsigned>(cell % 39)});
            for (const Offset& anchor : shape) {
                std::set<std::uint64_t> codewords;
                const std::vector<CellAddress> flips = cells_under(
                    shape, {struck.row - anchor.row, struck.column - anchor.column}, geometry);
                for (const CellAddress& flip : flips) codewords.insert(flip.codeword);
                if (codewords.size() < flips.size()) lethal += 0.5e-12 / 20 / 3;
            }
        }
    }
    const Estimate lone = hazard_of(estimate_lifetime(problem).fit.single_strikes);
    EXPECT_THAT(lone.low, IsWithin(1e-8, lethal));
    EXPECT_THAT(lone.high, IsWithin(1e-8, lethal));
}

// Only a cluster that widens with every cell spans 17 columns with 17 cells. Each step does so in
// 6 of 6 m + 2 ways, and its ends share a row if 16 steps of -1, 0 or 1 add up to zero.
TEST(ClosedForm, AShapeThatComesOnceInTenToTheFifteenIsWeighedRightly) {
    std::vector<double> sizes(17);
    sizes.back() = 1;
    const LifetimeProblem problem =
        problem_of(design("secded-39-32", 1 << 30, 1e-30, sizes, Layout::line, 16));
    double share = 5'196'627 / std::pow(3, 16) * 38 / 39;
    for (int cells = 1; cells < 17; ++cells) share *= 6.0 / (6 * cells + 2);
    const double exact = share * 1e-30 * static_cast<double>(problem.geometry.cell_count());

    const LifetimeEstimate estimate = estimate_lifetime(problem);
    EXPECT_TRUE(estimate.converged);
    EXPECT_THAT(hazard_of(estimate.fit.single_strikes).value, IsWithin(0.075, exact));
}

TEST(ClosedForm, LongPhasesAddTheirHazardsAndUnscrubbedOnesTheirDoses) {
    const MemoryConfig config = design("secded-39-32", 256, 1e-8);
    FaultConfig harsh = config.faults;
    harsh.rate_per_bit_second *= 100;
    const auto probability_with = [&](const MemoryConfig& memory) {
        LifetimeProblem problem = problem_of(memory);
        problem.mission.phases = {{"belt", 0.1, harsh}, {"shielded", 0.2, {}}};
        return estimate_lifetime(problem).failure_probability.value;
    };
    EXPECT_THAT(
        probability_with(scrubbed(config, 1e5)),
        IsWithin(1e-3, 0.1 * secded_hazard(64, 1e-6, 1e5) + 0.7 * secded_hazard(64, 1e-8, 1e5)));
    EXPECT_THAT(probability_with(config), IsWithin(1e-4, secded_hazard(64, 1.07e-7, 0)));
}

TEST(ScrubTarget, TheAdviceIsTheLongestPeriodThatMeetsIt) {
    const LifetimeProblem problem = problem_of(design("secded-39-32", 256, 1e-5));
    for (const double target : {1e-9, 3e-6, 4.5e-6}) {
        const ScrubAdvice advice = longest_scrub_period(problem, target, 1e-9);
        ASSERT_EQ(advice.verdict, ScrubAdvice::Verdict::met);
        const double passes = mission_seconds / advice.period_seconds.value_or(0);
        EXPECT_LE(advice.failure_probability.high, target);
        EXPECT_LE(secded_hazard(64, 1e-5, passes), target * 1.0005);
        // It is the interval, 0.1% wide on each side, that must meet the target.
        EXPECT_GT(secded_hazard(64, 1e-5, passes / 1.015) * 1.001, target);
    }
}

TEST(ScrubTarget, SaysWhenNoPeriodIsNeededOrNoneWillDo) {
    using Verdict = ScrubAdvice::Verdict;
    const LifetimeProblem singles = problem_of(design("secded-39-32", 256, 1e-5));
    EXPECT_EQ(longest_scrub_period(singles, 1e-5, 1e-9).verdict, Verdict::no_scrubbing_needed);
    EXPECT_EQ(longest_scrub_period(singles, 1e-13, 1e-9).verdict, Verdict::unreachable);
    const LifetimeProblem pairs = problem_of(design("secded-39-32", 256, 1e-5, {9, 1}));
    EXPECT_EQ(longest_scrub_period(pairs, 1e-5, 1e-12).verdict, Verdict::unreachable);
    EXPECT_THAT(refusal_of([&] { longest_scrub_period(singles, 1, 1e-9); }),
                testing::HasSubstr("below 1"));

    LifetimeProblem sampled = problem_of(design("dmc-68-32", 256, 1e-5, {0, 0, 1}));
    sampled.scrub_period_seconds = 1e-9;
    LifetimeEffort hasty;
    hasty.most_samples = hasty.least_samples = 3000;
    const double middle = estimate_lifetime(sampled, hasty).failure_probability.value;
    EXPECT_EQ(longest_scrub_period(sampled, middle, 1e-9, hasty).verdict, Verdict::undecided);
}

}  // namespace
}  // namespace mbusim::test
