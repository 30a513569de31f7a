#include "ranking.hpp"

#include <algorithm>
#include <numeric>

#include <mbusim/base/integers.hpp>

namespace mbusim {

unsigned SystematicMatrix::total_ones() const {
    unsigned ones = 0;
    for (const std::uint64_t column : columns) ones += weight(column);
    return ones;
}

unsigned SystematicMatrix::heaviest_row() const {
    std::array<unsigned, 64> ones{};
    for (std::uint64_t column : columns) {
        for (; column != 0; column &= column - 1) ++ones[lowest_bit(column)];
    }
    return *std::max_element(ones.begin(), ones.end());
}

bool is_proven_lightest(const SystematicMatrix& matrix, const SearchGoal& goal) {
    const unsigned checks = goal.check_bits.value_or(fewest_check_bits(goal));
    const unsigned cells = goal.data_bits + checks;
    // Columns must differ only if single flips are to be told apart.
    const std::vector<unsigned> weights = search::corrects_single_flips(goal)
                                              ? search::lightest_column_weights(cells, checks)
                                              : std::vector(cells, 1U);
    const unsigned ones = std::accumulate(weights.begin(), weights.end(), 0U);
    const auto row = static_cast<unsigned>(divide_rounding_up(ones, checks));
    return search::rank_of(matrix, goal.criterion) ==
           search::rank_of(checks, ones, row, goal.criterion);
}

namespace search {

Rank rank_of(unsigned check_bits, unsigned total_ones, unsigned heaviest_row,
             SearchCriterion criterion) {
    return criterion == SearchCriterion::total_ones ? Rank{check_bits, total_ones, heaviest_row}
                                                    : Rank{check_bits, heaviest_row, total_ones};
}

Rank rank_of(const SystematicMatrix& matrix, SearchCriterion criterion) {
    return rank_of(matrix.check_bits, matrix.total_ones(), matrix.heaviest_row(), criterion);
}

std::vector<unsigned> lightest_column_weights(unsigned count, unsigned check_bits) {
    std::vector<unsigned> weights;
    std::size_t choices = 1;
    for (unsigned ones = 1; ones <= check_bits; ++ones) {
        choices = choices * (check_bits - ones + 1) / ones;
        weights.resize(std::min<std::size_t>(count, weights.size() + choices), ones);
    }
    return weights;
}

bool corrects_single_flips(const SearchGoal& goal) {
    return std::count(goal.bursts.begin(), goal.bursts.end(), "1") != 0;
}

}  // namespace search
}  // namespace mbusim
