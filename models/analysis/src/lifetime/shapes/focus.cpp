#include "focus.hpp"

#include <cmath>

namespace mbusim::lifetime {
namespace {

/// Common shapes decide most results, so this many more quotas are shared out by weight.
constexpr double quotas_by_weight = 16;
/// Without culprits, a larger quota would take too much time and memory.
constexpr unsigned most_even_quota = 256;
/// With culprits, this many are shared out by hazard, and all else keeps a small part of its own.
constexpr double quotas_by_hazard = 6;
constexpr double part_out_of_focus = 1.0 / 16;

}  // namespace

Focus::Focus(const Tolerance& tolerance)
    : tolerance_(&tolerance), most_flips_(std::min(tolerance.most_flips_counted(), largest_size)) {}

void Focus::add(ShapeView culprit, double hazard) {
    hazards_.resize((largest_size + 1) * bin_count());
    total_hazard_ += hazard;
    Reach reach;
    int left = 0;
    int right = 0;
    for (unsigned size = 1; size <= std::min(culprit.size, largest_size); ++size) {
        const Cell added = culprit.cells[size - 1];
        reach = tolerance_->with(added, {culprit.cells, size - 1}, reach);
        left = std::min<int>(left, added.column);
        right = std::max<int>(right, added.column);
        hazards_[size * bin_count() + bin_of(size, right - left + 1, reach)] += hazard;
    }
}

double Focus::clusters_for(unsigned size, std::size_t bin, double weight, unsigned quota) const {
    const double quotas = 1 + quotas_by_weight * weight;
    if (total_hazard_ == 0 || size > largest_size) {
        // The work on a cluster goes with the square of its size.
        const double affordable = std::min(quota, most_even_quota) *
                                  std::min(1.0, std::pow(1.0 * largest_size / size, 2));
        return std::round(std::max(2.0, affordable) * quotas);
    }
    return std::round(std::max(2.0, quota * part_out_of_focus) * quotas +
                      quota * quotas_by_hazard * hazards_[size * bin_count() + bin] /
                          total_hazard_);
}

}  // namespace mbusim::lifetime
