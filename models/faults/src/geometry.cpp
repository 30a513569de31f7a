#include <mbusim/faults/geometry.hpp>

#include <algorithm>
#include <numeric>

#include <mbusim/base/input_error.hpp>
#include <mbusim/base/integers.hpp>

namespace mbusim {

Geometry::Geometry(const std::vector<unsigned>& row_lengths, std::uint64_t codewords, Layout layout,
                   unsigned interleave, std::optional<std::uint64_t> codewords_per_row)
    : row_lengths_(row_lengths), codewords_(codewords), interleave_(interleave) {
    if (layout == Layout::line) {
        row_lengths_ = {std::accumulate(row_lengths.begin(), row_lengths.end(), 0U)};
    }
    for (unsigned row = 0; row < row_lengths_.size(); ++row) {
        row_starts_.push_back(cells_per_codeword());
        width_ = std::max(width_, row_lengths_[row]);
        for (unsigned column = 0; column < row_lengths_[row]; ++column) {
            offsets_.push_back({row, column});
        }
    }
    const std::uint64_t widest_group = std::min<std::uint64_t>(codewords, most_interleave);
    if (interleave == 0 || interleave > widest_group) {
        throw InputError("memory.interleave",
                         concat("cannot interleave ", interleave, " codewords"),
                         concat("use 1 to ", widest_group));
    }
    codewords_per_row_ = codewords_per_row ? *codewords_per_row : squarest_row();
    constexpr std::uint64_t longest_row = std::uint64_t{1} << 40;
    if (codewords_per_row_ == 0 || codewords_per_row_ > longest_row ||
        codewords_per_row_ % interleave != 0) {
        throw InputError("memory.codewords_per_row",
                         concat("a row cannot hold ", codewords_per_row_,
                                " codewords in interleaved groups of ", interleave),
                         "use a positive multiple of memory.interleave, up to 2^40");
    }
}

std::uint64_t Geometry::squarest_row() const {
    // Doubling the row makes the array four times as wide for its height, so it pays while the
    // array is more than twice as high as wide.
    std::uint64_t per_row = interleave_;
    while (per_row < codewords_ &&
           divide_rounding_up(codewords_, per_row) * codeword_height() > 2 * per_row * width_) {
        per_row *= 2;
    }
    return per_row;
}

std::uint64_t Geometry::rows() const {
    return divide_rounding_up(codewords_, codewords_per_row_) * codeword_height();
}

Position Geometry::position_of(CellAddress address) const {
    const auto band = static_cast<std::int64_t>(address.codeword / codewords_per_row_);
    const auto place = static_cast<std::int64_t>(address.codeword % codewords_per_row_);
    const std::int64_t member = place % interleave_;
    const Position offset = offsets_[address.cell];
    return {band * codeword_height() + offset.row,
            (place - member) * width_ + offset.column * interleave_ + member};
}

std::optional<CellAddress> Geometry::cell_at(Position position) const {
    if (position.row < 0 || position.column < 0) return std::nullopt;
    const auto row = static_cast<std::uint64_t>(position.row);
    const auto column = static_cast<std::uint64_t>(position.column);
    if (column >= columns()) return std::nullopt;

    const std::uint64_t group_width = std::uint64_t{width_} * interleave_;
    const auto in_group = static_cast<unsigned>(column % group_width);
    const std::uint64_t codeword = row / codeword_height() * codewords_per_row_ +
                                   column / group_width * interleave_ + in_group % interleave_;
    const std::uint64_t grid_row = row % codeword_height();
    const unsigned grid_column = in_group / interleave_;
    if (codeword >= codewords_ || grid_column >= row_lengths_[grid_row]) return std::nullopt;
    return CellAddress{codeword, row_starts_[grid_row] + grid_column};
}

}  // namespace mbusim
