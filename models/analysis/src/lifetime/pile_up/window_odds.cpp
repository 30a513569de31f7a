#include "window_odds.hpp"

#include <cmath>

namespace mbusim::lifetime {
namespace {

/// The part of ln(1 + odds) that falls to some of the odds.
double hazard_share(long double own_odds, long double other_odds) {
    const long double odds = own_odds + other_odds;
    return odds > 0 ? static_cast<double>(std::log1p(odds) * (own_odds / odds)) : 0;
}

}  // namespace

WindowOdds::WindowOdds(Series& series, double dose) : series_(series) {
    series.weigh(dose, masses_);
    sums_[survived].add(1, {1, 1, 1});
    for (unsigned outcome = 0; outcome < outcome_count; ++outcome) {
        for (std::size_t index = 0; index < series.strata.size(); ++index) {
            series.strata[index].add_to(sums_[outcome], masses_.of_strata[index],
                                        static_cast<Outcome>(outcome));
        }
        sums_[outcome].add_unknown(masses_.truncated);
    }
    // In a lighter window than the trials', fewer neighbours fail first.
    if (const long double seen = sums_[failed].value(); seen > 0) {
        uncrowding_ = std::pow(1 + sums_[crowded_out].value() / seen, 1.0L - masses_.crowding);
    }
}

Estimate WindowOdds::hazard(Outcome outcome) const {
    const EstimateSum& own = sums_[outcome];
    const bool piled_up = outcome == failed || outcome == flagged || outcome == silent;
    const bool turned = outcome == turned_silent || outcome == turned_flagged;
    const long double whole = sums_[piled_up ? failed : turned ? doomed : healed].value();
    const long double others = std::max(0.0L, whole - own.value());
    const long double factor = piled_up ? uncrowding_ : 1;
    const auto share = [&](long double mass, long double surviving) {
        return hazard_share(factor * mass / surviving, factor * others / surviving);
    };
    const double value = share(own.value(), alive());
    return {value, std::min(value, share(own.low(), sums_[survived].high())),
            std::max(value, share(own.high(), std::max(1.0L, sums_[survived].low())))};
}

void WindowOdds::add_doubts(double count) {
    const long double failing = sums_[failed].value();
    for (std::size_t index = 0; index < series_.strata.size(); ++index) {
        Stratum& stratum = series_.strata[index];
        // The derivatives of ln(1 + failing / alive) by the stratum's means.
        const long double mass = count * masses_.of_strata[index];
        const auto per_failure = static_cast<double>(mass / (alive() + failing));
        const auto per_survival =
            static_cast<double>(mass / (alive() + failing) * failing / alive());
        stratum.leverage += per_failure;
        if (stratum.exact) continue;

        const double piling =
            per_failure * stratum.doubt_of(failed) + per_survival * stratum.doubt_of(survived);
        const double healing = per_failure * stratum.doubt_of(healed);
        stratum.doubts[pile_up_goal] += piling;
        stratum.doubts[single_strikes_goal] += healing;
        stratum.doubts[total_goal] += std::max(piling, healing);
        stratum.doubts[silent_goal] +=
            per_failure * std::max(stratum.doubt_of(silent), stratum.doubt_of(turned_silent));
    }
}

}  // namespace mbusim::lifetime
