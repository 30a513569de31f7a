#include <algorithm>
#include <cstdint>
#include <limits>
#include <numeric>
#include <vector>

#include "generation.hpp"
#include "search.hpp"

namespace mbusim::search {
namespace {

/// How one pass of the beam chooses among partial matrices. A 1 in the matrix costs about 100.
struct BeamSettings {
    using ByWeight = std::array<int, most_searched_check_bits + 1>;

    std::size_t width = 1;     ///< how many partial matrices go on to the next column
    bool checks_first = true;  ///< else the unit columns may stand anywhere
    bool odd_columns = false;  ///< then no two flips can pass for one
    ByWeight column_cost{};    ///< of a column with so many ones
    ByWeight waste_cost{};     ///< of a burst's syndrome, which can then be no column
    int imbalance_cost = 0;    ///< of the squared distance of each row's ones from the mean
    double foresight = 0;      ///< the weight of the loss that is still to come
    double loss_noise = 0;     ///< the most that chance adds to a loss, as a share of it
    std::uint64_t noise = 1;   ///< the most that chance adds to a cost
};

/// The loss; then the cost plus chance, in units too fine for ties to matter.
using Key = std::pair<Loss, std::int64_t>;

struct Candidate {
    Key key;
    Loss loss;
    int cost;
    Generation::Child child;
};

/// The candidates with the lowest keys. They stay in the order of offering, so that no result
/// depends on how the standard library selects.
class Shortlist {
public:
    explicit Shortlist(std::size_t places) : places_(places) {}

    void offer(const Candidate& candidate) {
        if (candidate.key > bar_) return;
        candidates_.push_back(candidate);
        if (candidates_.size() > 2 * places_) cut();
    }

    std::vector<Candidate> take() {
        if (candidates_.size() > places_) cut();
        return std::move(candidates_);
    }

private:
    void cut() {
        keys_.clear();
        for (const Candidate& candidate : candidates_) keys_.push_back(candidate.key);
        const auto last_place = keys_.begin() + static_cast<std::ptrdiff_t>(places_) - 1;
        std::nth_element(keys_.begin(), last_place, keys_.end());
        bar_ = *last_place;
        const auto is_out = [&](const Candidate& candidate) { return candidate.key > bar_; };
        candidates_.erase(std::remove_if(candidates_.begin(), candidates_.end(), is_out),
                          candidates_.end());
    }

    std::size_t places_;
    Key bar_{std::numeric_limits<Loss>::max(), 0};
    std::vector<Candidate> candidates_;
    std::vector<Key> keys_;
};

/// Once a matrix has this many children, heavier columns are not tried.
constexpr unsigned enough_children = 48;
constexpr std::int64_t keys_per_cost = std::int64_t{1} << 32;

class Beam {
public:
    Beam(const SearchGoal& goal, unsigned check_bits, const BeamSettings& settings, Losses& losses,
         Random& random)
        : settings_(settings),
          losses_(losses),
          random_(random),
          check_bits_(check_bits),
          cells_(goal.data_bits + check_bits),
          matrices_(goal.bursts, check_bits) {}

    bool is_empty() const { return matrices_.size() == 0; }
    bool is_complete() const { return matrices_.length() == cells_; }

    void add_column() {
        Shortlist shortlist(settings_.width);
        for (std::uint32_t parent = 0; parent < matrices_.size(); ++parent) {
            offer_children(parent, shortlist);
        }
        std::vector<Generation::Child>& children = history_.emplace_back();
        costs_.clear();
        lost_.clear();
        for (const Candidate& candidate : shortlist.take()) {
            children.push_back(candidate.child);
            costs_.push_back(candidate.cost);
            lost_.push_back(candidate.loss);
        }
        matrices_.advance(children);
    }

    SystematicMatrix best(SearchCriterion criterion) const {
        const auto rank = [&](std::size_t matrix) {
            const std::uint16_t* ones = matrices_.row_ones(matrix);
            return rank_of(check_bits_, lost_[matrix],
                           std::accumulate(ones, ones + check_bits_, 0U),
                           *std::max_element(ones, ones + check_bits_), criterion);
        };
        std::size_t chosen = 0;
        for (std::size_t matrix = 1; matrix < matrices_.size(); ++matrix) {
            if (rank(matrix) < rank(chosen)) chosen = matrix;
        }
        return {check_bits_, columns_of(chosen)};
    }

private:
    std::vector<std::uint64_t> columns_of(std::size_t matrix) const {
        std::vector<std::uint64_t> columns(matrices_.length());
        for (unsigned cell = matrices_.length(); cell-- > 0;
             matrix = history_[cell][matrix].parent) {
            columns[cell] = history_[cell][matrix].column;
        }
        return columns;
    }

    void find_losses(std::uint32_t parent) {
        const unsigned cell = matrices_.length();
        loss_by_column_ = &losses_.of_each_column(columns_of(parent), cell, cell + 1);
        const double foresight = cell + 1 == cells_ ? 0 : settings_.foresight;
        foreseen_ = static_cast<Loss>(foresight * static_cast<double>(losses_.still_to_come()));
        luck_ = settings_.loss_noise * random_.fraction();
    }

