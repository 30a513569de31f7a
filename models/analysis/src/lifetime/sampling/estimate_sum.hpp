#pragma once

#include <mbusim/analysis/lifetime.hpp>

namespace mbusim::lifetime {

/// A sum of independent estimates. Their errors add in squares, on each side for itself.
class EstimateSum {
public:
    void add(long double factor, const Estimate& estimate);
    /// A term that lies somewhere between zero and `bound`.
    void add_unknown(long double bound) { unknown_ += bound; }

    long double value() const { return value_; }
    long double low() const;
    long double high() const;
    Estimate estimate() const;

private:
    // The squares of probabilities, and the odds of a long codeword, outrun a double's exponent.
    long double value_ = 0;
    long double below_squared_ = 0;
    long double above_squared_ = 0;
    long double unknown_ = 0;
};

Estimate operator+(const Estimate& one, const Estimate& other);
/// Stops at zero.
Estimate operator-(const Estimate& one, const Estimate& other);
Estimate operator*(double factor, const Estimate& estimate);

/// With one more independent error, given as a share of the value.
Estimate widened(const Estimate& estimate, double share);
Estimate capped(const Estimate& estimate, const Estimate& most);

inline double half_width(const Estimate& estimate) {
    return (estimate.high - estimate.low) / 2;
}

}  // namespace mbusim::lifetime
