#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>

#include <mbusim/analysis/search/matrix_search.hpp>
#include <mbusim/analysis/tailoring.hpp>
#include <mbusim/base/random.hpp>

#include "losses.hpp"

namespace mbusim::search {

/// The lower rank is the better matrix.
using Rank = std::array<std::uint64_t, 4>;

Rank rank_of(unsigned check_bits, Loss loss, unsigned total_ones, unsigned heaviest_row,
             SearchCriterion criterion);
Rank rank_of(const SystematicMatrix& matrix, Loss loss, SearchCriterion criterion);

struct RankedMatrix {
    SystematicMatrix matrix;
    Rank rank;
};

RankedMatrix ranked(SystematicMatrix matrix, const SearchGoal& goal);

/// The weights of the lightest `count` distinct columns, in rising order, without those of 2 to
/// `flagged` ones.
std::vector<unsigned> lightest_column_weights(unsigned count, unsigned check_bits,
                                              unsigned flagged = 0);

bool corrects_single_flips(const SearchGoal& goal);
// The two kinds of item in `detect`. These throw InputError.
unsigned flips_to_flag(const SearchGoal& goal);
std::vector<std::string> bursts_to_flag(const SearchGoal& goal);

/// Lowers a matrix's loss, by giving one cell after another a better column. The unit columns stay.
/// Gives nothing if `should_stop` says so.
std::optional<SystematicMatrix> annealed(SystematicMatrix matrix, Losses& losses, bool odd_columns,
                                         std::uint64_t moves, Random& random,
                                         const std::function<bool()>& should_stop);

/// One step's try for a matrix with so many check bits. Gives nothing if it finds none, or if
/// `should_stop` says so.
std::optional<RankedMatrix> find_matrix(const SearchGoal& goal, unsigned check_bits,
                                        std::uint64_t step, Random random,
                                        const std::function<bool()>& should_stop);

}  // namespace mbusim::search
