#pragma once

#include <memory>
#include <vector>

#include "../sampling.hpp"

namespace mbusim::lifetime {

/// What can happen to a codeword in a window, as strata with masses. A mass is a probability over
/// that of an untouched codeword, which therefore has mass 1 and needs no stratum.
class Series {
public:
    struct Masses {
        std::vector<long double> of_strata;
        long double truncated = 0;  ///< bounds all that has no stratum
        double strikes = 0;         ///< bounds those that a codeword expects
        double crowding = 1;        ///< the neighbours' strikes, over what the trials gave them
        double share_followed = 1;  ///< of the dose; a codeword is in ruins long before it ends
    };

    virtual ~Series() = default;

    /// For a window in which a cell expects this many strikes.
    virtual void weigh(double dose, Masses& masses) const = 0;

    std::vector<Stratum> strata;
};

/// By the number of flipped cells. For strikes of one cell, on a code that corrects one: codewords
/// are then independent, and so are their cells. Serves windows of up to `heaviest_dose`.
std::unique_ptr<Series> flip_series(const LifetimeProblem& problem,
                                    const CorrectionCapability& capability, double heaviest_dose);

/// By the number of strikes and the flips that they may bring. Serves windows like the typical one.
std::unique_ptr<Series> strike_series(const LifetimeProblem& problem, const Radiation& radiation,
                                      const CorrectionCapability& capability, const ShapePool& pool,
                                      const Doses& typical);

}  // namespace mbusim::lifetime
