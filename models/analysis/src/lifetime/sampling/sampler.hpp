#pragma once

#include <cstdint>
#include <vector>

#include "stratum.hpp"

namespace mbusim::lifetime {

/// Spends samples where they narrow an interval most. Nothing that it does depends on `jobs`.
class Sampler {
public:
    explicit Sampler(const LifetimeEffort& effort) : effort_(effort) {}

    /// Gives a first few trials to the strata that have more than this doubt, if there are any.
    bool try_untried(const std::vector<Stratum*>& strata, Goal goal, double negligible);
    /// One round; false if there is no doubt left.
    bool refine(const std::vector<Stratum*>& strata, Goal goal);
    void take_census(Stratum& stratum, const Stratum::Census& census);

    void charge(std::uint64_t samples) { samples_ += samples; }
    std::uint64_t samples() const { return samples_; }
    /// Those of them that were random trials.
    std::uint64_t random_samples() const { return random_samples_; }

private:
    bool extend(const std::vector<Stratum*>& strata);

    const LifetimeEffort& effort_;
    std::uint64_t samples_ = 0;
    std::uint64_t random_samples_ = 0;
};

}  // namespace mbusim::lifetime
