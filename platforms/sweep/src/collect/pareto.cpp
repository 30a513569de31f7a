#include <mbusim/sweep/pareto.hpp>

#include <algorithm>
#include <map>
#include <tuple>

namespace mbusim::sweep {
namespace {

/// A level is the lowest value of a group whose differences are negligible.
struct Ranked : Contender {
    double fit_level = 0;
    double power_level = 0;
};

/// The costs other than FIT and slowdown.
auto price_of(const Ranked& one) {
    return std::tuple(one.cells, one.area_mm2, one.power_level, one.interleave);
}

auto standing_of(const Ranked& one) {
    return std::tuple(one.conditions, one.fit_level, price_of(one), one.slowdown, one.fit,
                      one.power_mw);
}

void set_levels(std::vector<Ranked>& all, double Contender::*cost, double Ranked::*level) {
    std::sort(all.begin(), all.end(), [&](const Ranked& one, const Ranked& other) {
        return std::tie(one.conditions, one.*cost) < std::tie(other.conditions, other.*cost);
    });
    const Ranked* last = nullptr;
    for (Ranked& next : all) {
        const bool same_level = last != nullptr && last->conditions == next.conditions &&
                                next.*cost <= last->*level * (1 + negligible_lead);
        next.*level = same_level ? last->*level : next.*cost;
        last = &next;
    }
}

/// In an order in which only an earlier one can beat a later one.
std::vector<Ranked> ranking_of(const std::vector<Contender>& contenders) {
    std::vector<Ranked> ranking;
    ranking.reserve(contenders.size());
    for (const Contender& next : contenders) ranking.push_back({next});
    set_levels(ranking, &Contender::fit, &Ranked::fit_level);
    set_levels(ranking, &Contender::power_mw, &Ranked::power_level);
    std::sort(ranking.begin(), ranking.end(), [](const auto& one, const auto& other) {
        return std::pair(standing_of(one), one.point) < std::pair(standing_of(other), other.point);
    });
    return ranking;
}

}  // namespace

// NOLINTNEXTLINE(performance-unnecessary-value-param): the released signature
std::vector<std::size_t> pareto_front(std::vector<Contender> contenders) {
    // Unless power counts, prices take few values, so this stays small however long the front
    // grows.
    std::map<decltype(price_of({})), double> least_slowdown;
    std::vector<std::size_t> front;
    const Ranked* last = nullptr;
    for (const Ranked& next : ranking_of(contenders)) {
        if (last != nullptr && last->conditions != next.conditions) least_slowdown.clear();
        const auto beats_next = [&](const auto& entry) {
            const auto [cells, area, power, interleave] = entry.first;
            return cells <= next.cells && area <= next.area_mm2 && power <= next.power_level &&
                   interleave <= next.interleave &&
                   entry.second <= next.slowdown * (1 + negligible_lead);
        };
        const bool tied = last != nullptr && standing_of(*last) == standing_of(next);
        if (!tied && std::any_of(least_slowdown.begin(), least_slowdown.end(), beats_next)) {
            continue;
        }
        least_slowdown[price_of(next)] = next.slowdown;
        front.push_back(next.point);
        last = &next;
    }
    return front;
}

}  // namespace mbusim::sweep
