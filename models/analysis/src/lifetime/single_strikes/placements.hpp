#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "../shapes/capability.hpp"

namespace mbusim::lifetime {

/// Every distinct way in which a shape can lie on the array. Away from the edges the array repeats
/// itself, so one placement there stands for many.
class Placements {
public:
    /// For any shape that fits the box around these cells, none of which is above or left of 0.
    Placements(const WordFormat& format, const Geometry& geometry, ShapeView cells) {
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

    std::uint64_t count() const {
        const auto distinct = [](const Axis& axis) {
            std::uint64_t corners = 0;
            for (const Stretch& stretch : axis) corners += stretch.distinct();
            return corners;
        };
        return distinct(rows_) * distinct(columns_);
    }

    /// Offers `accept` each corner and the number that it stands for, until it refuses one.
    template <class Accept>
    bool all(Accept accept) const {
        for (const Stretch& rows : rows_) {
            for (const Stretch& columns : columns_) {
                for (std::int64_t down = 0; down < rows.distinct(); ++down) {
                    for (std::int64_t across = 0; across < columns.distinct(); ++across) {
                        const Position corner{rows.first + down, columns.first + across};
                        if (!accept(corner, rows.copies(down) * columns.copies(across))) {
                            return false;
                        }
                    }
                }
            }
        }
        return true;
    }

private:
    /// Consecutive corners along one axis, which repeat after `period`.
    struct Stretch {
        std::int64_t first = 0;
        std::int64_t length = 0;
        std::int64_t period = 0;

        std::int64_t distinct() const { return std::min(length, period); }
        double copies(std::int64_t index) const {
            return static_cast<double>(divide_rounding_up(length - index, period));
        }
    };
    using Axis = std::vector<Stretch>;

    /// Extends an axis to the corner before `end`. A period of 0 says that nothing repeats.
    static void extend(Axis& axis, std::int64_t end, std::int64_t period) {
        const std::int64_t first = axis.back().first + axis.back().length;
        if (end > first) axis.push_back({first, end - first, period != 0 ? period : end - first});
    }

    Axis rows_;
    Axis columns_;
};

}  // namespace mbusim::lifetime
