#pragma once

#include <vector>

#include "../shapes/shape_pool.hpp"

namespace mbusim::lifetime {

/// Where a candidate strike comes from.
struct Source {
    const ShapeGroup* group = nullptr;
    Anchors anchors = Anchors::all;
};

/// The candidate strikes on one codeword in one window: a shape with any of its cells on any of
/// the codeword's. That meets a strike once for each cell that it flips there, so candidates are
/// more frequent than strikes, and Episode weighs each by its chance to be real.
class StrikeMix {
public:
    StrikeMix(const Radiation& radiation, const ShapePool& pool, const Doses& doses,
              unsigned most_flips_counted);

    /// The candidates that a cell expects, for each strike that it expects.
    double candidates_per_strike() const { return candidates_per_strike_; }

    /// Prepares what follows for up to this many candidates.
    void tabulate(unsigned most_strikes);
    /// That the sources of so many candidates have `flips` in all; the highest count means "or
    /// more".
    double probability(unsigned strikes, unsigned flips) const { return sums_[strikes][flips]; }
    /// Draws sources on that condition.
    void draw(unsigned strikes, unsigned flips, Random& random, std::vector<Source>& sources) const;

    Source draw_any(Random& random) const { return all_.draw(random); }

private:
    struct Choice {
        std::vector<Source> sources;
        std::vector<double> running_rates;

        void add(Source source, double rate);
        double rate() const { return sources.empty() ? 0 : running_rates.back(); }
        Source draw(Random& random) const { return sources[draw_index(running_rates, random)]; }
    };

    /// The ways in which one more candidate leads to a sum of flips.
    struct Steps {
        struct Step {
            unsigned before;
            unsigned added;
        };
        std::vector<Step> steps;
        std::vector<double> running_probabilities;
    };

    double candidates_per_strike_ = 0;
    Choice all_;
    std::vector<Choice> by_flips_;
    std::vector<std::vector<double>> sums_;  ///< by [strikes][flips]
    std::vector<std::vector<Steps>> steps_;  ///< likewise
};

}  // namespace mbusim::lifetime
