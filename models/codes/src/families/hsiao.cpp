#include <mbusim/codes/families/hsiao.hpp>

#include <algorithm>

namespace mbusim {
namespace {

using Columns = std::vector<std::uint64_t>;

/// Moves ones from the heaviest row to the lightest until they differ by one at most. The heavier
/// row has more columns of its own than the lighter, so one of them always finds its twin unused.
void balance_rows(Columns& columns, unsigned row_count) {
    for (;;) {
        std::vector<unsigned> ones;
        for (const Bits& row : rows_of_columns(columns, row_count)) ones.push_back(row.count());
        const auto [lightest, heaviest] = std::minmax_element(ones.begin(), ones.end());
        if (*heaviest - *lightest <= 1) return;
        const std::uint64_t from = std::uint64_t{1} << (heaviest - ones.begin());
        const std::uint64_t both = from | std::uint64_t{1} << (lightest - ones.begin());
        *std::find_if(columns.begin(), columns.end(), [&](std::uint64_t column) {
            return (column & both) == from &&
                   std::count(columns.begin(), columns.end(), column ^ both) == 0;
        }) ^= both;
    }
}

Columns lightest_odd_columns(unsigned count, unsigned row_count) {
    Columns columns;
    for (unsigned ones = 3; columns.size() < count; ones += 2) {
        for (std::uint64_t column = 0; column >> row_count == 0 && columns.size() < count;
             ++column) {
            if (weight(column) == ones) columns.push_back(column);
        }
    }
    return columns;
}

}  // namespace

unsigned secded_check_bits(unsigned data_bits) {
    // Half of all columns have odd weight, and every cell needs its own.
    unsigned checks = 3;
    while ((1U << (checks - 1)) < data_bits + checks) ++checks;
    return checks;
}

std::shared_ptr<SyndromeCode> make_hsiao(unsigned data_bits) {
    const unsigned checks = secded_check_bits(data_bits);
    Columns columns = lightest_odd_columns(data_bits, checks);
    balance_rows(columns, checks);
    for (unsigned check = 0; check < checks; ++check) columns.push_back(std::uint64_t{1} << check);

    const Grid grid({row_of({numbered("D", 0, data_bits), numbered("C", 0, checks)})});
    return std::make_shared<SyndromeCode>(
        Code::Description{code_name("secded", grid), "corrects any 1 flip, flags any 2", false,
                          false, 1, 2},
        grid, rows_of_columns(columns, checks), single_flips(grid.cell_count()));
}

}  // namespace mbusim
