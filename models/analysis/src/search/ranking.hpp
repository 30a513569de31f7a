#pragma once

#include <array>

#include <mbusim/analysis/search/matrix_search.hpp>

namespace mbusim::search {

/// The lower rank is the better matrix.
using Rank = std::array<unsigned, 3>;

Rank rank_of(unsigned check_bits, unsigned total_ones, unsigned heaviest_row,
             SearchCriterion criterion);
Rank rank_of(const SystematicMatrix& matrix, SearchCriterion criterion);

/// The weights of the lightest `count` distinct columns, in rising order.
std::vector<unsigned> lightest_column_weights(unsigned count, unsigned check_bits);

bool corrects_single_flips(const SearchGoal& goal);

}  // namespace mbusim::search
