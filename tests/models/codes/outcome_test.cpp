#include <gtest/gtest.h>

#include <mbusim/codes/status.hpp>

namespace mbusim {
namespace {

TEST(Outcome, OfAReadTrustsTheDataAboveTheDecoder) {
    EXPECT_EQ(outcome_of_read(Status::clean, false), Outcome::clean);
    EXPECT_EQ(outcome_of_read(Status::corrected, false), Outcome::corrected);
    EXPECT_EQ(outcome_of_read(Status::clean, true), Outcome::silent);
    EXPECT_EQ(outcome_of_read(Status::corrected, true), Outcome::silent);
    EXPECT_EQ(outcome_of_read(Status::uncorrectable, false), Outcome::uncorrectable);
}

TEST(Outcome, AFlagCoversTheWholeReadButNotTheWholeStrike) {
    EXPECT_EQ(outcome_of_read(Status::uncorrectable, true), Outcome::uncorrectable);
    EXPECT_EQ(outcome_of_strike(Outcome::uncorrectable, Outcome::silent), Outcome::silent);
    EXPECT_EQ(outcome_of_strike(Outcome::silent, Outcome::uncorrectable), Outcome::silent);
}

TEST(Outcome, EachHasItsOwnCount) {
    OutcomeCounts counts{10, 20, 30, 40};
    counts[Outcome::clean] += 1;
    counts[Outcome::corrected] += 2;
    counts[Outcome::uncorrectable] += 3;
    counts[Outcome::silent] += 4;
    counts += {100, 200, 300, 400};
    EXPECT_EQ(counts.clean, 111U);
    EXPECT_EQ(counts.corrected, 222U);
    EXPECT_EQ(counts.uncorrectable, 333U);
    EXPECT_EQ(counts.silent, 444U);
}

}  // namespace
}  // namespace mbusim
