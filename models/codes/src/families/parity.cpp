#include <mbusim/codes/families/parity.hpp>

#include <mbusim/codes/families/unprotected.hpp>

namespace mbusim {

std::shared_ptr<SyndromeCode> make_unprotected(unsigned data_bits) {
    const Grid grid({numbered("D", 0, data_bits)});
    return std::make_shared<SyndromeCode>(
        Code::Description{code_name("none", grid), "no protection"}, grid, std::vector<Bits>{},
        std::vector<SyndromeCode::Pattern>{});
}

std::shared_ptr<SyndromeCode> make_parity(unsigned data_bits) {
    const Grid grid({row_of({numbered("D", 0, data_bits), {"P"}})});
    const std::vector<std::uint64_t> columns(grid.cell_count(), 1);
    return std::make_shared<SyndromeCode>(
        Code::Description{code_name("parity", grid), "flags any odd number of flips"}, grid,
        rows_of_columns(columns, 1), std::vector<SyndromeCode::Pattern>{});
}

}  // namespace mbusim
