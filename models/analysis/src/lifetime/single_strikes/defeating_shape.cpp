#include <mbusim/analysis/lifetime.hpp>

#include "../shapes/shape_pool.hpp"
#include "placements.hpp"

namespace mbusim {
namespace lifetime {
namespace {

/// The placements that the search may try for one size of shape.
constexpr std::uint64_t placements_per_size = 1'000'000;

class ShapeSearch {
public:
    ShapeSearch(const WordFormat& format, const Geometry& geometry)
        : format_(format),
          geometry_(geometry),
          capability_(format, geometry, largest_shape),
          classifier_(format) {}

    std::optional<DefeatingShape> smallest() {
        bool proven = true;
        for (unsigned size = capability_.least_harmful_cluster(); size <= largest_shape; ++size) {
            tried_ = 0;
            skipped_ = format_.code().description().depends_on_data;
            if (const auto shape = defeating(size)) return DefeatingShape{*shape, proven};
            proven = proven && !skipped_;
        }
        return std::nullopt;
    }

private:
    std::optional<Shape> defeating(unsigned size) {
        for (const Shape& line : lines_of(size)) {
            if (defeats(line)) return line;
        }
        if (size > largest_listed_cluster) {
            // In a codeword of one row, a size adds only the patterns that lines_of() makes.
            skipped_ = skipped_ || geometry_.codeword_height() > 1;
            return std::nullopt;
        }
        for (const std::uint64_t packed : packed_clusters(size)) {
            if (Shape cluster = unpack_cluster(packed); defeats(cluster)) return cluster;
        }
        return std::nullopt;
    }

    /// A column, a row, and the rows that step around some cells of the codeword at their ends.
    std::vector<Shape> lines_of(unsigned size) {
        std::vector<Shape> lines;
        if (size <= geometry_.codeword_height()) {
            Shape& column = lines.emplace_back(size);
            for (unsigned row = 0; row < size; ++row) column[row].row = static_cast<int>(row);
        }
        const unsigned stride = geometry_.interleave();
        const unsigned span = (size - 1) / stride + 1;
        if ((size - 1) % stride != 0 || span > geometry_.codeword_width()) return lines;

        constexpr unsigned most_detours = 8;
        const unsigned inner = span > 2 ? span - 2 : 0;
        skipped_ = skipped_ || inner > most_detours;
        for (unsigned detours = 0; detours < (inner > most_detours ? 1 : 1U << inner); ++detours) {
            Shape& line = lines.emplace_back(burst_shape(size));
            for (unsigned rest = detours; rest != 0; rest &= rest - 1) {
                line[std::size_t{lowest_bit(rest) + 1} * stride].row = 1;
            }
            std::sort(line.begin(), line.end());
        }
        return lines;
    }

    bool defeats(const Shape& shape) {
        cells_.clear();
        for (const Offset& offset : shape) cells_.push_back(cell_of(offset.row, offset.column));
        const ShapeView view{cells_.data(), static_cast<unsigned>(cells_.size())};
        if (capability_.corrects(capability_.bounds_of(view))) return false;
        if (tried_ > placements_per_size) {
            skipped_ = true;
            return false;
        }
        return !Placements(format_, geometry_, view).all([&](Position corner, double) {
            ++tried_;
            classifier_.refill(random_);
            lay_shape(view, corner, geometry_, flips_);
            return !is_failure(classifier_.classify_strike(flips_));
        });
    }

    const WordFormat& format_;
    const Geometry& geometry_;
    CorrectionCapability capability_;
    OutcomeClassifier classifier_;
    Random random_{0, Stream::lifetime};
    std::uint64_t tried_ = 0;
    bool skipped_ = false;  ///< some shape of this size may be harmful and was not tried
    std::vector<Cell> cells_;
    std::vector<CellAddress> flips_;
};

}  // namespace
}  // namespace lifetime

std::optional<DefeatingShape> smallest_defeating_shape(const WordFormat& format,
                                                       const Geometry& geometry) {
    return lifetime::ShapeSearch(format, geometry).smallest();
}

}  // namespace mbusim
