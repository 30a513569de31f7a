#include <mbusim/codes/families/dected.hpp>

#include <mbusim/base/input_error.hpp>

namespace mbusim {

Bch dected_bch(unsigned data_bits) {
    if (data_bits > 113) {
        throw InputError("", concat("there is no DEC-TED code for ", data_bits, " data bits"),
                         "use at most 113");
    }
    // BCH(63,51): (x^6 + x + 1)(x^6 + x^4 + x^2 + x + 1).
    // BCH(127,113): (x^7 + x^3 + 1)(x^7 + x^3 + x^2 + x + 1).
    Bch bch = data_bits <= 51 ? Bch{6, 0x43, 0x1539} : Bch{7, 0x89, 0x4377};
    const unsigned checks = 2 * bch.field_bits;
    for (unsigned bit = 0; bit < data_bits; ++bit) bch.powers.push_back(checks + bit);
    for (unsigned check = 0; check < checks; ++check) bch.powers.push_back(check);
    return bch;
}

std::shared_ptr<SyndromeCode> make_dected(unsigned data_bits) {
    const std::uint64_t generator = dected_bch(data_bits).generator;
    const unsigned checks = highest_bit(generator);

    // Di adds x^(checks + i) modulo the generator to C, and to P whatever keeps the word even.
    std::vector<std::uint64_t> columns;
    std::uint64_t remainder = generator & low_mask(checks);
    for (unsigned bit = 0; bit < data_bits; ++bit) {
        columns.push_back(remainder | std::uint64_t{!parity(remainder)} << checks);
        remainder <<= 1;
        if (remainder >> checks != 0) remainder ^= generator;
    }
    for (unsigned check = 0; check <= checks; ++check) columns.push_back(std::uint64_t{1} << check);

    const Grid grid({row_of({numbered("D", 0, data_bits), numbered("C", 0, checks), {"P"}})});
    std::vector<SyndromeCode::Pattern> patterns = single_flips(grid.cell_count());
    for (unsigned second = 1; second < grid.cell_count(); ++second) {
        for (unsigned first = 0; first < second; ++first) patterns.push_back({first, second});
    }
    return std::make_shared<SyndromeCode>(
        Code::Description{code_name("dected", grid), "corrects any 2 flips, flags any 3"}, grid,
        rows_of_columns(columns, checks + 1), std::move(patterns));
}

}  // namespace mbusim
