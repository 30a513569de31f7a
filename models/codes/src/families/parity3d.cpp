#include <mbusim/codes/families/parity3d.hpp>

#include <mbusim/base/input_error.hpp>

namespace mbusim {

Parity3d::Parity3d(unsigned data_rows)
    : LineParityCode("parity3d", "corrects any 1 flip, and any data cells of one row", 1, data_rows,
                     3) {}

inline std::uint64_t Parity3d::data_flips(const Syndromes& syndromes) const {
    const std::uint64_t sh = syndromes[0];
    const std::uint64_t sv = syndromes[1];
    const std::uint64_t sdg = syndromes[2];
    std::uint64_t flips = 0;
    for (unsigned row = 0; row < data_rows(); ++row) {
        const bool explains_all =
            sdg == sv << (data_rows() - 1 - row) && sh == std::uint64_t{parity(sv)} << row;
        if (explains_all) flips |= sv << (row * data_columns());
    }
    return flips;
}

Decoded Parity3d::decode(const Bits& cells) const {
    const std::uint64_t data = grid().data_of(cells).limb(0);
    const Syndromes syndromes = syndromes_of(cells, data);
    const unsigned failing = failing_lines(syndromes);
    if (failing == 0) return {Bits(data)};
    const std::uint64_t flips = data_flips(syndromes);
    // A lone failing line is a flip in its parity cell.
    return {Bits(data ^ flips),
            flips != 0 || failing == 1 ? Status::corrected : Status::uncorrectable};
}

std::vector<DecodeStep> Parity3d::explain(const Bits& cells) const {
    const Syndromes syndromes = syndromes_of(cells, grid().data_of(cells).limb(0));
    if (failing_lines(syndromes) == 0) return {describe(syndromes)};
    const std::uint64_t flips = data_flips(syndromes);
    std::string verdict = "no one row accounts for the failing lines";
    if (failing_lines(syndromes) == 1) verdict = "a lone failing line is a flip in its parity cell";
    if (flips != 0) {
        verdict = concat("the failing columns of row ", lowest_bit(flips) / data_columns(),
                         " account for every line");
    }
    return {describe(syndromes), {"correction", {verdict}, grid().place(Bits(flips))}};
}

}  // namespace mbusim
