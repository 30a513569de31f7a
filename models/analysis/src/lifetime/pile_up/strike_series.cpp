#include <cmath>
#include <numeric>

#include "pile_up_term.hpp"
#include "pile_up_trial.hpp"

namespace mbusim::lifetime {
namespace {

/// The ways in which candidates bring a sum of flips. The highest sum means "or more".
class FlipSums {
public:
    /// Both lists give the candidates' weights by flips: for the first, and for each other one.
    FlipSums(const std::vector<double>& first, const std::vector<double>& others,
             unsigned most_strikes)
        : first_(first),
          others_(others),
          width_(static_cast<unsigned>(first.size())),
          weights_(std::size_t{most_strikes + 1} * width_) {
        weights_[0] = 1;
        for (unsigned strikes = 1; strikes <= most_strikes; ++strikes) {
            for_each_step(strikes, [&](unsigned, unsigned, unsigned after, long double weight) {
                weights_[strikes * width_ + after] += weight;
            });
        }
    }

    long double weight(unsigned strikes, unsigned flips) const {
        return weights_[strikes * width_ + flips];
    }

    /// Each candidate's flips, on the condition of their sum.
    void draw(unsigned strikes, unsigned flips, Random& random,
              std::vector<unsigned>& drawn) const {
        drawn.resize(strikes);
        for (; strikes > 0; --strikes) {
            long double rest = weight(strikes, flips) * random.fraction();
            const unsigned sum = flips;
            for_each_step(strikes,
                          [&](unsigned before, unsigned added, unsigned after, long double step) {
                              if (after != sum || rest < 0) return;
                              rest -= step;
                              flips = before;
                              drawn[strikes - 1] = added;
                          });
        }
    }

private:
    template <class Visit>
    void for_each_step(unsigned strikes, Visit visit) const {
        const std::vector<double>& candidates = strikes == 1 ? first_ : others_;
        for (unsigned before = 0; before < width_; ++before) {
            const long double so_far = weight(strikes - 1, before);
            for (unsigned added = 1; added < width_ && so_far > 0; ++added) {
                if (candidates[added] == 0) continue;
                visit(before, added, std::min(before + added, width_ - 1),
                      so_far * candidates[added]);
            }
        }
    }

    const std::vector<double>& first_;
    const std::vector<double>& others_;
    unsigned width_;
    std::vector<long double> weights_;
};

/// Bounds the doses of the spans of one length, by where they lie.
class DoseBound {
public:
    DoseBound(const Candidates& candidates, Moment length)
        : candidates_(candidates), length_(length) {
        for (unsigned flips = 0; flips <= candidates.most_flips(); ++flips) {
            heaviest_.push_back(candidates.intensity(flips).heaviest_dose(length));
        }
    }

    /// By flips, for those that touch a stretch of a phase.
    std::vector<double> touching(Span stretch, Span phase) const {
        std::vector<double> doses = heaviest_;
        for (unsigned flips = 0; flips < doses.size(); ++flips) {
            const Intensity& intensity = candidates_.intensity(flips);
            doses[flips] =
                std::min(doses[flips],
                         intensity.dose({stretch.begin - length_, phase.begin}) +
                             intensity.dose(phase.within({phase.begin, phase.begin + length_})) +
                             intensity.dose({phase.end, stretch.end + length_}));
        }
        return doses;
    }

private:
    const Candidates& candidates_;
    Moment length_;
    std::vector<double> heaviest_;
};

/// Each phase is cut where its windows begin to reach into another, so that a flare does not weigh
/// on all of the quiet beside it.
std::vector<Site> sites_of(const Candidates& candidates) {
    const Timetable& timetable = candidates.timetable();
    std::vector<Site> sites;
    for (std::size_t band = 0; band < timetable.bands().size(); ++band) {
        const Timetable::Band& lengths = timetable.bands()[band];
        const DoseBound windows(candidates, lengths.longest_window);
        const DoseBound waits(candidates, lengths.longest_wait);
        const Moment reach = std::max(lengths.longest_window, lengths.longest_wait);
        for (std::size_t number = 0; number < timetable.calendar().phase_count(); ++number) {
            const Span phase = timetable.calendar().phase(number);
            std::vector<double> rates;
            for (unsigned flips = 0; flips <= candidates.most_flips(); ++flips) {
                rates.push_back(candidates.intensity(flips).rate(number));
            }
            if (rates[Candidates::any_flips] == 0) continue;
            const Moment middle = phase.begin + phase.length() / 2;
            const Span inner{number == 0 ? phase.begin : std::min(phase.begin + reach, middle),
                             phase.end == timetable.calendar().mission().end
                                 ? phase.end
                                 : std::max(phase.end - reach, middle)};
            for (const Span stretch :
                 {Span{phase.begin, inner.begin}, inner, Span{inner.end, phase.end}}) {
                if (stretch.length() <= 0) continue;
                sites.push_back({band, stretch, timetable.exposure(band, stretch), rates,
                                 windows.touching(stretch, phase), waits.touching(stretch, phase)});
            }
        }
    }
    return sites;
}

/// A number of candidates, and the sum of their flips.
struct Volley {
    unsigned strikes = 0;
    unsigned flips = 0;
};

/// The candidates up to the one that dooms the mission, and those after it.
struct Term {
    Volley piled;
    Volley later;
};

/// The masses of a site's terms.
struct SiteSums {
    SiteSums(const Site& of, unsigned most_piled, unsigned most_later)
        : site(of),
          piled(of.rates, of.window_doses, most_piled),
          later(of.wait_doses, of.wait_doses, most_later) {}