    void offer_children(std::uint32_t parent, Shortlist& shortlist) {
        matrices_.find_tails(parent, tails_);
        if (!matrices_.find_legal_columns(parent, tails_, legal_)) return;
        if (!losses_.are_none()) find_losses(parent);
        const Syndrome missing = matrices_.missing_units(parent);
        if (settings_.checks_first && missing != 0) {
            offer(parent, 1U << lowest_bit(missing), shortlist);
            return;
        }
        const bool only_units_fit = cells_ - matrices_.length() == weight(missing);
        const unsigned heaviest = only_units_fit ? 1 : check_bits_;
        unsigned children = 0;
        for (unsigned ones = 1; ones <= heaviest && children < enough_children;
             ones += settings_.odd_columns ? 2 : 1) {
            for (std::size_t word = 0; word < legal_.size(); ++word) {
                std::uint64_t columns = legal_[word];
                if (columns != 0) columns &= members_of_weight(word, ones);
                for (; columns != 0; columns &= columns - 1) {
                    const auto column = static_cast<Syndrome>(64 * word + lowest_bit(columns));
                    offer(parent, column, shortlist);
                    if (loss_with(column) == lost_[parent]) ++children;
                }
            }
        }
    }

    Loss loss_with(Syndrome column) const {
        return loss_by_column_ != nullptr ? (*loss_by_column_)[column] : 0;
    }

    void offer(std::uint32_t parent, Syndrome column, Shortlist& shortlist) {
        int cost = costs_[parent] + settings_.column_cost[weight(column)];
        for (const Syndrome tail : tails_) cost += settings_.waste_cost[weight(column ^ tail)];
        if (settings_.imbalance_cost != 0) cost += added_imbalance_cost(parent, column);
        const Loss loss = loss_with(column) + foreseen_;
        const auto chance =
            static_cast<std::int64_t>(random_.below(settings_.noise * keys_per_cost));
        shortlist.offer({{loss + static_cast<Loss>(static_cast<double>(loss) * luck_),
                          cost * keys_per_cost + chance},
                         loss_with(column),
                         cost,
                         {parent, column}});
    }

    /// The change in sum((ones - mean)^2) = sum(ones^2) - total^2 / rows.
    int added_imbalance_cost(std::uint32_t parent, Syndrome column) const {
        const std::uint16_t* ones = matrices_.row_ones(parent);
        const auto rows = static_cast<int>(check_bits_);
        const auto added = static_cast<int>(weight(column));
        int squares = 0;
        for (; column != 0; column &= column - 1) squares += 2 * ones[lowest_bit(column)] + 1;
        const int total = std::accumulate(ones, ones + rows, 0);
        return settings_.imbalance_cost * (rows * squares - added * (2 * total + added)) / rows;
    }

