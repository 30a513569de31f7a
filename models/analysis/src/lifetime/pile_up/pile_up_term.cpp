#include "pile_up_term.hpp"

#include <cmath>
#include <map>

#include "window_odds.hpp"

namespace mbusim::lifetime {
namespace {

/// The mean doses of each set of windows that are alike.
std::vector<Doses> typical_doses(const std::vector<Window>& windows) {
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
double unlikeness(const Doses& one, const Doses& other) {
    const double one_total = total_of(one);
    const double other_total = total_of(other);
    double blend = 0;
    for (std::size_t phase = 0; phase < one.size(); ++phase) {
        blend += std::abs(one[phase] / one_total - other[phase] / other_total);
    }
    return 4 * blend + std::abs(std::log(one_total / other_total));
}

/// Windows share their trials, and so their errors add up in full.
void add_in_full(Estimate& sum, const Estimate& term) {
    sum = {sum.value + term.value, sum.low + term.low, sum.high + term.high};
}

}  // namespace

PileUpTerm::PileUpTerm(const LifetimeProblem& problem, const Radiation& radiation,
                       const Tolerance& tolerance, const ShapePool& pool)
    : problem_(problem),
      radiation_(radiation),
      assigned_seconds_(problem.mission.duration_seconds) {
    const std::vector<Window> windows = windows_of(problem, radiation, assigned_seconds_);
    if (windows.empty()) return;
    if (radiation.classes.back().cells == 1 && tolerance.flips() > 0) {
        const Window& heaviest = *std::max_element(
            windows.begin(), windows.end(), [](const auto& one, const auto& other) {
                return total_of(one.doses) < total_of(other.doses);
            });
        kinds_.push_back(
            {heaviest.doses, flip_series(problem, tolerance, total_of(heaviest.doses))});
    } else {
        for (const Doses& typical : typical_doses(windows)) {
            kinds_.push_back(
                {typical, strike_series(problem, radiation, tolerance, pool, typical)});
        }
    }
    for (const Kind& kind : kinds_) {
        for (Stratum& stratum : kind.series->strata) listed_.push_back(&stratum);
    }
    assign(windows);
}

PileUpTerm::Sums PileUpTerm::sums_within(double seconds) {
    if (seconds != assigned_seconds_ && !kinds_.empty()) {
        assign(windows_of(problem_, radiation_, seconds));
        assigned_seconds_ = seconds;
    }
    return add_up();
}

void PileUpTerm::assign(const std::vector<Window>& windows) {
    for (Kind& kind : kinds_) kind.windows.clear();
    std::vector<double> distances(kinds_.size());
    for (const Window& window : windows) {
        std::transform(kinds_.begin(), kinds_.end(), distances.begin(),
                       [&](const Kind& kind) { return unlikeness(window.doses, kind.typical); });
        const auto nearest = std::min_element(distances.begin(), distances.end());
        kinds_[nearest - distances.begin()].windows.push_back(window);
    }
}

PileUpTerm::Sums PileUpTerm::add_up() {
    for (Stratum* stratum : listed_) {
        stratum->leverage = 0;
        stratum->doubts = {};
    }
    constexpr std::array summed{failed, flagged, silent, healed, turned_silent, turned_flagged};
    Sums sums;
    ByOutcome<Estimate> all{};
    for (const Kind& kind : kinds_) {
        for (const auto& [doses, count] : kind.windows) {
            WindowOdds odds(*kind.series, total_of(doses));
            odds.add_doubts(count);
            for (const Outcome outcome : summed) {
                add_in_full(all[outcome], count * odds.hazard(outcome));
            }
            sums.share_followed = std::min(sums.share_followed, odds.masses().share_followed);
            sums.most_strikes = std::max(sums.most_strikes, odds.masses().strikes);
            sums.saturated |= odds.saturated();
        }
    }
    const double share = all[failed].value > 0 ? pool_doubt() / all[failed].value : 0;
    sums.own = {widened(all[failed], share), widened(all[flagged], share),
                widened(all[silent], share)};
    sums.healed = all[healed];
    sums.turned_silent = all[turned_silent];
    sums.turned_flagged = all[turned_flagged];
    return sums;
}

}  // namespace mbusim::lifetime
