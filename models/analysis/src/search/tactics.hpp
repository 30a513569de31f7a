#pragma once

#include <array>
#include <cstdint>

#include <mbusim/analysis/search/matrix_search.hpp>
#include <mbusim/base/random.hpp>

namespace mbusim::search {

/// How one pass of the beam chooses among partial matrices. A 1 in the matrix costs about 100.
struct Tactics {
    using ByWeight = std::array<int, most_searched_check_bits + 1>;

    std::size_t width = 1;     ///< how many partial matrices go on to the next column
    bool checks_first = true;  ///< else the unit columns may stand anywhere
    ByWeight column_cost{};    ///< of a column with so many ones
    ByWeight waste_cost{};     ///< of a burst's syndrome, which can then be no column
    int imbalance_cost = 0;    ///< of the squared distance of each row's ones from the mean
    std::uint64_t noise = 1;   ///< the most that chance adds to a cost
};

/// Aims at a light matrix, with costs drawn anew for each step: no one choice suits every goal.
Tactics light_tactics(const SearchGoal& goal, unsigned check_bits, std::uint64_t step,
                      Random& random);

/// Aims at any matrix at all, for goals that leave few syndromes to spare.
Tactics unbiased_tactics(const SearchGoal& goal, unsigned check_bits, std::uint64_t step);

}  // namespace mbusim::search
