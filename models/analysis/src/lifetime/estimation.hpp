#pragma once

#include "pile_up/pile_up_term.hpp"

namespace mbusim::lifetime {

/// The two terms over one pool of shapes, and the sampling that sharpens them.
class Estimation {
public:
    Estimation(const LifetimeProblem& problem, const Radiation& radiation,
               const Tolerance& tolerance, const ShapePool& pool, Random& seeds);

    /// Samples until total FIT is precise enough, or only a larger pool can make it so.
    void sharpen(const LifetimeEffort& effort, Sampler& sampler);

    /// Parts of -ln(1 - P), for the whole mission or a shorter one.
    FailureRates hazards(double share_of_mission = 1);

    LoneStrikes lone_strikes() const { return lone_.verdict(); }
    /// The part of the total's half-width that comes from the pool, as of the last hazards().
    double pool_doubt() const;
    /// Where a larger pool should spend its clusters, as of the last hazards().
    Focus focus(const Tolerance& tolerance) const;
    /// Codewords fail so often that FIT means little, and is not worth many samples.
    bool saturated() const { return saturated_; }
    /// Strikes often meet in an array whose edge codewords are too many to share the others' odds.
    bool crowded() const { return crowded_; }

private:
    /// Samples for one figure until `enough` says so of it.
    void pursue(Goal goal, Sampler& sampler, const std::function<bool(const Estimate&)>& enough);

    void pursue_total(const LifetimeEffort& effort, Sampler& sampler, std::uint64_t most_samples);

    const LifetimeProblem& problem_;
    double strikes_;
    bool has_large_strikes_;
    LoneTerm lone_;
    PileUpTerm pile_up_;
    std::vector<Stratum*> strata_;
    bool saturated_ = false;
    bool crowded_ = false;
};

inline bool within(const Estimate& estimate, double precision) {
    return half_width(estimate) <= precision * estimate.value;
}

}  // namespace mbusim::lifetime
