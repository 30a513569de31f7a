#include "shape_group.hpp"

namespace mbusim::lifetime {

std::size_t draw_index(const std::vector<double>& running_totals, Random& random) {
    const double mark = running_totals.back() * random.fraction();
    return std::upper_bound(running_totals.begin(), running_totals.end() - 1, mark) -
           running_totals.begin();
}

void lay_shape(ShapeView shape, Position corner, const Geometry& geometry,
               std::vector<CellAddress>& flips) {
    flips.clear();
    for (const Cell& cell : shape) {
        const auto stored = geometry.cell_at({corner.row + cell.row, corner.column + cell.column});
        if (stored) flips.push_back(*stored);
    }
}

std::optional<GrownShape> ShapeGroup::strike(std::uint64_t codeword, Anchors anchors,
                                             const Geometry& geometry, Random& random,
                                             std::vector<CellAddress>& flipped) const {
    const std::size_t index =
        complete() ? random.below(shape_count()) : draw_index(running_shares, random);
    const auto cell = static_cast<unsigned>(random.below(geometry.cells_per_codeword()));
    const Position struck = geometry.position_of({codeword, cell});
    std::uint64_t chosen = random.below(size);
    while (anchors != Anchors::all &&
           (((fullest[index] >> chosen) & 1) != 0) != (anchors == Anchors::fullest)) {
        chosen = random.below(size);
    }
    const Cell anchor = shape(index).cells[chosen];
    lay_shape(shape(index), {struck.row - anchor.row, struck.column - anchor.column}, geometry,
              flipped);
    if (complete()) return std::nullopt;
    return GrownShape{shape(index), islands[index]};
}

}  // namespace mbusim::lifetime
