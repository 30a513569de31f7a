#pragma once

#include <algorithm>
#include <cmath>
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

/// The most patterns that one step of a proof may try.
constexpr double proof_patterns = 1 << 17;

// The proofs read codeword 0, because no other has more live bits to get wrong.

/// Whether every pattern of so many flips is known to end no worse than this.
inline bool ends_no_worse(Outcome worst, OutcomeClassifier& classifier, unsigned cells,
                          unsigned flips) {
    return flips <= cells && combination_count(cells, flips) <= proof_patterns &&
           all_combinations(cells, flips, [&](const std::vector<unsigned>& pattern) {
               return classifier.classify(0, pattern) <= worst;
           });
}

inline bool corrects_within(OutcomeClassifier& classifier, const Geometry& geometry,
                            unsigned span) {
    const unsigned width = geometry.codeword_width();
    const auto most_cells = static_cast<int>(span * geometry.codeword_height());
    if (span > width || std::ldexp(width - span + 1, most_cells) > proof_patterns) return false;

    std::vector<std::vector<unsigned>> columns(width);
    for (unsigned cell = 0; cell < geometry.cells_per_codeword(); ++cell) {
        columns[geometry.position_of({0, cell}).column / geometry.interleave()].push_back(cell);
    }
    std::vector<unsigned> pattern;
    for (unsigned first = 0; first + span <= width; ++first) {
        std::vector<unsigned> cells;
        for (unsigned column = first; column < first + span; ++column) {
            cells.insert(cells.end(), columns[column].begin(), columns[column].end());
        }
        for (std::uint64_t subset = 1; subset >> cells.size() == 0; ++subset) {
            pattern.clear();
            for (std::uint64_t rest = subset; rest != 0; rest &= rest - 1) {
                pattern.push_back(cells[lowest_bit(rest)]);
            }
            if (is_failure(classifier.classify(0, pattern))) return false;
        }
    }
    return true;
}

/// What a cluster needs at least.
struct Limits {
    unsigned width = 0;
    unsigned cells = 0;
};

/// What the decoder is proven to correct or flag, and so which shapes need no trying.
class CorrectionCapability {
public:
    /// Tries to prove no more than shapes of up to `widest_shape` columns can use.
    CorrectionCapability(const WordFormat& format, const Geometry& geometry, unsigned widest_shape,
                         bool keeps_flags = true)
        : height_(static_cast<int>(geometry.codeword_height())),
          interleave_(geometry.interleave()),
          span_across_(std::max(largest_shape, widest_shape)),
          flips_(format.code().description().corrects_any),
          never_silent_(flips_) {
        for (unsigned apart = 0; apart < geometry.codeword_width() &&
                                 std::size_t{apart} * interleave_ < span_across_.size();
             ++apart) {
            span_across_[std::size_t{apart} * interleave_] = apart + 1;
        }
        if (format.code().description().depends_on_data) return;

        OutcomeClassifier classifier(format);
        const unsigned cells = geometry.cells_per_codeword();
        while (ends_no_worse(Outcome::corrected, classifier, cells, flips_ + 1)) ++flips_;
        never_silent_ = std::max(flips_, keeps_flags ? format.code().description().flags_any : 0);
        while (keeps_flags && never_silent_ + 1 < most_flips_counted() &&
               ends_no_worse(Outcome::uncorrectable, classifier, cells, never_silent_ + 1)) {
            ++never_silent_;
        }
        while (span_ * interleave_ < widest_shape &&
               corrects_within(classifier, geometry, span_ + 1)) {
            ++span_;
        }
    }

    /// Every pattern of this many flips is corrected.
    unsigned flips() const { return flips_; }
    bool corrects(FlipBounds bounds) const {
        return bounds.flips <= flips_ || bounds.span <= span_;
    }

    bool may_be_silent(unsigned flips) const { return flips > never_silent_; }

    /// To break a codeword, and to do so silently.
    Limits least_harmful() const { return least_with_more_than(flips_); }
    Limits least_silent() const { return least_with_more_than(never_silent_); }

    /// Flips beyond this count are not told apart: few decoders survive them.
    unsigned most_flips_counted() const { return flips_ + 4; }

    FlipBounds bounds_of(ShapeView shape) const {
        FlipBounds bounds;
        for (unsigned size = 0; size < shape.size; ++size) {
            bounds = with(shape.cells[size], {shape.cells, size}, bounds);
            // More cells would tell it from no other shape.
            if (bounds.wide_flips >= most_flips_counted()) break;
        }
        return bounds;
    }

    /// A bit for each cell that may share a codeword with `flips` - 1 others. For up to 64 cells.
    std::uint64_t cells_sharing_a_codeword(ShapeView shape, unsigned flips) const {
        std::uint64_t cells = 0;
        for (unsigned index = 0; index < shape.size; ++index) {
            // Added again, the cell counts twice.
            if (with(shape.cells[index], shape, {}).flips > flips)
                cells |= std::uint64_t{1} << index;
        }
        return cells;
    }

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
    Limits least_with_more_than(unsigned flips) const {
        const unsigned width = std::max(span_, flips / height_) * interleave_ + 1;
        return {width, flips + 1};
    }

    int height_;
    unsigned interleave_;
    /// By the distance of two columns of the array; zero if they cannot share a codeword.
    std::vector<unsigned> span_across_;
    unsigned flips_;
    unsigned never_silent_;  ///< every pattern of this many flips is corrected or flagged
    unsigned span_ = 0;      ///< every pattern within this many columns of a codeword is corrected
};

}  // namespace mbusim::lifetime
