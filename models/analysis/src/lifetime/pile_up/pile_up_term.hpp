#pragma once

#include <array>
#include <cmath>
#include <map>
#include <memory>
#include <vector>

#include "series.hpp"

namespace mbusim::lifetime {

/// The part of ln(1 + odds) that falls to some of the odds.
inline double hazard_share(long double own_odds, long double other_odds) {
    const long double odds = own_odds + other_odds;
    return odds > 0 ? static_cast<double>(std::log1p(odds) * (own_odds / odds)) : 0;
}

/// The masses of each event in one window, and the hazards that follow from them.
class WindowOdds {
public:
    WindowOdds(Series& series, double dose) : series_(series) {
        series.weigh(dose, masses_);
        sums_[survived].add(1, {1, 1, 1});
        for (unsigned event = 0; event < event_count; ++event) {
            for (std::size_t index = 0; index < series.strata.size(); ++index) {
                series.strata[index].add_to(sums_[event], masses_.of_strata[index],
                                            static_cast<Event>(event));
            }
            sums_[event].add_unknown(masses_.truncated);
        }
        // In a lighter window than the trials', fewer neighbours fail first.
        if (const long double seen = sums_[failed].value(); seen > 0) {
            uncrowding_ = std::pow(1 + sums_[preempted].value() / seen, 1.0L - masses_.crowding);
        }
    }

    /// What the window adds for an event, other than `survived`, `failed_alone` or `preempted`.
    Estimate hazard(Event event) const {
        const EstimateSum& own = sums_[event];
        const bool piled_up = event == failed || event == flagged || event == silent;
        const bool turned = event == turned_silent || event == turned_flagged;
        const long double whole = sums_[piled_up ? failed : turned ? failed_alone : masked].value();
        const long double others = std::max(0.0L, whole - own.value());
        const long double factor = piled_up ? uncrowding_ : 1;
        const auto share = [&](long double mass, long double surviving) {
            return hazard_share(factor * mass / surviving, factor * others / surviving);
        };
        const double value = share(own.value(), alive());
        return {value, std::min(value, share(own.low(), sums_[survived].high())),
                std::max(value, share(own.high(), std::max(1.0L, sums_[survived].low())))};
    }

    /// Adds to the strata's sensitivity and uncertainties, for `count` such windows.
    void add_uncertainties(double count) {
        const long double failing = sums_[failed].value();
        for (std::size_t index = 0; index < series_.strata.size(); ++index) {
            Stratum& stratum = series_.strata[index];
            // The derivatives of ln(1 + failing / alive) by the stratum's means.
            const long double mass = count * masses_.of_strata[index];
            const auto per_failure = static_cast<double>(mass / (alive() + failing));
            const auto per_survival =
                static_cast<double>(mass / (alive() + failing) * failing / alive());
            stratum.sensitivity += per_failure;
            if (stratum.exact) continue;

            const double piling = per_failure * stratum.uncertainty_of(failed) +
                                  per_survival * stratum.uncertainty_of(survived);
            const double masking = per_failure * stratum.uncertainty_of(masked);
            stratum.uncertainties[pile_up_goal] += piling;
            stratum.uncertainties[single_strikes_goal] += masking;
            stratum.uncertainties[total_goal] += std::max(piling, masking);
            stratum.uncertainties[silent_goal] +=
                per_failure *
                std::max(stratum.uncertainty_of(silent), stratum.uncertainty_of(turned_silent));
        }
    }

    const Series::Masses& masses() const { return masses_; }
    bool saturated() const { return sums_[failed].value() + sums_[failed_alone].value() > alive(); }

private:
    long double alive() const { return sums_[survived].value(); }

