#include <cmath>

#include "episode.hpp"
#include "series.hpp"

namespace mbusim::lifetime {
namespace {

/// Windows with more candidates than this are followed only so far.
constexpr double most_candidates = 24;

class StrikeSeries : public Series {
public:
    StrikeSeries(const LifetimeProblem& problem, const Radiation& radiation,
                 const Tolerance& tolerance, const ShapePool& pool, const Doses& typical)
        : problem_(problem),
          mix_(radiation, pool, typical, tolerance.most_flips_counted()),
          candidates_per_dose_(mix_.candidates_per_strike() * problem.format.code().n()),
          typical_(std::min(most_candidates, candidates_per_dose_ * total_of(typical))) {
        const double heaviest = std::min(most_candidates, 2 * typical_);
        most_strikes_ =
            tolerance.flips() + static_cast<unsigned>(heaviest + 6 * std::sqrt(heaviest)) + 5;
        mix_.tabulate(most_strikes_);
        for (unsigned strikes = 1; strikes <= most_strikes_; ++strikes) {
            for (unsigned flips = 1; flips <= tolerance.most_flips_counted(); ++flips) {
                if (mix_.probability(strikes, flips) == 0) continue;
                add_stratum(strikes, flips, strikes > 1 && flips > tolerance.flips());
            }
        }
    }

    void weigh(double dose, Masses& masses) const override {
        const double candidates = std::min(most_candidates, candidates_per_dose_ * dose);
        masses.share_followed = candidates / (candidates_per_dose_ * dose);
        masses.strikes = candidates;
        masses.crowding = candidates / typical_;
        masses.of_strata.clear();
        long double poisson = 1;
        unsigned strikes = 0;
        for (const Term& term : terms_) {
            while (strikes < term.strikes) poisson = poisson * candidates / ++strikes;
            masses.of_strata.push_back(poisson * term.probability);
        }
        const long double ratio = candidates / (most_strikes_ + 1);
        masses.truncated = ratio < 1 ? poisson * ratio / (1 - ratio) : std::exp(candidates);
    }

private:
    struct Term {
        unsigned strikes;
        double probability;
    };

    void add_stratum(unsigned strikes, unsigned flips, bool can_pile_up) {
        terms_.push_back({strikes, mix_.probability(strikes, flips)});
        Stratum& stratum = strata.emplace_back();
        stratum.possible = outcomes({survived, doomed});
        if (can_pile_up) stratum.possible.set();
        stratum.samples_per_trial = strikes;
        stratum.sample = [this, strikes, flips](std::uint64_t trials, Random& random,
                                                Tally& tally) {
            Episode episode(problem_, mix_, typical_, random);
            std::vector<Source> sources;
            for (; trials > 0; --trials) {
                mix_.draw(strikes, flips, random, sources);
                episode.play(sources, tally);
            }
        };
    }

    const LifetimeProblem& problem_;
    StrikeMix mix_;
    double candidates_per_dose_;
    double typical_;
    unsigned most_strikes_ = 0;
    std::vector<Term> terms_;
};

}  // namespace

std::unique_ptr<Series> strike_series(const LifetimeProblem& problem, const Radiation& radiation,
                                      const Tolerance& tolerance, const ShapePool& pool,
                                      const Doses& typical) {
    return std::make_unique<StrikeSeries>(problem, radiation, tolerance, pool, typical);
}

}  // namespace mbusim::lifetime
