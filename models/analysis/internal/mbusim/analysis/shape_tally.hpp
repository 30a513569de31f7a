#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include <mbusim/codes/word_format.hpp>
#include <mbusim/faults/geometry.hpp>
#include <mbusim/faults/strike_model.hpp>

namespace mbusim::analysis {

/// What the sampled strikes of one shape did to an array that held no other fault.
struct ShapeTally {
    struct Fate {
        double share = 0;                  ///< of all strikes
        std::vector<CellAddress> example;  ///< one that lost the fewest cells over an edge
    };

    double failing_share() const { return fates[1].share + fates[2].share; }

    double share = 0;
    unsigned seen = 0;
    std::array<Fate, 3> fates;  ///< corrected, uncorrectable and silent
};

struct ShapeTallies {
    std::uint64_t samples = 0;
    std::vector<ShapeTally> shapes;  ///< the commonest first
};

/// Samples the likeliest sizes of strike. Every design meets the same shapes.
ShapeTallies tally_shapes(const WordFormat& format, const Geometry& geometry,
                          const StrikeModel& strikes);

}  // namespace mbusim::analysis
