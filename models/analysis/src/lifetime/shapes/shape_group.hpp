#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "../decoder/tolerance.hpp"

namespace mbusim::lifetime {

/// An index drawn in proportion to the steps of a rising list.
std::size_t draw_index(const std::vector<double>& running_totals, Random& random);

/// Puts into `flips` the stored cells under a shape whose row 0 and column 0 lie at `corner`.
void lay_shape(ShapeView shape, Position corner, const Geometry& geometry,
               std::vector<CellAddress>& flips);

/// Which cells of a shape may lie on the struck cell.
enum class Anchors { all, fullest, others };

/// A shape of a sample, and the island that grew it.
struct GrownShape {
    ShapeView shape;
    unsigned island = 0;
};

/// The shapes of one class that are about as dangerous: all of them, or a weighted sample.
struct ShapeGroup {
    std::size_t shape_class = 0;
    unsigned size = 0;
    unsigned flips = 0;       ///< bounds Reach::flips, unless it is Tolerance::most_flips_counted()
    bool harmless = false;    ///< proven so
    unsigned wide_flips = 0;  ///< in a sample; it parts likely culprits from the rest
    /// Each shape has just `flips` cells that can bring so many into their codeword.
    bool singled_out = false;
    double share = 0;  ///< of its class

    std::vector<Cell> cells;  ///< shape after shape
    // A sample has these two for each shape.
    std::vector<double> running_shares;
    std::vector<std::uint8_t> islands;
    std::vector<std::uint64_t> fullest;  ///< if singled out: a bit for each of those cells

    bool complete() const { return islands.empty(); }
    std::size_t shape_count() const { return cells.size() / size; }
    ShapeView shape(std::size_t index) const { return {&cells[index * size], size}; }

    /// Draws a shape and lays one of its anchors on any cell of a codeword.
    std::optional<GrownShape> strike(std::uint64_t codeword, Anchors anchors,
                                     const Geometry& geometry, Random& random,
                                     std::vector<CellAddress>& flipped) const;
};

}  // namespace mbusim::lifetime
