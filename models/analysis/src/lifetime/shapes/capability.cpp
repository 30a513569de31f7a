#include "capability.hpp"

#include <cmath>

namespace mbusim::lifetime {
namespace {

/// The most patterns that one step of a proof may try.
constexpr double proof_patterns = 1 << 17;

// The proofs read codeword 0, because no other has more live bits to get wrong.

bool corrects_any(OutcomeClassifier& classifier, unsigned cells, unsigned flips) {
    return flips <= cells && combination_count(cells, flips) <= proof_patterns &&
           all_combinations(cells, flips, [&](const std::vector<unsigned>& pattern) {
               return !is_failure(classifier.classify(0, pattern));
           });
}

bool corrects_within(OutcomeClassifier& classifier, const Geometry& geometry, unsigned span) {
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

}  // namespace

CorrectionCapability::CorrectionCapability(const WordFormat& format, const Geometry& geometry,
                                           unsigned widest_shape)
    : height_(static_cast<int>(geometry.codeword_height())),
      interleave_(geometry.interleave()),
      span_across_(largest_shape),
      flips_(format.code().description().corrects_any) {
    for (unsigned apart = 0;
         apart < geometry.codeword_width() && apart * interleave_ < largest_shape; ++apart) {
        span_across_[std::size_t{apart} * interleave_] = apart + 1;
    }
    if (format.code().description().depends_on_data) return;

    OutcomeClassifier classifier(format);
    while (corrects_any(classifier, geometry.cells_per_codeword(), flips_ + 1)) ++flips_;
    while (span_ * interleave_ < widest_shape && corrects_within(classifier, geometry, span_ + 1)) {
        ++span_;
    }
}

unsigned CorrectionCapability::least_harmful_width() const {
    return std::max(span_, flips_ / height_) * interleave_ + 1;
}

std::uint64_t CorrectionCapability::cells_sharing_a_codeword(ShapeView shape,
                                                             unsigned flips) const {
    std::uint64_t cells = 0;
    for (unsigned index = 0; index < shape.size; ++index) {
        // Added again, the cell counts twice.
        if (with(shape.cells[index], shape, {}).flips > flips) cells |= std::uint64_t{1} << index;
    }
    return cells;
}

FlipBounds CorrectionCapability::bounds_of(ShapeView shape) const {
    FlipBounds bounds;
    for (unsigned size = 0; size < shape.size; ++size) {
        bounds = with(shape.cells[size], {shape.cells, size}, bounds);
    }
    return bounds;
}

}  // namespace mbusim::lifetime
