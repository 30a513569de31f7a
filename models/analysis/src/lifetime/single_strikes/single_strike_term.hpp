#pragma once

#include <algorithm>
#include <vector>

#include "../sampling.hpp"
#include "placements.hpp"

namespace mbusim::lifetime {

inline Stratum::Census census_of(const LifetimeProblem& problem, const ShapeGroup& group) {
    const Geometry& geometry = problem.geometry;
    const auto shapes = static_cast<double>(group.shape_count());
    const ShapeView all_cells{group.cells.data(), static_cast<unsigned>(group.cells.size())};
    const auto placements =
        static_cast<double>(Placements(problem.format, geometry, all_cells).count());
    const double ways = shapes * group.size * static_cast<double>(geometry.cell_count());

    const auto count = [&problem, &geometry, &group, ways](std::uint64_t index, Tally& tally) {
        OutcomeClassifier classifier(problem.format);
        std::vector<CellAddress> flips;
        const ShapeView shape = group.shape(index);
        Placements(problem.format, geometry, shape).all([&](Position corner, double copies) {
            lay_shape(shape, corner, geometry, flips);
            // Each stored cell under the shape could be the struck one.
            tally.count(classifier.classify_strike(flips),
                        copies * static_cast<double>(flips.size()) / ways);
            ++tally.samples;
            return true;
        });
    };
    return {group.shape_count(), shapes * placements, count};
}

inline Stratum single_strike_stratum(const LifetimeProblem& problem, const ShapeGroup& group) {
    Stratum stratum;
    stratum.possible = event_set({failed, flagged, silent});
    stratum.sample = [&problem, &group](std::uint64_t trials, Random& random, Tally& tally) {
        OutcomeClassifier classifier(problem.format);
        std::vector<CellAddress> flips;
        for (; trials > 0; --trials) {
            classifier.refill(random);
            const std::uint64_t codeword = random.below(problem.geometry.codewords());
            const auto grown =
                group.strike(codeword, Anchors::all, problem.geometry, random, flips);
            const Outcome outcome = classifier.classify_strike(flips);
            tally.count(outcome, 1);
            if (grown && is_failure(outcome)) tally.blame(*grown, 1);
        }
    };
    if (group.complete() && !problem.format.code().description().depends_on_data) {
        stratum.census = census_of(problem, group);
    }
    return stratum;
}

/// The strikes that break a codeword on their own. They are a Poisson process of their own, so
/// their hazard is their expected number, however many codewords each breaks and whatever the
/// scrubber does.
class SingleStrikeTerm {
public:
    SingleStrikeTerm(const LifetimeProblem& problem, const Radiation& radiation,
                     const ShapePool& pool) {
        const Doses doses = radiation.doses_in(problem.mission.duration_seconds);
        const auto strikes_of = [&](std::size_t shape_class) {
            return radiation.dose_of(shape_class, doses) *
                   static_cast<double>(problem.geometry.cell_count());
        };
        for (const ShapeGroup& group : pool.groups()) {
            if (group.harmless) continue;
            strata_.push_back(single_strike_stratum(problem, group));
            strata_.back().sensitivity = group.share * strikes_of(group.shape_class);
        }
        for (Stratum& stratum : strata_) listed_.push_back(&stratum);
        for (std::size_t shape_class = 0; shape_class < radiation.classes.size(); ++shape_class) {
            unseen_ += pool.unseen_shares()[shape_class] * strikes_of(shape_class);
        }
    }

    /// Over the whole mission. Also tells each stratum its uncertainties.
    Hazards hazards() {
        for (Stratum& stratum : strata_) {
            const double uncertainty = stratum.sensitivity * stratum.uncertainty_of(failed);
            stratum.uncertainties = {
                uncertainty, 0, stratum.sensitivity * stratum.uncertainty_of(silent), uncertainty};
        }
        const bool seen = failure_seen();
        const double error_from_pool = pool_error();
        const auto sum_of = [&](Event event) {
            EstimateSum sum;
            for (const Stratum& stratum : strata_) stratum.add_to(sum, stratum.sensitivity, event);
            if (!seen) sum.add_unknown(unseen_);
            return sum.estimate();
        };
        const Estimate all = sum_of(failed);
        const double share = all.value > 0 ? error_from_pool / all.value : 0;
        return {widened(all, share), widened(sum_of(flagged), share),
                widened(sum_of(silent), share)};
    }

    const std::vector<Stratum*>& strata() const { return listed_; }
    /// The part of the half-width that only a larger pool can reduce.
    double pool_error() const { return failure_seen() ? island_error(listed_) : unseen_ / 2; }

    /// While no failure has been seen, counts stratum after stratum exactly, within a budget.
    void try_to_prove_harmless(Sampler& sampler, std::uint64_t most_samples) {
        auto budget = static_cast<double>(most_samples);
        for (Stratum& stratum : strata_) {
            if (failure_seen()) return;
            if (stratum.exact || !stratum.census || stratum.census->samples > budget) continue;
            budget -= stratum.census->samples;
            sampler.take_census(stratum, *stratum.census);
        }
    }

    SingleStrikes verdict() const {
        if (failure_seen()) return SingleStrikes::defeat;
        const bool counted = std::all_of(strata_.begin(), strata_.end(),
                                         [](const Stratum& stratum) { return stratum.exact; });
        return counted && unseen_ == 0 ? SingleStrikes::harmless : SingleStrikes::none_seen;
    }

private:
    bool failure_seen() const {
        return std::any_of(strata_.begin(), strata_.end(),
                           [](const Stratum& stratum) { return stratum.means[failed].value > 0; });
    }

    std::vector<Stratum> strata_;
    std::vector<Stratum*> listed_;
    double unseen_ = 0;  ///< bounds the harmful strikes whose shapes the pool lacks
};

}  // namespace mbusim::lifetime
