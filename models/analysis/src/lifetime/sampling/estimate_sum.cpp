#include "estimate_sum.hpp"

#include <algorithm>
#include <cmath>

namespace mbusim::lifetime {

void EstimateSum::add(long double factor, const Estimate& estimate) {
    const long double below = factor * (estimate.value - estimate.low);
    const long double above = factor * (estimate.high - estimate.value);
    value_ += factor * estimate.value;
    below_squared_ += below * below;
    above_squared_ += above * above;
}

long double EstimateSum::low() const {
    return std::max(0.0L, value_ - std::sqrt(below_squared_));
}

long double EstimateSum::high() const {
    return value_ + std::sqrt(above_squared_) + unknown_;
}

Estimate EstimateSum::estimate() const {
    return {static_cast<double>(value_), static_cast<double>(low()), static_cast<double>(high())};
}

Estimate operator+(const Estimate& one, const Estimate& other) {
    EstimateSum sum;
    sum.add(1, one);
    sum.add(1, other);
    return sum.estimate();
}

Estimate operator-(const Estimate& one, const Estimate& other) {
    EstimateSum sum;
    sum.add(1, one);
    sum.add(1, {-other.value, -other.high, -other.low});
    const Estimate difference = sum.estimate();
    return {std::max(0.0, difference.value), difference.low, std::max(0.0, difference.high)};
}

Estimate operator*(double factor, const Estimate& estimate) {
    return {factor * estimate.value, factor * estimate.low, factor * estimate.high};
}

Estimate widened(const Estimate& estimate, double share) {
    return estimate + estimate.value * Estimate{0, -share / (1 + share), share};
}

Estimate capped(const Estimate& estimate, const Estimate& most) {
    return {std::min(estimate.value, most.value), std::min(estimate.low, most.low),
            std::min(estimate.high, most.high)};
}

}  // namespace mbusim::lifetime
