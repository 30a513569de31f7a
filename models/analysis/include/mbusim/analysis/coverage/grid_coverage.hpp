#pragma once

#include <optional>

#include <mbusim/analysis/coverage/counts.hpp>
#include <mbusim/codes/code.hpp>

namespace mbusim {

/// Which sets of w cells of one codeword count as patterns.
enum class PatternModel {
    any,      ///< all of them
    burst,    ///< consecutive cell numbers
    cluster,  ///< those connected through edges or corners on the code's grid
};

/// How many patterns there are; exact up to 2^53. Nothing for clusters of more than 8 cells on
/// several rows, which are not listed: they can only be sampled, by growing them from neighbour to
/// neighbour. Throws InputError if no pattern fits the grid.
std::optional<double> pattern_count(const Code& code, PatternModel model, unsigned flips);

/// Puts the patterns through the code's decoder. Throws InputError if they cannot be counted, or if
/// the code is seen to contradict its own description.
Coverage grid_coverage(const Code& code, PatternModel model, unsigned flips,
                       const CoverageOptions& options = {});

}  // namespace mbusim