    const BeamSettings& settings_;
    Losses& losses_;
    Random& random_;
    unsigned check_bits_;
    unsigned cells_;
    Generation matrices_;
    std::vector<int> costs_{0};
    std::vector<Loss> lost_{0};
    // For the parent at hand.
    const std::vector<Loss>* loss_by_column_ = nullptr;
    Loss foreseen_ = 0;
    double luck_ = 0;
    std::vector<std::vector<Generation::Child>> history_;
    std::vector<Syndrome> tails_;
    std::vector<std::uint64_t> legal_;
};

constexpr int cost_of_a_one = 100;

/// Early steps do little, so that a first answer comes at once. Later ones grow, up to a few
/// seconds of work and some tens of megabytes.
std::uint64_t work_at(std::uint64_t step) {
    constexpr std::uint64_t first_work = 1 << 16;
    constexpr std::uint64_t steps_per_doubling = 4;
    constexpr std::uint64_t most_doublings = 8;
    return first_work << std::min(step / steps_per_doubling, most_doublings);
}

/// How often a step can ask for losses. Their operations are this much simpler than the beam's.
std::uint64_t loss_queries_at(std::uint64_t step, const Losses& losses) {
    return 32 * work_at(step) / losses.work();
}

std::size_t width_at(std::uint64_t step, const SearchGoal& goal, unsigned check_bits,
                     const Losses& losses) {
    constexpr std::uint64_t widest = 1 << 14;
    const unsigned cells = goal.data_bits + check_bits;
    std::uint64_t width =
        work_at(step) / (cells * words_for_syndromes(check_bits) * (goal.bursts.size() + 2));
    if (!losses.are_none()) width = std::min(width, 4 * loss_queries_at(step, losses) / cells);
    return std::clamp<std::uint64_t>(width, 1, widest);
}

int draw_between(int least, int most, Random& random) {
    return least + static_cast<int>(random.below(most - least + 1));
}

/// Builds matrices column by column, keeping the most promising at each length. Gives the best
/// that is completed: nothing if all run out of legal columns, or if `should_stop` says so.
std::optional<SystematicMatrix> run_beam(const SearchGoal& goal, unsigned check_bits,
                                         const BeamSettings& settings, Losses& losses,
                                         Random& random, const std::function<bool()>& should_stop) {
    Beam beam(goal, check_bits, settings, losses, random);
    while (!beam.is_complete()) {
        if (should_stop()) return std::nullopt;
        beam.add_column();
        if (beam.is_empty()) return std::nullopt;
    }
    return beam.best(goal.criterion);
}

/// Aims at a light matrix, with costs drawn anew for each step: no one choice suits every goal.
BeamSettings light_settings(const SearchGoal& goal, unsigned check_bits, std::uint64_t step,
                            const Losses& losses, Random& random) {
    // A unit column that comes late has no choice of syndrome, and loses whatever lies there.
    BeamSettings settings{width_at(step, goal, check_bits, losses),
                          !corrects_single_flips(goal) || losses.weigh_upsets(),
                          !losses.are_none() && step % (losses.weigh_upsets() ? 4 : 2) == 0};

    // A light syndrome that a longer burst takes must be replaced by a column about this heavy.
    const auto heaviest_needed =
        static_cast<int>(lightest_column_weights(goal.data_bits + check_bits, check_bits).back());
    const int replacement = cost_of_a_one * heaviest_needed + draw_between(20, 100, random);
    const int waste_percent = draw_between(40, 80, random);
    for (int ones = 1; ones <= static_cast<int>(check_bits); ++ones) {
        settings.column_cost[ones] = cost_of_a_one * ones;
        settings.waste_cost[ones] =
            std::max(replacement - cost_of_a_one * ones, 0) * waste_percent / 100;
    }
    // At their true cost the unit columns would all come first, and waste the lightest syndromes.
    settings.column_cost[1] += draw_between(0, 60, random);
    settings.imbalance_cost = goal.criterion == SearchCriterion::heaviest_row
                                  ? draw_between(4, 16, random)
                                  : draw_between(1, 6, random);
    settings.noise = std::uint64_t{16} << random.below(4);
    if (!losses.are_none()) {
        settings.foresight = 1.5 + 4 * random.fraction();
        settings.loss_noise = 0.01 * (1 << random.below(5));
    }
    return settings;
}

/// The lightest matrix met on a walk through other choices of the check cells. Adding rows to one
/// another changes no codeword, so it corrects what `matrix` corrects.
SystematicMatrix with_lighter_check_cells(SystematicMatrix matrix, SearchCriterion criterion,
                                          Random& random) {
    constexpr std::size_t columns_to_visit = 1 << 20;
    const std::size_t cells = matrix.columns.size();
    SystematicMatrix best = matrix;
    Rank best_rank = rank_of(best, 0, criterion);
    SystematicMatrix trial = matrix;
    for (std::size_t move = 0; move < columns_to_visit / cells; ++move) {
        // The pivot's cell becomes the check cell of this row.
        const std::uint64_t pivot = matrix.columns[random.below(cells)];
        const std::uint64_t row = std::uint64_t{1} << random.below(matrix.check_bits);
        if ((pivot & row) == 0 || pivot == row) continue;
        for (std::size_t cell = 0; cell < cells; ++cell) {
            const std::uint64_t column = matrix.columns[cell];
            trial.columns[cell] = (column & row) != 0 ? column ^ pivot ^ row : column;
        }
        // Accepting some heavier matrices lets the walk leave a local minimum.
        if (trial.total_ones() > matrix.total_ones() + random.below(cells / 2 + 1)) continue;
        std::swap(matrix, trial);
        if (const Rank rank = rank_of(matrix, 0, criterion); rank < best_rank) {
            best = matrix;
            best_rank = rank;
        }
    }
    return best;
}

}  // namespace

std::optional<RankedMatrix> find_matrix(const SearchGoal& goal, unsigned check_bits,
                                        std::uint64_t step, Random random,
                                        const std::function<bool()>& should_stop) {
    Losses losses(goal, check_bits);
    const auto loss_of = [&](const SystematicMatrix& matrix) {
        return losses.are_none() ? 0 : losses.of(matrix.columns);
    };
    const BeamSettings light = light_settings(goal, check_bits, step, losses, random);
    auto matrix = run_beam(goal, check_bits, light, losses, random, should_stop);
    bool is_light = matrix.has_value();
    if (!matrix) {
        // The goal leaves few syndromes to spare, so aim at any matrix at all. With nothing to
        // weigh, a partial matrix takes less time, and more of them are kept.
        Losses none({goal.data_bits, goal.bursts}, check_bits);
        matrix = run_beam(goal, check_bits, {4 * width_at(step, goal, check_bits, none)}, none,
                          random, should_stop);
    }
    if (matrix && loss_of(*matrix) > 0) {
        matrix = annealed(*matrix, losses, is_light && light.odd_columns,
                          loss_queries_at(step, losses), random, should_stop);
        is_light = false;
    }
    if (!matrix || (!goal.detect.empty() && !losses.detection(matrix->columns).meets_goal))
        return std::nullopt;
    if (!is_light) matrix = with_lighter_check_cells(*matrix, goal.criterion, random);
    return RankedMatrix{*matrix, rank_of(*matrix, loss_of(*matrix), goal.criterion)};
}

}  // namespace mbusim::search
