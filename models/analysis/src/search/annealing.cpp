#include <limits>

#include "search.hpp"

namespace mbusim::search {

std::optional<SystematicMatrix> annealed(SystematicMatrix matrix, Losses& losses, bool odd_columns,
                                         std::uint64_t moves, Random& random,
                                         const std::function<bool()>& should_stop) {
    const auto cells = static_cast<unsigned>(matrix.columns.size());
    std::vector<unsigned> free_cells;
    for (unsigned cell = 0; cell < cells; ++cell) {
        if (!is_power_of_two(matrix.columns[cell])) free_cells.push_back(cell);
    }
    SystematicMatrix best = matrix;
    Loss least = losses.of(matrix.columns);
    // Losses span many powers of ten, so chance adds a share of each, not an amount.
    const double first_heat = (1 << random.below(6)) / (2.0 * cells);
    for (std::uint64_t move = 0; move < moves && least > 0 && !free_cells.empty(); ++move) {
        if (move % 16 == 0 && should_stop()) return std::nullopt;
        const double heat =
            first_heat * (1 - static_cast<double>(move) / static_cast<double>(moves));
        const unsigned cell = free_cells[random.below(free_cells.size())];
        const std::vector<Loss>& by_column = losses.of_each_column(matrix.columns, cell, cells);
        double lowest = std::numeric_limits<double>::infinity();
        for (Syndrome column = 1; column < by_column.size(); ++column) {
            const auto loss = static_cast<double>(by_column[column]);
            if (loss >= lowest || by_column[column] == ruled_out ||
                (odd_columns && !parity(column)))
                continue;
            if (const double key = loss * (1 + heat * random.fraction()); key < lowest) {
                lowest = key;
                matrix.columns[cell] = column;
            }
        }
        if (const Loss loss = by_column[matrix.columns[cell]]; loss < least) {
            least = loss;
            best = matrix;
        }
    }
    return best;
}

}  // namespace mbusim::search
