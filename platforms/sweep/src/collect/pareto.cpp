#include <mbusim/sweep/pareto.hpp>

#include <algorithm>
#include <map>
#include <tuple>

namespace mbusim::sweep {
namespace {

struct Ranked : Contender {
    double fit_level = 0;  ///< the lowest FIT of a group whose differences are negligible
};

auto standing_of(const Ranked& one) {
    return std::tie(one.conditions, one.fit_level, one.cells, one.interleave, one.slowdown,
                    one.fit);
}

/// In an order in which only an earlier one can beat a later one.
std::vector<Ranked> ranking_of(std::vector<Contender> contenders) {
    std::sort(contenders.begin(), contenders.end(), [](const auto& one, const auto& other) {
        return std::tie(one.conditions, one.fit) < std::tie(other.conditions, other.fit);
    });
    std::vector<Ranked> ranking;
    ranking.reserve(contenders.size());
    for (const Contender& next : contenders) {
        const bool same_level = !ranking.empty() && ranking.back().conditions == next.conditions &&
                                next.fit <= ranking.back().fit_level * (1 + negligible_lead);
        ranking.push_back({next, same_level ? ranking.back().fit_level : next.fit});
    }
    std::sort(ranking.begin(), ranking.end(), [](const auto& one, const auto& other) {
        return std::pair(standing_of(one), one.point) < std::pair(standing_of(other), other.point);
    });
    return ranking;
}

}  // namespace

std::vector<std::size_t> pareto_front(std::vector<Contender> contenders) {
    // Cells and interleaving take few values, so this stays small however long the front grows.
    std::map<std::pair<std::uint64_t, unsigned>, double> least_slowdown;
    std::vector<std::size_t> front;
    const Ranked* last = nullptr;
    for (const Ranked& next : ranking_of(std::move(contenders))) {
        if (last != nullptr && last->conditions != next.conditions) least_slowdown.clear();
        const auto beats_next = [&](const auto& entry) {
            const auto [cells, interleave] = entry.first;
            return cells <= next.cells && interleave <= next.interleave &&
                   entry.second <= next.slowdown * (1 + negligible_lead);
        };
        const bool tied = last != nullptr && standing_of(*last) == standing_of(next);
        if (!tied && std::any_of(least_slowdown.begin(), least_slowdown.end(), beats_next)) {
            continue;
        }
        least_slowdown[{next.cells, next.interleave}] = next.slowdown;
        front.push_back(next.point);
        last = &next;
    }
    return front;
}

}  // namespace mbusim::sweep
