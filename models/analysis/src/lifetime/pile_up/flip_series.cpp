#include <cmath>
#include <map>
#include <numeric>

#include "pile_up_term.hpp"

namespace mbusim::lifetime {
namespace {

Stratum flip_stratum(const WordFormat& format, unsigned flips) {
    const unsigned cells = format.code().n();
    const unsigned slots = format.codewords_per_word();
    Stratum stratum;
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

/// How many windows have each dose, over all codewords.
using Windows = std::map<double, double>;

/// A word's first and last windows in each phase depend on its address. Words are taken in bands,
/// by the middle of each; the more whole periods a phase has, the less those windows matter.
/// With `part`, a window counts by the share of its dose that comes from there.
Windows windows_of(const Timetable& timetable, const Intensity& strikes,
                   const Intensity* part = nullptr) {
    Windows windows;
    const auto add = [&](Span window, double count) {
        const double dose = strikes.dose(window);
        windows[dose] += part != nullptr && dose > 0 ? count * part->dose(window) / dose : count;
    };
    const Calendar& calendar = timetable.calendar();
    const Span mission = calendar.mission();
    const double codewords = timetable.bands().front().codewords;
    const Moment period = timetable.scrub_period();
    if (period == 0) {
        add(mission, codewords);
        return windows;
    }

    const auto periods_in = [&](Span span) {
        return static_cast<double>(span.length()) / static_cast<double>(period);
    };
    const auto words = static_cast<double>(timetable.words_per_bank());
    const double visited = std::min(words, std::floor(periods_in(mission) * words));
    double periods = periods_in(mission);
    for (std::size_t phase = 0; phase < calendar.phase_count(); ++phase) {
        periods = std::min(periods, periods_in(calendar.phase(phase)));
    }
    const double bands = std::min({visited, 64.0, std::ceil(128 / std::sqrt(periods)) + 1});

    add(mission, codewords * (words - visited) / words);
    for (unsigned band = 0; band < bands; ++band) {
        const double count = codewords * visited / words / bands;
        const double middle = (band + 0.5) * visited / bands + 0.5;
        const auto visit = static_cast<Moment>(middle / words * static_cast<double>(period));
        for (Span window{visit - period, visit}; window.begin < mission.end;) {
            const Span phase = calendar.phase(calendar.phase_at(window.begin));
            const Moment alike =
                window.begin < 0 ? 1 : std::max<Moment>(1, (phase.end - window.begin) / period);
            add(window, count * static_cast<double>(alike));
            window = {window.begin + alike * period, window.end + alike * period};
        }
    }
    return windows;
}

/// Each window adds ln(1 + odds), with the odds that it ends in failure. They are sums over the
/// masses of its strata: probabilities over that of an untouched codeword.
class FlipSeries final : public PileUpTerm {
public:
    FlipSeries(const Timetable& timetable, const CorrectionCapability& capability)
        : timetable_(timetable),
          cells_(timetable.problem().format.code().n()),
          corrected_(capability.flips()) {
        for (const Radiation::Phase& phase : timetable.radiation().phases) {
            double& rate = rates_.emplace_back();
            for (const Radiation::ClassRate& one : phase.rates) rate += one.rate;
        }
        windows_ = windows_of(timetable, Intensity(timetable.calendar(), rates_));
        const double flipped = cells_ * -std::expm1(-2 * windows_.rbegin()->first) / 2;
        const double most = corrected_ + flipped + 8 * std::sqrt(flipped) + 8;
        for (unsigned flips = corrected_ + 1; flips <= cells_ && flips <= most; ++flips) {
            Stratum& stratum =
                strata_.emplace_back(flip_stratum(timetable.problem().format, flips));
            stratum.possible = event_set({failed, flagged});
            stratum.possible[silent] = capability.may_be_silent(flips);
        }
        listed_ = addresses_of(strata_);
    }

    const Strata& strata() const override { return listed_; }

    Sums sums() override {
        const Sums sums = sum_over(windows_);
        for (Stratum& stratum : strata_) {
            const double uncertainty = stratum.uncertainty_of(failed);
            stratum.uncertainties = {0, uncertainty, stratum.uncertainty_of(silent), uncertainty};
        }
        return sums;
    }

    Sums sums_within(const Timetable& shorter, const Sampler& /*sampler*/,
                     double /*negligible*/) override {
        return sum_over(windows_of(shorter, Intensity(shorter.calendar(), rates_)));
    }

    std::vector<double> source_shares() override {
        const Radiation& radiation = timetable_.radiation();
        std::vector<std::vector<double>> rates(radiation.sources.size(),
                                               std::vector<double>(rates_.size()));
        for (const ShapeClass& shapes : radiation.classes) {
            for (const auto& [phase, source, rate] : shapes.origins) rates[source][phase] += rate;
        }
        const Intensity all(timetable_.calendar(), rates_);
        std::vector<long double> hazards(rates.size());
        for (std::size_t source = 0; source < rates.size() && rates.size() > 1; ++source) {
            const Intensity own(timetable_.calendar(), rates[source]);
            hazards[source] = sum_over(windows_of(timetable_, all, &own)).own.failed.value;
        }
        return shares_of(hazards);
    }

private:
    Sums sum_over(const Windows& windows) {
        for (Stratum& stratum : strata_) stratum.mass = 0;
        Sums sums;
        for (const auto& [dose, count] : windows) {
            if (count == 0) continue;
            add_windows(dose, count, sums.own);
            sums.most_flips = cells_ * dose;
        }
        if (timetable_.scrub_period() == 0) return sums;
        // Words were taken in bands, so even a figure with no sampling in it is not exact.
        constexpr double allowance = 1e-3;
        for (Estimate* hazard : {&sums.own.failed, &sums.own.flagged, &sums.own.silent}) {
            hazard->low = std::min(hazard->low, (1 - allowance) * hazard->value);
            hazard->high = std::max(hazard->high, (1 + allowance) * hazard->value);
        }
        return sums;
    }

    void add_windows(double dose, double count, Hazards& hazards) {
        // The odds that a cell has been struck an odd number of times.
        const long double odds = std::tanh(dose);
        std::array<EstimateSum, silent + 1> failing;
        long double mass = 1;
        long double safe = 1;
        long double surviving = 0;
        masses_.assign(strata_.size(), 0);
        for (unsigned flips = 1; flips <= cells_ && mass > 0; ++flips) {
            const long double ratio = odds * (cells_ + 1 - flips) / flips;
            mass *= ratio;
            if (flips <= corrected_) {
                safe += mass;
            } else if (const std::size_t index = flips - corrected_ - 1; index < strata_.size()) {
                masses_[index] = mass;
                for (const Event event : {failed, flagged, silent}) {
                    strata_[index].add_to(failing[event], mass, event);
                }
                if (!strata_[index].untried()) {
                    surviving += mass * std::max(0.0, 1 - strata_[index].means[failed].value);
                }
            } else {
                for (EstimateSum& sum : failing)
                    sum.add_unknown(ratio < 0.5 ? mass / (1 - ratio) : mass);
                if (ratio < 0.5) break;
            }
        }
        const long double alive = safe + surviving;
        for (std::size_t index = 0; index < strata_.size(); ++index) {
            strata_[index].mass += count * masses_[index] / alive;
        }
        for (const auto& [event, hazard] : {std::pair{failed, &hazards.failed},
                                            {flagged, &hazards.flagged},
                                            {silent, &hazards.silent}}) {
            const EstimateSum& own = failing[event];
            const auto part = [&, event = event](long double mine) {
                const long double both =
                    mine +
                    (event == failed ? 0 : failing[event == silent ? flagged : silent].value());
                const long double rest = std::max(safe, alive + (own.value() - mine));
                return count *
                       (both > 0 ? static_cast<double>(std::log1p(both / rest) * mine / both) : 0);
            };
            // Windows share their trials, and so their errors add up in full.
            *hazard = {hazard->value + part(own.value()), hazard->low + part(own.low()),
                       hazard->high + part(own.high())};
        }
    }

    const Timetable& timetable_;
    unsigned cells_;
    unsigned corrected_;
    std::vector<double> rates_;
    Windows windows_;
    std::vector<Stratum> strata_;
    Strata listed_;
    std::vector<long double> masses_;
};

}  // namespace

std::unique_ptr<PileUpTerm> flip_series(const Timetable& timetable,
                                        const CorrectionCapability& capability) {
    return std::make_unique<FlipSeries>(timetable, capability);
}

}  // namespace mbusim::lifetime