    /// Without the factor that is the same for all sites.
    long double weight(const Term& term) const {
        return site.exposure * piled.weight(term.piled.strikes, term.piled.flips) *
               later.weight(term.later.strikes, term.later.flips);
    }

    const Site& site;
    FlipSums piled;
    FlipSums later;
};

long double factorial(unsigned count) {
    return std::tgamma(count + 1.0L);
}

class StrikeSeries final : public PileUpTerm {
public:
    using Kinds = std::shared_ptr<const std::vector<StrikeKind>>;

    /// A shorter mission keeps the terms of the whole one.
    StrikeSeries(const Timetable& timetable, const CorrectionCapability& capability, Kinds kinds,
                 unsigned samples_per_strike, const StrikeSeries* whole = nullptr)
        : capability_(capability),
          kinds_(std::move(kinds)),
          samples_per_strike_(samples_per_strike),
          candidates_(timetable, *kinds_, 2 * capability.flips() + 2.4),
          sites_(sites_of(candidates_)) {
        const double heaviest = candidates_.heaviest() * candidates_.share_followed();
        most_strikes_ = whole != nullptr
                            ? whole->most_strikes_
                            : capability.flips() + 5 +
                                  static_cast<unsigned>(heaviest + 5 * std::sqrt(heaviest));
        forces_later_ =
            whole != nullptr ? whole->forces_later_ : later_strikes_are_rare(candidates_);
        terms_ = whole != nullptr ? whole->terms_ : possible_terms();
        for (const Term& term : terms_) strata_.push_back(stratum_of(term, heaviest));
        listed_ = addresses_of(strata_);
        weigh();
    }

    const Strata& strata() const override { return listed_; }

    Sums sums() override {
        for (Stratum& stratum : strata_) {
            const double piling = stratum.uncertainty_of(failed);
            const double masking = stratum.uncertainty_of(masked);
            stratum.uncertainties = {
                masking, piling,
                std::max(stratum.uncertainty_of(silent), stratum.uncertainty_of(turned_silent)),
                std::max(piling, masking)};
        }
        const auto sum_of = [&](Event event) { return hazard_of(listed_, event, left_out_); };
        return {{sum_of(failed), sum_of(flagged), sum_of(silent)},
                sum_of(masked),
                sum_of(turned_silent),
                sum_of(turned_flagged),
                candidates_.heaviest(),
                candidates_.share_followed()};
    }

    Sums sums_within(const Timetable& shorter, const Sampler& sampler, double negligible) override {
        const StrikeSeries series(shorter, capability_, kinds_, samples_per_strike_, this);
        const auto sum_of = [&](Event event) {
            return sampler.carried_over(hazard_of(listed_, event, left_out_), event, listed_,
                                        series.listed_, negligible);
        };
        return {{sum_of(failed)},
                sum_of(masked),
                {},
                {},
                series.candidates_.heaviest(),
                series.candidates_.share_followed()};
    }

    std::vector<double> source_shares() override {
        return source_shares_of(listed_, failed,
                                candidates_.timetable().radiation().sources.size());
    }

private:
    /// Those that can break the victim, but for a strike on its own.
    std::vector<Term> possible_terms() const {
        const unsigned most_flips = candidates_.most_flips();
        std::vector<double> comes(most_flips + 1);
        for (const Site& site : sites_) {
            for (unsigned flips = 1; flips <= most_flips; ++flips) {
                if (site.rates[flips] > 0) comes[flips] = 1;
            }
        }
        const FlipSums ways(comes, comes, most_strikes_);
        std::vector<Volley> volleys;
        for (unsigned strikes = 0; strikes <= most_strikes_; ++strikes) {
            for (unsigned flips = 0; flips <= most_flips; ++flips) {
                if (ways.weight(strikes, flips) > 0) volleys.push_back({strikes, flips});
            }
        }
        std::vector<Term> terms;
        for (const Volley piled : volleys) {
            for (const Volley later : volleys) {
                const bool counts = forces_later_ ? piled.strikes + later.strikes > 1 &&
                                                        later.strikes <= most_later_strikes
                                                  : later.strikes == 0;
                if (counts && piled.flips > capability_.flips()) {
                    terms.push_back({piled, later});
                }
            }
        }
        return terms;
    }