    Series& series_;
    Series::Masses masses_;
    ByEvent<EstimateSum> sums_;
    long double uncrowding_ = 1;
};

/// The mean doses of each set of windows that are alike.
inline std::vector<Doses> typical_doses(const std::vector<Window>& windows) {
    std::map<std::vector<int>, Window> sets;
    for (const auto& [doses, count] : windows) {
        std::vector<int> octaves;
        octaves.reserve(doses.size());
        for (const double dose : doses) octaves.push_back(std::ilogb(dose));
        Window& mean = sets[octaves];
        mean.doses.resize(doses.size());
        mean.count += count;
        for (std::size_t phase = 0; phase < doses.size(); ++phase) {
            mean.doses[phase] += (doses[phase] - mean.doses[phase]) * (count / mean.count);
        }
    }
    std::vector<Doses> typical;
    typical.reserve(sets.size());
    for (const auto& set : sets) typical.push_back(set.second.doses);
    return typical;
}

/// Having the same blend of phases matters more than having the same dose.
inline double unlikeness(const Doses& one, const Doses& other) {
    const double one_total = total_of(one);
    const double other_total = total_of(other);
    double blend = 0;
    for (std::size_t phase = 0; phase < one.size(); ++phase) {
        blend += std::abs(one[phase] / one_total - other[phase] / other_total);
    }
    return 4 * blend + std::abs(std::log(one_total / other_total));
}

/// Windows share their trials, and so their errors add up in full.
inline void add_in_full(Estimate& sum, const Estimate& term) {
    sum = {sum.value + term.value, sum.low + term.low, sum.high + term.high};
}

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
               const CorrectionCapability& capability, const ShapePool& pool)
        : problem_(problem),
          radiation_(radiation),
          assigned_seconds_(problem.mission.duration_seconds) {
        const std::vector<Window> windows = windows_of(problem, radiation, assigned_seconds_);
        if (windows.empty()) return;
        if (radiation.classes.back().cells == 1 && capability.flips() > 0) {
            const Window& heaviest = *std::max_element(
                windows.begin(), windows.end(), [](const auto& one, const auto& other) {
                    return total_of(one.doses) < total_of(other.doses);
                });
            kinds_.push_back(
                {heaviest.doses, flip_series(problem, capability, total_of(heaviest.doses))});
        } else {
            for (const Doses& typical : typical_doses(windows)) {
                kinds_.push_back(
                    {typical, strike_series(problem, radiation, capability, pool, typical)});
            }
        }
        for (const Kind& kind : kinds_) {
            for (Stratum& stratum : kind.series->strata) listed_.push_back(&stratum);
        }
        assign(windows);
    }

    /// For the mission, or a shorter one with the same shares. Also tells each stratum its
    /// uncertainties.
    Sums sums_within(double seconds) {
        if (seconds != assigned_seconds_ && !kinds_.empty()) {
            assign(windows_of(problem_, radiation_, seconds));
            assigned_seconds_ = seconds;
        }
        for (Stratum* stratum : listed_) {
            stratum->sensitivity = 0;
            stratum->uncertainties = {};
        }
        constexpr std::array summed{failed, flagged, silent, masked, turned_silent, turned_flagged};
        Sums sums;
        ByEvent<Estimate> all{};
        for (const Kind& kind : kinds_) {
            for (const auto& [doses, count] : kind.windows) {
                WindowOdds odds(*kind.series, total_of(doses));
                odds.add_uncertainties(count);
                for (const Event event : summed) {
                    add_in_full(all[event], count * odds.hazard(event));
                }
                sums.share_followed = std::min(sums.share_followed, odds.masses().share_followed);
                sums.most_strikes = std::max(sums.most_strikes, odds.masses().strikes);
                sums.saturated |= odds.saturated();
            }
        }
        const double share = all[failed].value > 0 ? pool_error() / all[failed].value : 0;
        sums.own = {widened(all[failed], share), widened(all[flagged], share),
                    widened(all[silent], share)};
        sums.masked = all[masked];
        sums.turned_silent = all[turned_silent];
        sums.turned_flagged = all[turned_flagged];
        return sums;
    }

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

    void assign(const std::vector<Window>& windows) {
        for (Kind& kind : kinds_) kind.windows.clear();
        std::vector<double> distances(kinds_.size());
        for (const Window& window : windows) {
            std::transform(kinds_.begin(), kinds_.end(), distances.begin(), [&](const Kind& kind) {
                return unlikeness(window.doses, kind.typical);
            });
            const auto nearest = std::min_element(distances.begin(), distances.end());
            kinds_[nearest - distances.begin()].windows.push_back(window);
        }
    }

    const LifetimeProblem& problem_;
    const Radiation& radiation_;
    std::vector<Kind> kinds_;
    std::vector<Stratum*> listed_;
    double assigned_seconds_;
};

}  // namespace mbusim::lifetime
