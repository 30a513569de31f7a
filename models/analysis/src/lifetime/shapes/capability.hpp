#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <vector>

#include <mbusim/faults/shape.hpp>

#include "../../outcome_classifier.hpp"

namespace mbusim::lifetime {

using analysis::OutcomeClassifier;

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

/// The number of ways to choose `count` of `cells`.
inline long double combination_count(unsigned cells, unsigned count) {
    long double ways = 1;
    for (unsigned taken = 0; taken < count; ++taken) ways = ways * (cells - taken) / (taken + 1);
    return ways;
}

/// Offers `accept` each of those ways until it refuses one, and tells whether it took them all.
template <class Accept>
bool all_combinations(unsigned cells, unsigned count, Accept accept) {
    std::vector<unsigned> pattern;
    for (unsigned next = 0;;) {
        while (pattern.size() < count) pattern.push_back(next++);
        if (!accept(pattern)) return false;
        do {
            if (pattern.empty()) return true;
            next = pattern.back() + 1;
            pattern.pop_back();
        } while (next + count - pattern.size() > cells);
    }
}

/// Upper bounds on what a shape puts into any one codeword, wherever it lands.
struct FlipBounds {
    unsigned flips = 0;
    unsigned span = 0;  ///< in columns of the codeword
    /// No bound, but a measure of danger: the flips that span more than the decoder always
    /// corrects.
    unsigned wide_flips = 0;
};

/// What the decoder is proven to correct, and so which shapes need no trying.
class CorrectionCapability {
public:
    /// Tries to prove no more than shapes of up to `widest_shape` columns can use.
    CorrectionCapability(const WordFormat& format, const Geometry& geometry, unsigned widest_shape);

    /// Every pattern of this many flips is corrected.
    unsigned flips() const { return flips_; }
    bool corrects(FlipBounds bounds) const {
        return bounds.flips <= flips_ || bounds.span <= span_;
    }

    /// No shape with fewer columns, and no cluster with fewer cells, can break a codeword.
    unsigned least_harmful_width() const;
    unsigned least_harmful_cluster() const { return std::max(least_harmful_width(), flips_ + 1); }

    /// Flips beyond this count are not told apart: few decoders survive them.
    unsigned most_flips_counted() const { return flips_ + 4; }

    FlipBounds bounds_of(ShapeView shape) const;
    /// A bit for each cell that may share a codeword with `flips` - 1 others. For up to 64 cells.
    std::uint64_t cells_sharing_a_codeword(ShapeView shape, unsigned flips) const;

    /// The bounds of a shape with one more cell. The last cell that joins a codeword meets all the
    /// others there, so the bounds hold in whatever order the cells come.
    FlipBounds with(Cell added, ShapeView shape, FlipBounds bounds) const {
        unsigned flips = 1;
        unsigned span = 1;
        for (const Cell& cell : shape) {
            // A product, because a branch here is mispredicted half the time.
            const auto near = static_cast<unsigned>(std::abs(cell.row - added.row) < height_);
            const unsigned across = near * span_across_[std::abs(cell.column - added.column)];
            flips += across != 0 ? 1 : 0;
            span = std::max(span, across);
        }
        return {std::max(bounds.flips, flips), std::max(bounds.span, span),
                std::max(bounds.wide_flips, span > span_ ? flips : 0)};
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
