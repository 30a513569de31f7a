#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include "../../parallel.hpp"
#include "../exposure.hpp"
#include "cluster_growth.hpp"

namespace mbusim::lifetime {

/// Independent samples of the clusters that are too large to list.
constexpr unsigned island_count = 32;

/// The most hits that a sample can expect and yet see none, at the interval's level.
constexpr double unseen_hits = 3.84;

/// An index drawn in proportion to the steps of a rising list.
inline std::size_t draw_index(const std::vector<double>& running_totals, Random& random) {
    const double mark = running_totals.back() * random.fraction();
    return std::upper_bound(running_totals.begin(), running_totals.end() - 1, mark) -
           running_totals.begin();
}

/// Puts into `flips` the stored cells under a shape whose row 0 and column 0 lie at `corner`.
inline void lay_shape(ShapeView shape, Position corner, const Geometry& geometry,
                      std::vector<CellAddress>& flips) {
    flips.clear();
    for (const Cell& cell : shape) {
        const auto stored = geometry.cell_at({corner.row + cell.row, corner.column + cell.column});
        if (stored) flips.push_back(*stored);
    }
}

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
    unsigned flips =
        0;  ///< bounds FlipBounds::flips, unless it is CorrectionCapability::most_flips_counted()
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
};

/// Every shape that a mission's strikes can have, in groups. Clusters that are too large to list
/// are grown on independent islands, whose disagreement measures the error of that sample.
class ShapePool {
public:
    /// The sample grows in proportion to `quota`.
    ShapePool(const Radiation& radiation, const CorrectionCapability& capability,
              const ImportanceBins& importance, unsigned quota, std::uint64_t seed, unsigned jobs)
        : capability_(capability),
          groups_by_class_(radiation.classes.size()),
          unseen_shares_(radiation.classes.size()) {
        std::vector<std::size_t> unlisted;
        for (std::size_t index = 0; index < radiation.classes.size(); ++index) {
            const ShapeClass& shapes = radiation.classes[index];
            if (shapes.shape || shapes.cells <= largest_listed_cluster) {
                list(index, shapes);
            } else {
                unlisted.push_back(index);
            }
        }
        if (!unlisted.empty()) grow(radiation, unlisted, importance, quota, seed, jobs);
    }

    const std::vector<ShapeGroup>& groups() const { return groups_; }

    /// By class: a bound on the share of harmful shapes that the sample may have missed altogether.
    const std::vector<double>& unseen_shares() const { return unseen_shares_; }

    /// How many clusters were kept from the growth.
    std::uint64_t samples() const { return samples_; }

private:
    /// An empty group of the kind that a shape belongs to.
    ShapeGroup kind_of(std::size_t shape_class, ShapeView shape, FlipBounds bounds) const {
        return {shape_class, shape.size, std::min(bounds.flips, capability_.most_flips_counted()),
                capability_.corrects(bounds)};
    }

    ShapeGroup& add(const ShapeGroup& kind, ShapeView shape, double share) {
        std::vector<std::size_t>& known = groups_by_class_[kind.shape_class];
        auto found = std::find_if(known.begin(), known.end(), [&](std::size_t index) {
            const ShapeGroup& other = groups_[index];
            return other.flips == kind.flips && other.harmless == kind.harmless &&
                   other.wide_flips == kind.wide_flips && other.singled_out == kind.singled_out;
        });
        if (found == known.end()) {
            found = known.insert(found, groups_.size());
            groups_.push_back(kind);
        }
        ShapeGroup& group = groups_[*found];
        group.cells.insert(group.cells.end(), shape.begin(), shape.end());
        group.share += share;
        return group;
    }

    void add_grown(std::size_t shape_class, GrownShape grown, FlipBounds bounds, double share) {
        ShapeGroup kind = kind_of(shape_class, grown.shape, bounds);
        if (!kind.harmless) kind.wide_flips = std::min(bounds.wide_flips, kind.flips);
        // Most cells of a large cluster leave one flip. Piling up needs the few that leave more.
        const std::uint64_t fullest =
            kind.flips > 1 && kind.size <= 64
                ? capability_.cells_sharing_a_codeword(grown.shape, kind.flips)
                : 0;
        kind.singled_out = weight(fullest) == kind.flips;

        ShapeGroup& group = add(kind, grown.shape, share);
        group.running_shares.push_back(group.share);
        group.islands.push_back(static_cast<std::uint8_t>(grown.island));
        if (group.singled_out) group.fullest.push_back(fullest);
    }

    void list(std::size_t shape_class, const ShapeClass& shapes) {
        std::vector<Cell> cells(shapes.cells);
        const ShapeView view{cells.data(), shapes.cells};
        if (shapes.shape) {
            std::transform(shapes.shape->begin(), shapes.shape->end(), cells.begin(),
                           [](Offset offset) { return cell_of(offset.row, offset.column); });
            add(kind_of(shape_class, view, capability_.bounds_of(view)), view, 1);
            return;
        }
        const std::vector<std::uint64_t>& clusters = packed_clusters(shapes.cells);
        for (std::uint64_t packed : clusters) {
            for (Cell& cell : cells) {
                const auto bit = static_cast<int>(lowest_bit(packed));
                cell = cell_of(bit / 8, bit % 8);
                packed &= packed - 1;
            }
            add(kind_of(shape_class, view, capability_.bounds_of(view)), view,
                1 / static_cast<double>(clusters.size()));
        }
    }

    void grow(const Radiation& radiation, const std::vector<std::size_t>& classes,
              const ImportanceBins& importance, unsigned quota, std::uint64_t seed, unsigned jobs) {
        // Growth needs many clusters to find the rare ones, but fewer serve to stand for them.
        const unsigned quota_kept = std::max(std::min(quota, 16U), quota / 8);
        const auto harvests = map_chunks(island_count, jobs, [&](std::size_t island) {
            ClusterGrowth growth(capability_, importance, quota,
                                 Random(seed, Stream::lifetime, ~island));
            std::vector<ClusterGrowth> by_class;
            by_class.reserve(classes.size());
            for (const std::size_t shape_class : classes) {
                growth.grow_to(radiation.classes[shape_class].cells);
                by_class.push_back(growth);
                if (quota_kept < quota) by_class.back().resample(quota_kept);
            }
            return by_class;
        });

        for (std::size_t index = 0; index < classes.size(); ++index) {
            double heaviest = 0;
            double heaviest_wide = 0;
            for (unsigned island = 0; island < island_count; ++island) {
                const ClusterGrowth& harvest = harvests[island][index];
                for (std::size_t number = 0; number < harvest.clusters().size(); ++number) {
                    const ClusterGrowth::Cluster& cluster = harvest.clusters()[number];
                    const double share = cluster.weight / island_count;
                    add_grown(classes[index], {harvest.shape(number), island}, cluster.bounds,
                              share);
                    heaviest = std::max(heaviest, share);
                    if (cluster.width() >= capability_.least_harmful_width()) {
                        heaviest_wide = std::max(heaviest_wide, share);
                    }
                }
                samples_ += harvest.clusters().size();
            }
            if (radiation.classes[classes[index]].cells >= capability_.least_harmful_cluster()) {
                unseen_shares_[classes[index]] =
                    std::min(1.0, unseen_hits * (heaviest_wide > 0 ? heaviest_wide : heaviest));
            }
        }
    }

    const CorrectionCapability& capability_;
    std::vector<ShapeGroup> groups_;
    std::vector<std::vector<std::size_t>> groups_by_class_;
    std::vector<double> unseen_shares_;
    std::uint64_t samples_ = 0;
};

}  // namespace mbusim::lifetime
