#pragma once

#include <memory>

#include "../readings/timetable.hpp"
#include "../sampling.hpp"

namespace mbusim::lifetime {

/// What comes of several strikes on one codeword.
class PileUpTerm {
public:
    struct Sums {
        Hazards own;  ///< from strikes that are each harmless
        // What other strikes make of the single-strike term's failures.
        Estimate masked;
        Estimate turned_silent;
        Estimate turned_flagged;

        double most_flips = 0;      ///< that a codeword expects in any window
        double share_followed = 1;  ///< of the rate; at the whole of it, codewords are in ruins
    };

    virtual ~PileUpTerm() = default;

    virtual const Strata& strata() const = 0;
    /// Also tells each stratum its uncertainties.
    virtual Sums sums() = 0;
    /// For a shorter mission, without the split into flagged and silent. Parts of up to
    /// `negligible` are only scaled.
    virtual Sums sums_within(const Timetable& shorter, const Sampler& sampler,
                             double negligible) = 0;
    /// Of its own failures. The strikes that bring one about have equal parts in it.
    virtual std::vector<double> source_shares() = 0;
};

/// By a series over the number of strikes. It serves any shapes and any load.
std::unique_ptr<PileUpTerm> strike_series(const Timetable& timetable,
                                          const CorrectionCapability& capability,
                                          const ShapePool& pool);

/// By a series over the number of flipped cells, whose first terms are counted exactly. It serves
/// where codewords fail independently: strikes of one cell on an idle memory that corrects one.
std::unique_ptr<PileUpTerm> flip_series(const Timetable& timetable,
                                        const CorrectionCapability& capability);

}  // namespace mbusim::lifetime
