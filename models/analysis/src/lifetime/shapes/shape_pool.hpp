#pragma once

#include <vector>

#include "../radiation.hpp"
#include "focus.hpp"
#include "shape_group.hpp"

namespace mbusim::lifetime {

/// Every shape that a mission's strikes can have, in groups. Clusters that are too large to list
/// are grown on independent islands, whose disagreement measures the error of that sample.
class ShapePool {
public:
    /// The sample grows in proportion to `quota`.
    ShapePool(const Radiation& radiation, const Tolerance& tolerance, const Focus& focus,
              unsigned quota, std::uint64_t seed, unsigned jobs);

    const std::vector<ShapeGroup>& groups() const { return groups_; }

    /// By class: a bound on the share of harmful shapes that the sample may have missed altogether.
    const std::vector<double>& unseen_shares() const { return unseen_shares_; }

    /// How many clusters were kept from the growth.
    std::uint64_t samples() const { return samples_; }

private:
    /// An empty group of the kind that a shape belongs to.
    ShapeGroup kind_of(std::size_t shape_class, ShapeView shape, Reach reach) const;
    ShapeGroup& add(const ShapeGroup& kind, ShapeView shape, double share);
    void add_grown(std::size_t shape_class, GrownShape grown, Reach reach, double share);
    void list(std::size_t shape_class, const ShapeClass& shapes);
    void grow(const Radiation& radiation, const std::vector<std::size_t>& classes,
              const Focus& focus, unsigned quota, std::uint64_t seed, unsigned jobs);

    const Tolerance& tolerance_;
    std::vector<ShapeGroup> groups_;
    std::vector<std::vector<std::size_t>> groups_by_class_;
    std::vector<double> unseen_shares_;
    std::uint64_t samples_ = 0;
};

}  // namespace mbusim::lifetime
