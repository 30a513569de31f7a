#include "stratum.hpp"

#include <algorithm>
#include <cmath>

namespace mbusim::lifetime {

void Stratum::add_to(EstimateSum& sum, long double mass, Outcome outcome) const {
    if (!possible[outcome]) return;
    if (untried()) {
        sum.add_unknown(mass);
    } else {
        sum.add(mass, means[outcome]);
    }
}

double Stratum::doubt_of(Outcome outcome) const {
    if (!possible[outcome]) return 0;
    return untried() ? 1 : half_width(means[outcome]);
}

std::bitset<outcome_count> outcomes(std::initializer_list<Outcome> listed) {
    std::bitset<outcome_count> set;
    for (const Outcome outcome : listed) set.set(outcome);
    return set;
}

double island_doubt(const std::vector<Stratum*>& strata) {
    // The delta method: to first order, the error is the sum of each island's own. Which island a
    // trial happens to draw from scatters them too, but that error is already in the means.
    std::array<long double, island_count> parts{};
    long double scatter = 0;
    for (const Stratum* stratum : strata) {
        if (stratum->exact || stratum->untried()) continue;
        const long double factor = stratum->leverage / static_cast<double>(stratum->tally.trials);
        for (unsigned island = 0; island < island_count; ++island) {
            parts[island] += factor * stratum->tally.by_island[island];
        }
        scatter += factor * factor * stratum->tally.island_squares;
    }
    long double mean = 0;
    for (const long double part : parts) mean += part / island_count;
    long double variance = 0;
    for (const long double part : parts) variance += (part - mean) * (part - mean);
    variance *= island_count / (island_count - 1.0L);
    constexpr double students_t = 2.04;
    return students_t * static_cast<double>(std::sqrt(std::max(0.0L, variance - scatter)));
}

}  // namespace mbusim::lifetime
