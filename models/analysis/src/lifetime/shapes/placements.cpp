#include "placements.hpp"

namespace mbusim::lifetime {

Placements::Placements(const WordFormat& format, const Geometry& geometry, ShapeView cells) {
    std::int64_t last_row = 0;
    std::int64_t last_column = 0;
    for (const Cell& cell : cells) {
        last_row = std::max<std::int64_t>(last_row, cell.row);
        last_column = std::max<std::int64_t>(last_column, cell.column);
    }
    // Codewords are all alike, unless the last of each word has spare cells.
    const bool alike = format.word_bits() % format.code().k() == 0;
    const std::int64_t repeat = alike ? 1 : format.codewords_per_word();
    const std::int64_t height = geometry.codeword_height();
    const std::int64_t group = std::int64_t{geometry.codeword_width()} * geometry.interleave();
    const auto full_bands =
        static_cast<std::int64_t>(geometry.codewords() / geometry.codewords_per_row());
    const std::uint64_t left_over = geometry.codewords() % geometry.codewords_per_row();

    rows_.push_back({-last_row, last_row, last_row});
    extend(rows_, full_bands * height - last_row, repeat * height);
    extend(rows_, static_cast<std::int64_t>(geometry.rows()), 0);

    columns_.push_back({-last_column, last_column, last_column});
    if (left_over != 0) {
        // The last band ends early, perhaps within a group of interleaved codewords.
        const auto whole = static_cast<std::int64_t>(left_over / geometry.interleave());
        const auto begun =
            static_cast<std::int64_t>(divide_rounding_up(left_over, geometry.interleave()));
        extend(columns_, whole * group - last_column, repeat * group);
        extend(columns_, begun * group, 0);
    }
    const auto width = static_cast<std::int64_t>(geometry.columns());
    extend(columns_, width - last_column, repeat * group);
    extend(columns_, width, 0);
}

void Placements::extend(Axis& axis, std::int64_t end, std::int64_t period) {
    const std::int64_t first = axis.back().first + axis.back().length;
    if (end > first) axis.push_back({first, end - first, period != 0 ? period : end - first});
}

std::uint64_t Placements::count() const {
    const auto distinct = [](const Axis& axis) {
        std::uint64_t corners = 0;
        for (const Stretch& stretch : axis) corners += stretch.distinct();
        return corners;
    };
    return distinct(rows_) * distinct(columns_);
}

}  // namespace mbusim::lifetime
