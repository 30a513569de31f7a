#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include <mbusim/base/random.hpp>

namespace mbusim {

struct Offset {
    int row = 0;
    int column = 0;

    friend bool operator==(const Offset& left, const Offset& right) {
        return left.row == right.row && left.column == right.column;
    }
    friend bool operator<(const Offset& left, const Offset& right) {
        return left.row != right.row ? left.row < right.row : left.column < right.column;
    }
};

/// The cells that one strike flips, in row-major order, pushed against row 0 and column 0.
using Shape = std::vector<Offset>;

/// The most cells that a shape may have, and the most rows and columns that it may span.
constexpr unsigned largest_shape = 1024;

/// A shape from its picture, as {"##", "#."}. Throws InputError.
Shape shape_from_picture(const std::vector<std::string>& rows);
std::vector<std::string> picture_of(const Shape& shape);

/// Consecutive cells along a row.
Shape burst_shape(unsigned cells);

/// Clusters are the shapes connected through edges or corners. Up to this size they are listed.
constexpr unsigned largest_listed_cluster = 8;

/// Every cluster of a size, each in an 8 by 8 box: bit 8 * row + column is set for a cell.
const std::vector<std::uint64_t>& packed_clusters(unsigned cells);
Shape unpack_cluster(std::uint64_t packed);

/// A cluster drawn evenly from the list; a larger one is grown from neighbour to neighbour.
Shape draw_cluster(unsigned cells, Random& random);

}  // namespace mbusim
