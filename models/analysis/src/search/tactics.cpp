#include "tactics.hpp"

#include <algorithm>

#include "ranking.hpp"
#include "syndrome_set.hpp"

namespace mbusim::search {
namespace {

constexpr int cost_of_a_one = 100;

/// Early steps are narrow, so that a first answer comes at once. Later ones widen, up to a few
/// seconds of work and some tens of megabytes.
std::size_t width_at(std::uint64_t step, const SearchGoal& goal, unsigned check_bits) {
    constexpr std::uint64_t first_work = 1 << 16;
    constexpr std::uint64_t steps_per_doubling = 4;
    constexpr std::uint64_t most_doublings = 8;
    constexpr std::uint64_t widest = 1 << 14;
    const std::uint64_t work = first_work << std::min(step / steps_per_doubling, most_doublings);
    const std::uint64_t work_per_matrix =
        (goal.data_bits + check_bits) * words_for_syndromes(check_bits) * (goal.bursts.size() + 2);
    return std::clamp<std::uint64_t>(work / work_per_matrix, 1, widest);
}

int draw_between(int least, int most, Random& random) {
    return least + static_cast<int>(random.below(most - least + 1));
}

}  // namespace

Tactics light_tactics(const SearchGoal& goal, unsigned check_bits, std::uint64_t step,
                      Random& random) {
    Tactics tactics{width_at(step, goal, check_bits), !corrects_single_flips(goal)};

    // A light syndrome that a longer burst takes must be replaced by a column about this heavy.
    const auto heaviest_needed =
        static_cast<int>(lightest_column_weights(goal.data_bits + check_bits, check_bits).back());
    const int replacement = cost_of_a_one * heaviest_needed + draw_between(20, 100, random);
    const int waste_percent = draw_between(40, 80, random);
    for (int ones = 1; ones <= static_cast<int>(check_bits); ++ones) {
        tactics.column_cost[ones] = cost_of_a_one * ones;
        tactics.waste_cost[ones] =
            std::max(replacement - cost_of_a_one * ones, 0) * waste_percent / 100;
    }
    // At their true cost the unit columns would all come first, and waste the lightest syndromes.
    tactics.column_cost[1] += draw_between(0, 60, random);
    tactics.imbalance_cost = goal.criterion == SearchCriterion::heaviest_row
                                 ? draw_between(4, 16, random)
                                 : draw_between(1, 6, random);
    tactics.noise = std::uint64_t{16} << random.below(4);
    return tactics;
}

Tactics unbiased_tactics(const SearchGoal& goal, unsigned check_bits, std::uint64_t step) {
    // With nothing to weigh, a partial matrix takes less time, so more of them are kept.
    return {4 * width_at(step, goal, check_bits)};
}

}  // namespace mbusim::search
