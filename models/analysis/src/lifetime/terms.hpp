#pragma once

#include <memory>
#include <vector>

#include "pile_up/series.hpp"
#include "sampling.hpp"

// The two terms whose sum is the hazard, -ln(1 - P).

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
class SingleStrikeTerm {
public:
    SingleStrikeTerm(const LifetimeProblem& problem, const Radiation& radiation,
                     const ShapePool& pool);

    /// Over the whole mission. Also tells each stratum its uncertainties.
    Hazards hazards();
    const std::vector<Stratum*>& strata() const { return listed_; }
    /// The part of the half-width that only a larger pool can reduce.
    double pool_error() const;

    /// While no failure has been seen, counts stratum after stratum exactly, within a budget.
    void try_to_prove_harmless(Sampler& sampler, std::uint64_t most_samples);
    SingleStrikes verdict() const;

private:
    bool failure_seen() const;

    std::vector<Stratum> strata_;
    std::vector<Stratum*> listed_;
    double unseen_ = 0;  ///< bounds the harmful strikes whose shapes the pool lacks
};

/// What comes of several strikes on a codeword in one window. Each window adds ln(1 + odds) to the
/// hazard, with the odds that it ends in the mission's first failure.
class PileUpTerm {
public:
    struct Sums {
        Hazards own;  ///< from strikes that are each harmless
        // What further strikes make of the single-strike term's failures.
        Estimate masked;
        Estimate turned_silent;
        Estimate turned_flagged;

        double most_strikes = 0;    ///< that a codeword expects in any window
        double share_followed = 1;  ///< the least of any window
        bool saturated = false;     ///< in some window a codeword more likely fails than not
    };

    PileUpTerm(const LifetimeProblem& problem, const Radiation& radiation,
               const CorrectionCapability& capability, const ShapePool& pool);

    /// For the mission, or a shorter one with the same shares. Also tells each stratum its
    /// uncertainties.
    Sums sums_within(double seconds);

    const std::vector<Stratum*>& strata() const { return listed_; }
    /// The part of the half-width that only a larger pool can reduce, as of the last sums.
    double pool_error() const { return island_error(listed_); }

private:
    /// Windows whose doses are within a factor of two in every phase share their trials.
    struct Kind {
        Doses typical;
        std::unique_ptr<Series> series;
        std::vector<Window> windows;
    };

    void assign(const std::vector<Window>& windows);
    Sums add_up();

    const LifetimeProblem& problem_;
    const Radiation& radiation_;
    std::vector<Kind> kinds_;
    std::vector<Stratum*> listed_;
    double assigned_seconds_;
};

}  // namespace mbusim::lifetime
