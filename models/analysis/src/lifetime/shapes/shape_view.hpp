#pragma once

#include <cstdint>

namespace mbusim::lifetime {

/// An Offset in half the space, for millions of them are kept.
struct Cell {
    std::int16_t row = 0;
    std::int16_t column = 0;
};

inline Cell cell_of(int row, int column) {
    return {static_cast<std::int16_t>(row), static_cast<std::int16_t>(column)};
}

/// The cells of a shape that is kept elsewhere.
struct ShapeView {
    const Cell* cells = nullptr;
    unsigned size = 0;

    const Cell* begin() const { return cells; }
    const Cell* end() const { return cells + size; }
};

}  // namespace mbusim::lifetime
