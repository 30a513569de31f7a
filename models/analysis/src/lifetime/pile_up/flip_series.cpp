#include <cmath>
#include <numeric>

#include "../decoder/combinations.hpp"
#include "series.hpp"

namespace mbusim::lifetime {
namespace {

Stratum flip_stratum(const LifetimeProblem& problem, unsigned flips) {
    const WordFormat& format = problem.format;
    const unsigned cells = format.code().n();
    const unsigned slots = format.codewords_per_word();
    Stratum stratum;
    stratum.possible = outcomes({failed, flagged, silent, survived});
    stratum.sample = [&format, cells, slots, flips](std::uint64_t trials, Random& random,
                                                    Tally& tally) {
        Judge judge(format);
        std::vector<unsigned> deck(cells);
        std::iota(deck.begin(), deck.end(), 0U);
        std::vector<unsigned> pattern(flips);
        for (; trials > 0; --trials) {
            for (unsigned dealt = 0; dealt < flips; ++dealt) {
                std::swap(deck[dealt], deck[dealt + random.below(cells - dealt)]);
                pattern[dealt] = deck[dealt];
            }
            judge.refill(random);
            tally.count(judge.read(random.below(slots), pattern), 1);
        }
    };
    if (format.code().description().depends_on_data) return stratum;

    // Only a word's last codeword can differ from its first.
    const unsigned kinds = format.live_bits(slots - 1) == format.live_bits(0) ? 1 : 2;
    const auto patterns = static_cast<double>(combination_count(cells, flips));
    const auto count = [&format, cells, slots, flips, kinds, patterns](std::uint64_t kind,
                                                                       Tally& tally) {
        const Judge judge(format);
        const unsigned alike = kind == 0 ? slots + 1 - kinds : 1;
        all_combinations(cells, flips, [&](const std::vector<unsigned>& pattern) {
            tally.count(judge.read(kind * (slots - 1), pattern), alike / patterns / slots);
            ++tally.samples;
            return true;
        });
    };
    stratum.census = {kinds, kinds * patterns, count};
    return stratum;
}

Stratum corrected_stratum() {
    Stratum stratum;
    stratum.possible = outcomes({survived});
    stratum.exact = true;
    stratum.means[survived] = {1, 1, 1};
    return stratum;
}

class FlipSeries : public Series {
public:
    FlipSeries(const LifetimeProblem& problem, const Tolerance& tolerance, double heaviest_dose)
        : cells_(problem.format.code().n()) {
        const double flipped = cells_ * -std::expm1(-2 * heaviest_dose) / 2;
        const double most = tolerance.flips() + flipped + 8 * std::sqrt(flipped) + 8;
        for (unsigned flips = 1; flips <= cells_ && flips <= most; ++flips) {
            strata.push_back(flips <= tolerance.flips() ? corrected_stratum()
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

}  // namespace

std::unique_ptr<Series> flip_series(const LifetimeProblem& problem, const Tolerance& tolerance,
                                    double heaviest_dose) {
    return std::make_unique<FlipSeries>(problem, tolerance, heaviest_dose);
}

}  // namespace mbusim::lifetime
