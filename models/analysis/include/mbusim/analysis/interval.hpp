#pragma once

#include <cstdint>

namespace mbusim {

/// A 95% confidence interval.
struct Interval {
    double low = 0;
    double high = 0;
};

/// For the probability behind `hits` of `trials`, by Clopper and Pearson's method. Unlike the
/// normal approximation it holds near 0 and 1, where failure rates lie.
Interval binomial_interval(std::uint64_t hits, std::uint64_t trials);

}  // namespace mbusim
