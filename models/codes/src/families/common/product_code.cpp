#include <mbusim/codes/families/common/product_code.hpp>

#include <mbusim/base/input_error.hpp>

#include "family.hpp"

namespace mbusim {
namespace {

/// The PCoSA paper's figure 4.
Grid product_grid(unsigned row_bits) {
    if (row_bits != 4 && row_bits != 11 && row_bits != 26) {
        throw InputError("", concat("there is no PCoSA with rows of ", row_bits, " data bits"),
                         "use 4, 11 or 26");
    }
    const auto checks = static_cast<unsigned>(positional_checks(row_bits).size());
    const unsigned length = row_bits + checks;
    std::vector<Grid::Row> rows;
    for (unsigned row = 0; row < row_bits; ++row) {
        rows.push_back(row_of({numbered("D", row * row_bits, row_bits),
                               numbered("C1_", row * checks, checks), numbered("P1_", row, 1)}));
    }
    for (unsigned check = 0; check < checks; ++check) {
        rows.push_back(row_of(
            {numbered("C2_", check * length, length), numbered("P1_", row_bits + check, 1)}));
    }
    rows.push_back(numbered("P2_", 0, length + 1));
    return Grid(rows);
}

std::vector<std::uint64_t> codewords_of_data_bits(const ProductCode& code) {
    std::vector<std::uint64_t> codewords;
    for (unsigned bit = 0; bit < code.k(); ++bit)
        codewords.push_back(code.encode(Bits::at({bit})).limb(0));
    return codewords;
}

}  // namespace

ProductCode::ProductCode(const std::string& family, std::string guarantee, unsigned corrects_any,
                         unsigned row_bits, bool model_only)
    : Code(correcting_any(corrects_any, {code_name(family, product_grid(row_bits)),
                                         std::move(guarantee), false, model_only}),
           product_grid(row_bits)),
      line_code_(row_bits, positional_checks(row_bits)) {}

ProductCode::Rows ProductCode::rows_of(const Bits& cells) const {
    const unsigned length = side();
    Rows rows{};
    for (unsigned row = 0; row < length; ++row)
        rows[row] = static_cast<std::uint32_t>(cells.field(row * length, length));
    return rows;
}

Bits ProductCode::cells_of(const Rows& rows) const {
    const unsigned length = side();
    Bits cells;
    // The side is a power of two, so no row straddles two limbs.
    for (unsigned row = 0; row < length; ++row) {
        cells.limb(row * length / 64) |= std::uint64_t{rows[row]} << (row * length % 64);
    }
    return cells;
}

Bits ProductCode::encode(const Bits& data) const {
    const unsigned width = line_code_.data_bits();
    const unsigned parity_row = line_code_.length();
    Rows rows{};
    for (unsigned row = 0; row < width; ++row) {
        rows[row] =
            static_cast<std::uint32_t>(line_code_.encode_extended(data.field(row * width, width)));
    }
    // Adding whole rows encodes every column at once.
    for (unsigned check = 0; check < line_code_.check_bits(); ++check) {
        for (const unsigned row : line_code_.checks()[check]) rows[width + check] ^= rows[row];
    }
    for (unsigned row = 0; row < parity_row; ++row) rows[parity_row] ^= rows[row];
    return cells_of(rows);
}

SmallProductCode::SmallProductCode(const std::string& family, std::string guarantee,
                                   unsigned corrects_any, bool model_only)
    : ProductCode(family, std::move(guarantee), corrects_any, row_bits, model_only),
      codeword_of_(codewords_of_data_bits(*this)) {
    for (unsigned row = 0; row < single_errors_.size(); ++row) {
        single_errors_[row] = static_cast<std::uint8_t>(line_code().single_error(row));
    }
}

DecodeStep SmallProductCode::describe_flag(std::uint64_t stored, std::uint64_t mended) const {
    const unsigned distance = weight(codeword_of_(data_in(mended)) ^ stored);
    return {"failure flag",
            {concat("stored cells that differ from this data's codeword: ", distance),
             distance > radius ? "raised" : "not raised"},
            {}};
}

}  // namespace mbusim
