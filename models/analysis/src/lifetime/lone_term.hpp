#pragma once

#include <vector>

#include "sampling/sampler.hpp"
#include "shapes/shape_pool.hpp"

namespace mbusim::lifetime {

/// Parts of -ln(1 - P).
struct Hazards {
    Estimate failed;
    Estimate flagged;
    Estimate silent;
};

/// The strikes that break a codeword on their own. They are a Poisson process of their own, so
/// their hazard is their expected number, however many codewords each breaks and whatever the
/// scrubber does.
class LoneTerm {
public:
    LoneTerm(const LifetimeProblem& problem, const Radiation& radiation, const ShapePool& pool);

    /// Over the whole mission. Also tells each stratum its doubts.
    Hazards hazards();
    const std::vector<Stratum*>& strata() const { return listed_; }
    /// The part of the half-width that only a larger pool can reduce.
    double pool_doubt() const;

    /// While no failure has been seen, counts stratum after stratum exactly, within a budget.
    void try_to_prove_harmless(Sampler& sampler, std::uint64_t most_samples);
    LoneStrikes verdict() const;

private:
    bool failure_seen() const;

    std::vector<Stratum> strata_;
    std::vector<Stratum*> listed_;
    double unseen_ = 0;  ///< bounds the harmful strikes whose shapes the pool lacks
};

}  // namespace mbusim::lifetime
