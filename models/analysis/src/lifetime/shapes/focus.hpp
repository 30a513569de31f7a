#pragma once

#include <vector>

#include "../decoder/tolerance.hpp"

namespace mbusim::lifetime {

/// Sorts growing clusters into bins by width and reach, and knows which bins led to failures in an
/// earlier, smaller sample. It steers only the effort, so a poor focus biases nothing.
class Focus {
public:
    explicit Focus(const Tolerance& tolerance);

    std::size_t bin_count() const { return std::size_t{largest_size + 1} * 2 * most_flips_; }
    std::size_t bin_of(unsigned size, unsigned width, Reach reach) const {
        if (size > largest_size) return 0;
        const bool wide = reach.wide_flips > 0;
        return (std::size_t{width} * 2 + (wide ? 1 : 0)) * most_flips_ +
               std::min(wide ? reach.wide_flips : reach.flips, most_flips_) - 1;
    }

    /// Notes the bins that a cluster went through. Its cells must be in the order of growth.
    void add(ShapeView culprit, double hazard);

    /// How many clusters a bin of this weight keeps. With no culprit, all bins are alike.
    double clusters_for(unsigned size, std::size_t bin, double weight, unsigned quota) const;

private:
    /// Beyond this size the bins are too many to keep apart, and clusters just grow.
    static constexpr unsigned largest_size = 40;

    const Tolerance* tolerance_;
    unsigned most_flips_;
    std::vector<double> hazards_;  ///< by size, then bin
    double total_hazard_ = 0;
};

}  // namespace mbusim::lifetime
