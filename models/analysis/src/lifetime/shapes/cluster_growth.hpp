#pragma once

#include <vector>

#include "shape_pool.hpp"

namespace mbusim::lifetime {

/// A weighted sample of the clusters that draw_cluster() grows, rich in the long and thin ones.
///
/// A strong, interleaved design fails by shapes that come once in 10^10 strikes. So clusters grow
/// side by side, and after each cell every one of the ImportanceBins is resampled to a set number,
/// however small its weight. The weights add up to 1 and are unbiased.
class ClusterGrowth {
public:
    struct Cluster {
        double weight = 1;
        FlipBounds bounds{1, 1};
        int left = 0;
        int right = 0;
        unsigned ways_to_grow = 8;  ///< pairs of a cell and an empty neighbour

        unsigned width() const { return right - left + 1; }
    };

    ClusterGrowth(const CorrectionCapability& capability, const ImportanceBins& importance,
                  unsigned quota, Random random);

    void grow_to(unsigned cells);
    void resample(unsigned quota);

    const std::vector<Cluster>& clusters() const { return clusters_; }
    ShapeView shape(std::size_t cluster) const { return {&cells_[cluster * size_], size_}; }

private:
    struct Candidate {
        Cluster cluster;
        std::size_t parent = 0;
        Cell added;
    };

    Cell draw_widening(std::size_t parent, unsigned tips);
    Cell draw_filling(std::size_t parent);
    Candidate child_of(std::size_t parent, Cell added, double share) const;
    std::vector<Candidate> resampled(const std::vector<Candidate>& candidates, unsigned size,
                                     unsigned quota);

    const CorrectionCapability& capability_;
    const ImportanceBins& importance_;
    unsigned quota_;
    Random random_;
    unsigned size_ = 1;
    std::vector<Cluster> clusters_{1};
    std::vector<Cell> cells_{1};
};

}  // namespace mbusim::lifetime
