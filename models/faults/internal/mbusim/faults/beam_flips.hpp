#pragma once

#include <cstdint>
#include <tuple>
#include <vector>

namespace mbusim {

/// The cells that a beam test found flipped, from one file or several.
struct BeamFlips {
    enum class Kind {
        events,       ///< placed on the die, and a batch is an event
        coordinates,  ///< placed on the die, and a batch is a read round
        logical,      ///< a batch is a read round, and `column` is address x word bits + bit
    };

    struct Flip {
        std::uint64_t batch = 0;
        std::int64_t row = 0;
        std::int64_t column = 0;

        friend bool operator<(const Flip& left, const Flip& right) {
            return std::tie(left.batch, left.row, left.column) <
                   std::tie(right.batch, right.row, right.column);
        }
        friend bool operator==(const Flip& left, const Flip& right) {
            return left.batch == right.batch && left.row == right.row &&
                   left.column == right.column;
        }
    };

    Kind kind = Kind::events;
    std::vector<Flip> flips;
};

}  // namespace mbusim
