#include <mbusim/analysis/lifetime.hpp>

#include <algorithm>
#include <limits>

#include "../shapes/capability.hpp"

namespace mbusim {
namespace lifetime {
namespace {

/// Tries patterns of flips in one codeword, from the smallest box of its grid to the largest.
class ShapeSearch {
public:
    ShapeSearch(const WordFormat& format, const Geometry& geometry)
        : geometry_(geometry),
          depends_on_data_(format.code().description().depends_on_data),
          classifier_(format) {
        for (unsigned height = 1; height <= geometry.codeword_height(); ++height) {
            for (unsigned width = 1; width <= geometry.codeword_width(); ++width) {
                boxes_.push_back({height - 1, std::int64_t{width - 1} * geometry.interleave()});
            }
        }
        std::stable_sort(boxes_.begin(), boxes_.end(), [](Position one, Position other) {
            return one.row + one.column < other.row + other.column;
        });
    }

    std::optional<DefeatingShape> smallest(unsigned harmless_flips) {
        bool proven = true;
        for (unsigned flips = harmless_flips + 1; flips <= geometry_.cells_per_codeword();
             ++flips) {
            patterns_left_ = patterns_per_size;
            for (const Position box : boxes_) {
                if (const auto shape = defeating(flips, box)) return DefeatingShape{*shape, proven};
            }
            proven = proven && patterns_left_ > 0 && !depends_on_data_;
        }
        return std::nullopt;
    }

private:
    static constexpr std::int64_t patterns_per_size = 1'000'000;

    /// `box` leads from the first corner to the last.
    std::optional<Shape> defeating(unsigned flips, Position box) {
        const std::int64_t step = geometry_.interleave();
        for (std::int64_t top = 0; top + box.row < geometry_.codeword_height(); ++top) {
            for (std::int64_t left = 0; left + box.column < geometry_.codeword_width() * step;
                 left += step) {
                if (patterns_left_ <= 0) return std::nullopt;
                std::vector<unsigned> cells;
                for (std::int64_t row = top; row <= top + box.row; ++row) {
                    for (std::int64_t column = left; column <= left + box.column; column += step) {
                        if (const auto cell = geometry_.cell_at({row, column}))
                            cells.push_back(cell->cell);
                    }
                }
                if (auto shape = defeating(flips, cells)) return shape;
            }
        }
        return std::nullopt;
    }

    std::optional<Shape> defeating(unsigned flips, const std::vector<unsigned>& cells) {
        if (cells.size() < flips) return std::nullopt;
        std::vector<unsigned> pattern(flips);
        bool found = false;
        all_combinations(static_cast<unsigned>(cells.size()), flips, [&](const auto& chosen) {
            for (unsigned flip = 0; flip < flips; ++flip) pattern[flip] = cells[chosen[flip]];
            classifier_.refill(random_);
            found = is_failure(classifier_.classify(0, pattern));
            return !found && --patterns_left_ > 0;
        });
        if (!found) return std::nullopt;
        return shape_of(pattern);
    }

    Shape shape_of(const std::vector<unsigned>& pattern) const {
        Shape shape;
        Offset corner{std::numeric_limits<int>::max(), std::numeric_limits<int>::max()};
        for (const unsigned cell : pattern) {
            const auto [row, column] = geometry_.position_of({0, cell});
            shape.push_back({static_cast<int>(row), static_cast<int>(column)});
            corner = {std::min(corner.row, shape.back().row),
                      std::min(corner.column, shape.back().column)};
        }
        for (Offset& cell : shape) cell = {cell.row - corner.row, cell.column - corner.column};
        return shape;
    }

    const Geometry& geometry_;
    bool depends_on_data_;
    OutcomeClassifier classifier_;
    Random random_{0, Stream::lifetime};
    std::vector<Position> boxes_;
    std::int64_t patterns_left_ = 0;
};

}  // namespace
}  // namespace lifetime

std::optional<DefeatingShape> smallest_defeating_shape(const WordFormat& format,
                                                       const Geometry& geometry) {
    const lifetime::CorrectionCapability capability(format, geometry, 0, /*keeps_flags=*/false);
    return lifetime::ShapeSearch(format, geometry).smallest(capability.flips());
}

}  // namespace mbusim
