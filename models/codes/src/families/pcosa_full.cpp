#include <mbusim/codes/families/pcosa_full.hpp>

#include <algorithm>
#include <limits>

#include <mbusim/base/input_error.hpp>

#include "family.hpp"

namespace mbusim {

/// A row weighs 2 if it was clean, 1 if it was corrected, and 0 if it has an even error.
struct PcosaFull::DecodedRows {
    std::uint64_t cells = 0;
    unsigned weighing_1 = 0;  ///< the rows that weigh at least that
    unsigned weighing_2 = 0;
};

PcosaFull::PcosaFull()
    : SmallProductCode("pcosa-full", "corrects any 7 flips, flags any 8", radius, true) {
    for (unsigned line = 0; line < ones_.size(); ++line) {
        row_weights_[line] = parity(line) ? 1 : line_code().syndrome(line) == 0 ? 2 : 0;
        for (unsigned data = 0; data < line_codewords; ++data) {
            ones_[line][data] =
                static_cast<std::int16_t>(weight(line & line_code().encode_extended(data)));
        }
    }
}

inline PcosaFull::DecodedRows PcosaFull::decode_rows(std::uint64_t cells) const {
    DecodedRows rows{cells ^ single_errors(cells, 0, 8)};
#pragma GCC unroll 8
    for (unsigned row = 0; row < 8; ++row) {
        const unsigned row_weight = row_weights_[row_in(cells, row)];
        rows.weighing_1 |= ((row_weight + 1) / 2) << row;
        rows.weighing_2 |= (row_weight / 2) << row;
    }
    return rows;
}

/// The data cells of each data column's nearest codeword, under the rows' weights.
inline std::uint64_t PcosaFull::nearest_data(const DecodedRows& rows) const {
    const std::uint64_t columns = transposed(rows.cells);
    std::uint64_t nearest = 0;
    for (unsigned column = 0; column < row_bits; ++column) {
        const std::uint64_t read = row_in(columns, column);
        // A codeword's 1 adds its row's weight to the distance where the column read 0, and takes
        // it off where it read 1. A score's low bits are the data cells to flip, so the least score
        // names the winner, and a tie ends the same way whatever was stored.
        const auto& against_1 = ones_[rows.weighing_1 & ~read];
        const auto& against_2 = ones_[rows.weighing_2 & ~read];
        const auto& for_1 = ones_[rows.weighing_1 & read];
        const auto& for_2 = ones_[rows.weighing_2 & read];
        const auto read_data = static_cast<int>(read % line_codewords);
        std::int16_t least = std::numeric_limits<std::int16_t>::max();
        for (int data = 0; data < int{line_codewords}; ++data) {
            const int distance = against_1[data] + against_2[data] - for_1[data] - for_2[data];
            const auto score =
                static_cast<std::int16_t>(distance * int{line_codewords} + (data ^ read_data));
            least = std::min(least, score);
        }
        nearest |= ((static_cast<std::uint64_t>(least) ^ read) % line_codewords) << (8 * column);
    }
    return transposed(nearest);
}

Decoded PcosaFull::decode(const Bits& cells) const {
    return judged(cells.limb(0), nearest_data(decode_rows(cells.limb(0))));
}

[[gnu::flatten]] void PcosaFull::decode_batch(DecodeBatch& batch) const {
    decode_inline(*this, batch);
}

std::vector<DecodeStep> PcosaFull::explain(const Bits& cells) const {
    const std::uint64_t stored = cells.limb(0);
    const DecodedRows rows = decode_rows(stored);
    std::string weights = "weights (2 clean, 1 corrected, 0 even error):";
    for (unsigned row = 0; row < 8; ++row)
        weights += concat(' ', unsigned{row_weights_[row_in(stored, row)]});

    const std::uint64_t nearest = nearest_data(rows);
    return {{"Hamming on the rows", {weights}, Bits(rows.cells ^ stored)},
            {"columns",
             {"each data column takes its nearest codeword under those weights"},
             grid().place(grid().data_of(Bits(nearest ^ rows.cells)))},
            describe_flag(stored, nearest)};
}

}  // namespace mbusim
