#include "series.hpp"

#include <cmath>
#include <numeric>

#include "scrub_interval_trial.hpp"

namespace mbusim::lifetime {
namespace {

Stratum flip_stratum(const LifetimeProblem& problem, unsigned flips) {
    const WordFormat& format = problem.format;
    const unsigned cells = format.code().n();
    const unsigned slots = format.codewords_per_word();
    Stratum stratum;
    stratum.possible = event_set({failed, flagged, silent, survived});
    stratum.sample = [&format, cells, slots, flips](std::uint64_t trials, Random& random,
                                                    Tally& tally) {
        OutcomeClassifier classifier(format);
        std::vector<unsigned> deck(cells);
        std::iota(deck.begin(), deck.end(), 0U);
        std::vector<unsigned> pattern(flips);
        for (; trials > 0; --trials) {
            for (unsigned dealt = 0; dealt < flips; ++dealt) {
                std::swap(deck[dealt], deck[dealt + random.below(cells - dealt)]);
                pattern[dealt] = deck[dealt];
            }
            classifier.refill(random);
            tally.count(classifier.classify(random.below(slots), pattern), 1);
        }
    };
    if (format.code().description().depends_on_data) return stratum;

    // Only a word's last codeword can differ from its first.
    const unsigned kinds = format.live_bits(slots - 1) == format.live_bits(0) ? 1 : 2;
    const auto patterns = static_cast<double>(combination_count(cells, flips));
    const auto count = [&format, cells, slots, flips, kinds, patterns](std::uint64_t kind,
                                                                       Tally& tally) {
        OutcomeClassifier classifier(format);
        const unsigned alike = kind == 0 ? slots + 1 - kinds : 1;
        all_combinations(cells, flips, [&](const std::vector<unsigned>& pattern) {
            tally.count(classifier.classify(kind * (slots - 1), pattern), alike / patterns / slots);
            ++tally.samples;
            return true;
        });
    };
    stratum.census = {kinds, kinds * patterns, count};
    return stratum;
}

Stratum corrected_stratum() {
    Stratum stratum;
    stratum.possible = event_set({survived});
    stratum.exact = true;
    stratum.means[survived] = {1, 1, 1};
    return stratum;
}

class FlipSeries : public Series {
public:
    FlipSeries(const LifetimeProblem& problem, const CorrectionCapability& capability,
               double heaviest_dose)
        : cells_(problem.format.code().n()) {
        const double flipped = cells_ * -std::expm1(-2 * heaviest_dose) / 2;
        const double most = capability.flips() + flipped + 8 * std::sqrt(flipped) + 8;
        for (unsigned flips = 1; flips <= cells_ && flips <= most; ++flips) {
            strata.push_back(flips <= capability.flips() ? corrected_stratum()
                                                         : flip_stratum(problem, flips));
        }
    }

    void weigh(double dose, Masses& masses) const override {
        // The odds that a cell has been struck an odd number of times.
        const long double odds = std::tanh(dose);
        long double mass = 1;
        masses.of_strata.clear();
        masses.truncated = 0;
        masses.strikes = cells_ * dose;
        for (unsigned flips = 1; flips <= cells_ && mass > 0; ++flips) {
            const long double ratio = odds * (cells_ + 1 - flips) / flips;
            mass *= ratio;
            if (flips > strata.size() && ratio < 0.5) {
                masses.truncated += mass / (1 - ratio);
                break;
            }
            if (flips > strata.size()) {
                masses.truncated += mass;
            } else {
                masses.of_strata.push_back(mass);
            }
        }
        masses.of_strata.resize(strata.size());
    }

private:
    unsigned cells_;
};

/// Windows with more candidates than this are followed only so far.
constexpr double most_candidates = 24;

class StrikeSeries : public Series {
public:
    StrikeSeries(const LifetimeProblem& problem, const Radiation& radiation,
                 const CorrectionCapability& capability, const ShapePool& pool,
                 const Doses& typical)
        : problem_(problem),
          mix_(radiation, pool, typical, capability.most_flips_counted()),
          candidates_per_dose_(mix_.candidates_per_strike() * problem.format.code().n()),
          typical_(std::min(most_candidates, candidates_per_dose_ * total_of(typical))) {
        const double heaviest = std::min(most_candidates, 2 * typical_);
        most_strikes_ =
            capability.flips() + static_cast<unsigned>(heaviest + 6 * std::sqrt(heaviest)) + 5;
        mix_.tabulate(most_strikes_);
        for (unsigned strikes = 1; strikes <= most_strikes_; ++strikes) {
            for (unsigned flips = 1; flips <= capability.most_flips_counted(); ++flips) {
                if (mix_.probability(strikes, flips) == 0) continue;
                add_stratum(strikes, flips, strikes > 1 && flips > capability.flips());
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
        stratum.possible = event_set({survived, failed_alone});
        if (can_pile_up) stratum.possible.set();
        stratum.samples_per_trial = strikes;
        stratum.sample = [this, strikes, flips](std::uint64_t trials, Random& random,
                                                Tally& tally) {
            ScrubIntervalTrial trial(problem_, mix_, typical_, random);
            std::vector<Source> sources;
            for (; trials > 0; --trials) {
                mix_.draw(strikes, flips, random, sources);
                trial.play(sources, tally);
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

std::unique_ptr<Series> flip_series(const LifetimeProblem& problem,
                                    const CorrectionCapability& capability, double heaviest_dose) {
    return std::make_unique<FlipSeries>(problem, capability, heaviest_dose);
}

std::unique_ptr<Series> strike_series(const LifetimeProblem& problem, const Radiation& radiation,
                                      const CorrectionCapability& capability, const ShapePool& pool,
                                      const Doses& typical) {
    return std::make_unique<StrikeSeries>(problem, radiation, capability, pool, typical);
}

}  // namespace mbusim::lifetime
