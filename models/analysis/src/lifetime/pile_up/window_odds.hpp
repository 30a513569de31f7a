#pragma once

#include "series.hpp"

namespace mbusim::lifetime {

/// The masses of each outcome in one window, and the hazards that follow from them.
class WindowOdds {
public:
    WindowOdds(Series& series, double dose);

    /// What the window adds for an outcome, other than `survived`, `doomed` or `crowded_out`.
    Estimate hazard(Outcome outcome) const;

    /// Adds to the strata's leverage and doubts, for `count` such windows.
    void add_doubts(double count);

    const Series::Masses& masses() const { return masses_; }
    bool saturated() const { return sums_[failed].value() + sums_[doomed].value() > alive(); }

private:
    long double alive() const { return sums_[survived].value(); }

    Series& series_;
    Series::Masses masses_;
    ByOutcome<EstimateSum> sums_;
    long double uncrowding_ = 1;
};

}  // namespace mbusim::lifetime
