#pragma once

#include <cstdint>
#include <vector>

#include "../decoder/tolerance.hpp"

namespace mbusim::lifetime {

/// Every distinct way in which a shape can lie on the array. Away from the edges the array repeats
/// itself, so one placement there stands for many.
class Placements {
public:
    /// For any shape that fits the box around these cells, none of which is above or left of 0.
    Placements(const WordFormat& format, const Geometry& geometry, ShapeView cells);

    std::uint64_t count() const;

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
    static void extend(Axis& axis, std::int64_t end, std::int64_t period);

    Axis rows_;
    Axis columns_;
};

}  // namespace mbusim::lifetime
