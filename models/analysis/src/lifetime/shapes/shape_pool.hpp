#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "../exposure.hpp"
#include "capability.hpp"

namespace mbusim::lifetime {

/// Independent samples of the clusters that are too large to list.
constexpr unsigned island_count = 32;

/// The most hits that a sample can expect and yet see none, at the interval's level.
constexpr double unseen_hits = 3.84;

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
                                     std::vector<CellAddress>& flipped) const;
};

/// Sorts growing clusters into bins by width and bounds, and knows which bins led to failures in an
/// earlier, smaller sample. It steers only the effort, so a poor guess biases nothing.
class ImportanceBins {
public:
    explicit ImportanceBins(const CorrectionCapability& capability);

    std::size_t bin_count() const { return std::size_t{largest_size + 1} * 2 * most_flips_; }
    std::size_t bin_of(unsigned size, unsigned width, FlipBounds bounds) const {
        if (size > largest_size) return 0;
        const bool wide = bounds.wide_flips > 0;
        return (std::size_t{width} * 2 + (wide ? 1 : 0)) * most_flips_ +
               std::min(wide ? bounds.wide_flips : bounds.flips, most_flips_) - 1;
    }

    /// Notes the bins that a cluster went through. Its cells must be in the order of growth.
    void add(ShapeView culprit, double hazard);

    /// How many clusters a bin of this weight keeps. With no culprit, all bins are alike.
    double clusters_for(unsigned size, std::size_t bin, double weight, unsigned quota) const;

private:
    /// Beyond this size the bins are too many to keep apart, and clusters just grow.
    static constexpr unsigned largest_size = 40;

    const CorrectionCapability* capability_;
    unsigned most_flips_;
    std::vector<double> hazards_;  ///< by size, then bin
    double total_hazard_ = 0;
};

/// Every shape that a mission's strikes can have, in groups. Clusters that are too large to list
/// are grown on independent islands, whose disagreement measures the error of that sample.
class ShapePool {
public:
    /// The sample grows in proportion to `quota`.
    ShapePool(const Radiation& radiation, const CorrectionCapability& capability,
              const ImportanceBins& importance, unsigned quota, std::uint64_t seed, unsigned jobs);

    const std::vector<ShapeGroup>& groups() const { return groups_; }

    /// By class: a bound on the share of harmful shapes that the sample may have missed altogether.
    const std::vector<double>& unseen_shares() const { return unseen_shares_; }

    /// How many clusters were kept from the growth.
    std::uint64_t samples() const { return samples_; }

private:
    /// An empty group of the kind that a shape belongs to.
    ShapeGroup kind_of(std::size_t shape_class, ShapeView shape, FlipBounds bounds) const;
    ShapeGroup& add(const ShapeGroup& kind, ShapeView shape, double share);
    void add_grown(std::size_t shape_class, GrownShape grown, FlipBounds bounds, double share);
    void list(std::size_t shape_class, const ShapeClass& shapes);
    void grow(const Radiation& radiation, const std::vector<std::size_t>& classes,
              const ImportanceBins& importance, unsigned quota, std::uint64_t seed, unsigned jobs);

    const CorrectionCapability& capability_;
    std::vector<ShapeGroup> groups_;
    std::vector<std::vector<std::size_t>> groups_by_class_;
    std::vector<double> unseen_shares_;
    std::uint64_t samples_ = 0;
};

}  // namespace mbusim::lifetime
