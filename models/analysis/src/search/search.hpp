#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>

#include <mbusim/analysis/search/matrix_search.hpp>
#include <mbusim/base/random.hpp>

namespace mbusim::search {

/// The lower rank is the better matrix.
using Rank = std::array<unsigned, 3>;

Rank rank_of(unsigned check_bits, unsigned total_ones, unsigned heaviest_row,
             SearchCriterion criterion);
Rank rank_of(const SystematicMatrix& matrix, SearchCriterion criterion);

/// The weights of the lightest `count` distinct columns, in rising order.
std::vector<unsigned> lightest_column_weights(unsigned count, unsigned check_bits);

bool corrects_single_flips(const SearchGoal& goal);

/// One step's try for a matrix with so many check bits. Gives nothing if it finds none, or if
/// `should_stop` says so.
std::optional<SystematicMatrix> find_matrix(const SearchGoal& goal, unsigned check_bits,
                                            std::uint64_t step, Random random,
                                            const std::function<bool()>& should_stop);

}  // namespace mbusim::search
