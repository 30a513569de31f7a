#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <vector>

#include <mbusim/faults/shape.hpp>

#include "../shapes/shape_view.hpp"
#include "judge.hpp"

namespace mbusim::lifetime {

/// Upper bounds on what a shape puts into any one codeword, wherever it lands.
struct Reach {
    unsigned flips = 0;
    unsigned span = 0;  ///< in columns of the codeword
    /// No bound, but a measure of danger: the flips that span more than the decoder always
    /// corrects.
    unsigned wide_flips = 0;
};

/// What the decoder is proven to correct, and so which shapes need no trying.
class Tolerance {
public:
    /// Tries to prove no more than shapes of up to `widest_shape` columns can use.
    Tolerance(const WordFormat& format, const Geometry& geometry, unsigned widest_shape);

    /// Every pattern of this many flips is corrected.
    unsigned flips() const { return flips_; }
    bool absorbs(Reach reach) const { return reach.flips <= flips_ || reach.span <= span_; }

    /// No shape with fewer columns, and no cluster with fewer cells, can break a codeword.
    unsigned least_harmful_width() const;
    unsigned least_harmful_cluster() const { return std::max(least_harmful_width(), flips_ + 1); }

    /// Flips beyond this count are not told apart: few decoders survive them.
    unsigned most_flips_counted() const { return flips_ + 4; }

    Reach reach_of(ShapeView shape) const;
    /// A bit for each cell that may share a codeword with `flips` - 1 others. For up to 64 cells.
    std::uint64_t cells_with_company(ShapeView shape, unsigned flips) const;

    /// The reach of a shape with one more cell. The last cell that joins a codeword meets all the
    /// others there, so the bounds hold in whatever order the cells come.
    Reach with(Cell added, ShapeView shape, Reach reach) const {
        unsigned flips = 1;
        unsigned span = 1;
        for (const Cell& cell : shape) {
            // A product, because a branch here is mispredicted half the time.
            const auto near = static_cast<unsigned>(std::abs(cell.row - added.row) < height_);
            const unsigned across = near * span_across_[std::abs(cell.column - added.column)];
            flips += across != 0 ? 1 : 0;
            span = std::max(span, across);
        }
        return {std::max(reach.flips, flips), std::max(reach.span, span),
                std::max(reach.wide_flips, span > span_ ? flips : 0)};
    }

private:
    int height_;
    unsigned interleave_;
    /// By the distance of two columns of the array; zero if they cannot share a codeword.
    std::vector<unsigned> span_across_;
    unsigned flips_;
    unsigned span_ = 0;  ///< every pattern within this many columns of a codeword is corrected
};

}  // namespace mbusim::lifetime
