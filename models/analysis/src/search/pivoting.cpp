#include "pivoting.hpp"

#include "ranking.hpp"

namespace mbusim::search {

SystematicMatrix with_lighter_check_cells(SystematicMatrix matrix, SearchCriterion criterion,
                                          Random& random) {
    constexpr std::size_t columns_to_visit = 1 << 20;
    const std::size_t cells = matrix.columns.size();
    SystematicMatrix best = matrix;
    Rank best_rank = rank_of(best, criterion);
    SystematicMatrix trial = matrix;
    for (std::size_t move = 0; move < columns_to_visit / cells; ++move) {
        // The pivot's cell becomes the check cell of this row.
        const std::uint64_t pivot = matrix.columns[random.below(cells)];
        const std::uint64_t row = std::uint64_t{1} << random.below(matrix.check_bits);
        if ((pivot & row) == 0 || pivot == row) continue;
        for (std::size_t cell = 0; cell < cells; ++cell) {
            const std::uint64_t column = matrix.columns[cell];
            trial.columns[cell] = (column & row) != 0 ? column ^ pivot ^ row : column;
        }
        // Accepting some heavier matrices lets the walk leave a local minimum.
        if (trial.total_ones() > matrix.total_ones() + random.below(cells / 2 + 1)) continue;
        std::swap(matrix, trial);
        if (const Rank rank = rank_of(matrix, criterion); rank < best_rank) {
            best = matrix;
            best_rank = rank;
        }
    }
    return best;
}

}  // namespace mbusim::search
