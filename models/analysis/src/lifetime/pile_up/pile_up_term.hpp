#pragma once

#include <memory>
#include <vector>

#include "../lone_term.hpp"
#include "series.hpp"
#include "windows.hpp"

namespace mbusim::lifetime {

/// What comes of several strikes on a codeword in one window. Each window adds ln(1 + odds) to the
/// hazard, with the odds that it ends in the mission's first failure.
class PileUpTerm {
public:
    struct Sums {
        Hazards own;  ///< from strikes that are each harmless
        // What further strikes make of the lone term's failures.
        Estimate healed;
        Estimate turned_silent;
        Estimate turned_flagged;

        double most_strikes = 0;    ///< that a codeword expects in any window
        double share_followed = 1;  ///< the least of any window
        bool saturated = false;     ///< in some window a codeword more likely fails than not
    };

    PileUpTerm(const LifetimeProblem& problem, const Radiation& radiation,
               const Tolerance& tolerance, const ShapePool& pool);

    /// For the mission, or a shorter one with the same shares. Also tells each stratum its doubts.
    Sums sums_within(double seconds);

    const std::vector<Stratum*>& strata() const { return listed_; }
    /// The part of the half-width that only a larger pool can reduce, as of the last sums.
    double pool_doubt() const { return island_doubt(listed_); }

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
