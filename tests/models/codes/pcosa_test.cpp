#include <gmock/gmock.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "enumeration.hpp"

namespace mbusim::test {
namespace {

/// Our correction rates in per cent, by the number of flips. The manual and the code's caveat give
/// them, so they may move in neither direction. The paper's are 82.67, 69.7, 55.3 and 43.7.
constexpr std::array<double, 8> pcosa_rates{100, 100, 100, 100, 94.88, 80.44, 61.88, 46.09};

bool is_edge_connected_within_3x3(const Shape& shape) {
    unsigned edges = 0;
    for (const Offset& cell : shape) {
        if (cell.row > 2 || cell.column > 2) return false;
        for (const Offset& other : shape) {
            edges +=
                cell < other &&
                        std::abs(cell.row - other.row) + std::abs(cell.column - other.column) == 1
                    ? 1
                    : 0;
        }
    }
    return edges >= 3;  // the grid has no triangles, so three edges join all four cells
}

void expect_pcosa_rate(unsigned flips) {
    const Tally counts = tally_any_of_64(*standard_code("pcosa-64-16"), flips);
    EXPECT_NEAR(
        100.0 * static_cast<double>(counts.data_intact) / static_cast<double>(counts.patterns),
        pcosa_rates.at(flips), 0.005);
    // The flag is raised exactly when the data is wrong.
    EXPECT_EQ(counts.corrected, counts.data_intact);
    EXPECT_EQ(counts.corrected + counts.flagged, counts.patterns);
}

/// Flips at random cells, the same on every call.
Patterns sample_of(const Code& code, unsigned flips, unsigned samples) {
    return [n = code.n(), flips, samples](const Visit& visit) {
        Random random(flips, Stream::test_vectors);
        for (unsigned sample = 0; sample < samples; ++sample) {
            Bits cells;
            while (cells.count() < flips) cells.set(static_cast<unsigned>(random.below(n)));
            visit(cells);
        }
    };
}

TEST(PcosaReconstruction, CorrectsAnyThreeFlips) {
    const CodePtr code = standard_code("pcosa-64-16");
    for (unsigned flips = 1; flips <= 3; ++flips)
        EXPECT_TRUE(corrects(*code, any_of(*code, flips)));
}

TEST(PcosaReconstruction, CorrectsEveryEdgeConnectedFourWithinThreeByThree) {
    std::vector<Shape> shapes;
    for (const std::uint64_t packed : packed_clusters(4)) {
        if (is_edge_connected_within_3x3(unpack_cluster(packed)))
            shapes.push_back(unpack_cluster(packed));
    }
    ASSERT_EQ(shapes.size(), 17U);  // the 19 tetrominoes, less the two straight ones
    const CodePtr code = standard_code("pcosa-64-16");
    EXPECT_TRUE(corrects(*code, placed_on(code->grid(), shapes)));
}

TEST(PcosaReconstruction, FindsThePapersSindAndRuleForItsPatterns) {
    struct Case {
        std::vector<unsigned> data_bits;
        const char* sind;
        const char* rule;
    };
    const CodePtr code = standard_code("pcosa-64-16");
    for (const Case& pattern : std::vector<Case>{{{0, 1, 2}, "[0 1 3 3]", "pattern 21"},
                                                 {{0, 1, 4, 5}, "[2 0 2 0]", "pattern 36"},
                                                 {{0, 1}, "[1 0 2 2]", "patterns 2 and 5"},
                                                 {{0, 1, 5, 6}, "[2 0 3 2]", "pattern 34"},
                                                 {{0, 4, 8}, "[3 3 0 1]", "pattern 14"},
                                                 {{0, 4}, "[2 2 1 0]", "patterns 3 and 4"},
                                                 {{0, 4, 5, 9}, "[3 2 2 0]", "pattern 35"},
                                                 {{1, 2, 3}, "[1 1 3 3]", "1x3"}}) {
        const auto steps = code->explain(code->grid().place(Bits::at(pattern.data_bits)));
        EXPECT_THAT(steps.at(1).notes, testing::ElementsAre(std::string("sind ") + pattern.sind,
                                                            std::string("rule: ") + pattern.rule));
    }
}

TEST(PcosaReconstruction, HasItsStatedRatesForFourAndFiveFlips) {
    expect_pcosa_rate(4);
    expect_pcosa_rate(5);
}

TEST(PcosaReconstruction, HasItsStatedRatesOnASampleOfSixAndSevenFlips) {
    const CodePtr code = standard_code("pcosa-64-16");
    constexpr unsigned samples = 40'000;
    constexpr double four_standard_errors = 1;  // per cent, at most
    for (const unsigned flips : {6U, 7U}) {
        const Tally counts = tally(*code, sample_of(*code, flips, samples));
        EXPECT_NEAR(100.0 * static_cast<double>(counts.data_intact) / samples, pcosa_rates[flips],
                    four_standard_errors);
    }
}

TEST(PcosaReconstruction, DISABLED_HasItsStatedRatesForSixAndSevenFlips) {
    expect_pcosa_rate(6);
    expect_pcosa_rate(7);
}

std::uint64_t corrected_by_full_decoder(unsigned most_flips) {
    const CodePtr code = standard_code("pcosa-full-64-16");
    std::uint64_t corrected = 0;
    for (unsigned flips = 1; flips <= most_flips; ++flips)
        corrected += tally_any_of_64(*code, flips).corrected;
    return corrected;
}

TEST(PcosaFullDistance, CorrectsAnyFiveFlips) {
    EXPECT_EQ(corrected_by_full_decoder(5), 8'303'632U);
}

TEST(PcosaFullDistance, DISABLED_CorrectsAnySevenFlips) {
    EXPECT_EQ(corrected_by_full_decoder(7), 704'494'192U);
}

TEST(PcosaFullDistance, CorrectsSevenAndFlagsEightWhereAnotherCodewordIsNearest) {
    const CodePtr code = standard_code("pcosa-full-64-16");
    for (unsigned bit = 0; bit < code->k(); ++bit) {
        const std::vector<unsigned> neighbour = code->encode(Bits::at({bit})).positions();
        ASSERT_EQ(neighbour.size(), 16U);
        EXPECT_TRUE(corrects(*code, any_of(neighbour, 7)));
        EXPECT_TRUE(flags(*code, any_of(neighbour, 8)));
    }
    EXPECT_TRUE(corrects(*code, sample_of(*code, 7, 20'000)));
    EXPECT_TRUE(flags(*code, sample_of(*code, 8, 20'000)));
}

TEST(PcosaFullDistance, DISABLED_FlagsAnyEightFlips) {
    EXPECT_EQ(tally_any_of_64(*standard_code("pcosa-full-64-16"), 8).flagged, 4'426'165'368U);
}

TEST(PcosaFullDistance, IsMarkedAsAModel) {
    EXPECT_TRUE(standard_code("pcosa-full-64-16")->description().model_only);
    EXPECT_FALSE(standard_code("pcosa-64-16")->description().model_only);
}

TEST(PcosaLarger, CorrectsAnyThreeOf256Cells) {
    const CodePtr code = standard_code("pcosa-256-121");
    for (unsigned flips = 1; flips <= 3; ++flips)
        EXPECT_TRUE(corrects(*code, any_of(*code, flips)));
}

TEST(PcosaLarger, CorrectsAnyTwoOf1024CellsAndEveryClusterOfThree) {
    const CodePtr code = standard_code("pcosa-1024-676");
    EXPECT_TRUE(corrects(*code, any_of(*code, 2)));
    EXPECT_TRUE(corrects(*code, clusters_on(code->grid(), 3)));
    EXPECT_TRUE(flags(*code, placed_on(code->grid(), {shape_from_picture({"##", "##"})})));
}

TEST(PcosaLarger, DISABLED_CorrectsAnyThreeOf1024Cells) {
    const CodePtr code = standard_code("pcosa-1024-676");
    EXPECT_TRUE(corrects(*code, any_of(*code, 3)));
}

}  // namespace
}  // namespace mbusim::test