    Stratum stratum_of(const Term& term, double heaviest) const {
        const auto& [piled, later] = term;
        Stratum stratum;
        const bool may_be_silent =
            !forces_later_ || capability_.may_be_silent(piled.flips + later.flips);
        if (piled.strikes > 1) {
            stratum.possible = event_set({failed, flagged});
            stratum.possible[silent] = may_be_silent;
        }
        // Each of the others brings a flip at least.
        if (piled.flips == candidates_.most_flips() ||
            piled.flips + 1 - piled.strikes > capability_.flips()) {
            stratum.possible |= event_set({masked, turned_flagged});
            stratum.possible[turned_silent] = may_be_silent;
        }
        // The background takes work too.
        stratum.samples_per_trial = samples_per_strike_ * (piled.strikes + later.strikes +
                                                           static_cast<unsigned>(4 * heaviest));
        stratum.sample = [this, term](std::uint64_t trials, Random& random, Tally& tally) {
            sample(term, trials, random, tally);
        };
        return stratum;
    }

    void weigh() {
        for (const Site& site : sites_) {
            const SiteSums sums(site, most_strikes_, most_later_strikes);
            for (std::size_t index = 0; index < terms_.size(); ++index) {
                strata_[index].mass += sums.weight(terms_[index]);
            }
            const long double dose = site.window_doses[Candidates::any_flips];
            left_out_ += site.exposure * site.rates[Candidates::any_flips] *
                         std::pow(dose, most_strikes_) / (1 - dose / (most_strikes_ + 1));
        }
        left_out_ /= factorial(most_strikes_);
        for (std::size_t index = 0; index < terms_.size(); ++index) {
            const auto& [piled, later] = terms_[index];
            strata_[index].mass /=
                factorial(piled.strikes - 1) * factorial(later.strikes) *
                PileUpTrial::fewest_in_wait(candidates_.timetable(), piled.strikes);
        }
    }

    void sample(const Term& term, std::uint64_t trials, Random& seeds, Tally& tally) const {
        std::vector<SiteSums> sums;
        sums.reserve(sites_.size());
        Choice<const SiteSums*, long double> sites;
        for (const Site& site : sites_) {
            const SiteSums& added = sums.emplace_back(site, term.piled.strikes, term.later.strikes);
            sites.add(&added, added.weight(term));
        }
        PileUpTrial trial(candidates_, forces_later_);
        std::vector<unsigned> piled;
        std::vector<unsigned> later;
        for (; trials > 0; --trials) {
            Random random(seeds(), Stream::lifetime);
            const SiteSums& drawn = *sites.draw(random);
            drawn.piled.draw(term.piled.strikes, term.piled.flips, random, piled);
            drawn.later.draw(term.later.strikes, term.later.flips, random, later);
            trial.play(drawn.site, piled, later, random, tally);
        }
    }

    const CorrectionCapability& capability_;
    Kinds kinds_;
    unsigned samples_per_strike_;
    Candidates candidates_;
    std::vector<Site> sites_;
    unsigned most_strikes_ = 0;
    bool forces_later_ = true;
    std::vector<Term> terms_;
    std::vector<Stratum> strata_;
    Strata listed_;
    long double left_out_ = 0;  ///< bounds the terms of more strikes
};

}  // namespace

std::unique_ptr<PileUpTerm> strike_series(const Timetable& timetable,
                                          const CorrectionCapability& capability,
                                          const ShapePool& pool) {
    const Radiation& radiation = timetable.radiation();
    // Candidates come in proportion to their cells.
    double candidates = 0;
    double cells = 0;
    for (const ShapeClass& shapes : radiation.classes) {
        candidates += shapes.mean_rate * shapes.cells;
        cells += shapes.mean_rate * shapes.cells * shapes.cells;
    }
    return std::make_unique<StrikeSeries>(
        timetable, capability,
        std::make_shared<std::vector<StrikeKind>>(
            candidate_kinds(radiation, pool, capability.most_flips_counted())),
        candidates > 0 ? 1 + static_cast<unsigned>(cells / candidates / cells_per_sample) : 1);
}

}  // namespace mbusim::lifetime
