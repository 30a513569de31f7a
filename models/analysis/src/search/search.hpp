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

/// How one pass of the beam chooses among partial matrices. A 1 in the matrix costs about 100.
struct BeamSettings {
    using ByWeight = std::array<int, most_searched_check_bits + 1>;

    std::size_t width = 1;     ///< how many partial matrices go on to the next column
    bool checks_first = true;  ///< else the unit columns may stand anywhere
    ByWeight column_cost{};    ///< of a column with so many ones
    ByWeight waste_cost{};     ///< of a burst's syndrome, which can then be no column
    int imbalance_cost = 0;    ///< of the squared distance of each row's ones from the mean
    std::uint64_t noise = 1;   ///< the most that chance adds to a cost
};

/// Aims at a light matrix, with costs drawn anew for each step: no one choice suits every goal.
BeamSettings light_settings(const SearchGoal& goal, unsigned check_bits, std::uint64_t step,
                            Random& random);

/// Aims at any matrix at all, for goals that leave few syndromes to spare.
BeamSettings unbiased_settings(const SearchGoal& goal, unsigned check_bits, std::uint64_t step);

/// Builds matrices column by column, keeping the most promising at each length. Gives the best
/// that is completed: nothing if all run out of legal columns, or if `should_stop` says so.
std::optional<SystematicMatrix> run_beam(const SearchGoal& goal, unsigned check_bits,
                                         const BeamSettings& settings, Random& random,
                                         const std::function<bool()>& should_stop);

}  // namespace mbusim::search
