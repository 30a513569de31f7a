#pragma once

#include <algorithm>
#include <cmath>

#include <mbusim/analysis/lifetime.hpp>

namespace mbusim::lifetime {

/// A sum of independent estimates. Their errors add in squares, on each side for itself.
class EstimateSum {
public:
    void add(long double factor, const Estimate& estimate) {
        const long double below = factor * (estimate.value - estimate.low);
        const long double above = factor * (estimate.high - estimate.value);
        value_ += factor * estimate.value;
        below_squared_ += below * below;
        above_squared_ += above * above;
    }

    /// A term that lies somewhere between zero and `bound`.
    void add_unknown(long double bound) { unknown_ += bound; }

    long double value() const { return value_; }
    long double low() const { return std::max(0.0L, value_ - std::sqrt(below_squared_)); }

    long double high() const { return value_ + std::sqrt(above_squared_) + unknown_; }

    Estimate estimate() const {
        return {static_cast<double>(value_), static_cast<double>(low()),
                static_cast<double>(high())};
    }

private:
    // The squares of probabilities, and the odds of a long codeword, outrun a double's exponent.
    long double value_ = 0;
    long double below_squared_ = 0;
    long double above_squared_ = 0;
    long double unknown_ = 0;
};

inline Estimate operator+(const Estimate& one, const Estimate& other) {
    EstimateSum sum;
    sum.add(1, one);
    sum.add(1, other);
    return sum.estimate();
}

/// Stops at zero.
inline Estimate operator-(const Estimate& one, const Estimate& other) {
    EstimateSum sum;
    sum.add(1, one);
    sum.add(1, {-other.value, -other.high, -other.low});
    const Estimate difference = sum.estimate();
    return {std::max(0.0, difference.value), difference.low, std::max(0.0, difference.high)};
}

inline Estimate operator*(double factor, const Estimate& estimate) {
    return {factor * estimate.value, factor * estimate.low, factor * estimate.high};
}

/// With one more independent error, given as a share of the value.
inline Estimate widened(const Estimate& estimate, double share) {
    return estimate + estimate.value * Estimate{0, -share / (1 + share), share};
}

inline Estimate capped(const Estimate& estimate, const Estimate& most) {
    return {std::min(estimate.value, most.value), std::min(estimate.low, most.low),
            std::min(estimate.high, most.high)};
}

inline double half_width(const Estimate& estimate) {
    return (estimate.high - estimate.low) / 2;
}

/// Parts of -ln(1 - P).
struct Hazards {
    Estimate failed;
    Estimate flagged;
    Estimate silent;
};

}  // namespace mbusim::lifetime
