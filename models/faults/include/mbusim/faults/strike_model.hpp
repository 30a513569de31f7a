#pragma once

#include <memory>
#include <optional>
#include <vector>

#include <mbusim/base/random.hpp>
#include <mbusim/faults/fault_config.hpp>
#include <mbusim/faults/geometry.hpp>

namespace mbusim {

struct StrikeSource;

/// How often strikes come and what they flip. Simulation, coverage and lifetime share it.
///
/// A strike lands on a stored cell, each as likely as any other, and draws a shape. The shape lies
/// with one of its own cells, again drawn evenly, on the struck cell. So a strike always flips a
/// cell, and no direction is favoured. What falls beyond the edge or in a gap is lost.
class StrikeModel {
public:
    /// The shapes that share one weight: a size of cluster, or a single burst or pattern.
    struct ShapeClass {
        double probability = 0;
        unsigned cells = 0;
        std::optional<Shape> shape;  ///< nothing for clusters, which are drawn
    };

    /// Throws InputError.
    explicit StrikeModel(const FaultConfig& config);

    /// Those with a weight above zero, source after source.
    const std::vector<ShapeClass>& shape_classes() const { return classes_; }
    double mean_cells() const;

    /// The true rate, with no acceleration.
    double strikes_per_cell_second() const { return strikes_per_cell_second_; }

    /// For mbusim's own parts: those that strike, or the configuration's own shapes if none does.
    const std::vector<StrikeSource>& sources() const { return *sources_; }

    Shape draw_shape(Random& random) const;

    /// The cells that one strike flips, in row-major order.
    std::vector<CellAddress> draw_strike(const Geometry& geometry, Random& random) const;

private:
    std::shared_ptr<const std::vector<StrikeSource>> sources_;
    std::vector<ShapeClass> classes_;
    double strikes_per_cell_second_ = 0;
};

/// The cells that a strike of this shape flips, wherever it lands.
std::vector<CellAddress> land(const Shape& shape, const Geometry& geometry, Random& random);
/// The same, if it lands on this codeword.
std::vector<CellAddress> land_on(std::uint64_t codeword, const Shape& shape,
                                 const Geometry& geometry, Random& random);

/// The stored cells under a shape whose row 0 and column 0 lie at `corner`.
std::vector<CellAddress> cells_under(const Shape& shape, Position corner, const Geometry& geometry);

}  // namespace mbusim
