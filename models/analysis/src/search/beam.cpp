#include "beam.hpp"

#include <numeric>

#include "generation.hpp"
#include "ranking.hpp"
#include "shortlist.hpp"

namespace mbusim::search {
namespace {

/// Once a matrix has this many children, heavier columns are not tried.
constexpr unsigned enough_children = 48;
constexpr std::int64_t keys_per_cost = std::int64_t{1} << 32;

class Beam {
public:
    Beam(const SearchGoal& goal, unsigned check_bits, const Tactics& tactics, Random& random)
        : tactics_(tactics),
          random_(random),
          check_bits_(check_bits),
          cells_(goal.data_bits + check_bits),
          matrices_(goal.bursts, check_bits) {}

    bool is_empty() const { return matrices_.size() == 0; }
    bool is_complete() const { return matrices_.length() == cells_; }

    void add_column() {
        Shortlist shortlist(tactics_.width);
        for (std::uint32_t parent = 0; parent < matrices_.size(); ++parent) {
            offer_children(parent, shortlist);
        }
        std::vector<Generation::Child>& children = history_.emplace_back();
        costs_.clear();
        for (const Candidate& candidate : shortlist.take()) {
            children.push_back(candidate.child);
            costs_.push_back(candidate.cost);
        }
        matrices_.advance(children);
    }

    SystematicMatrix best(SearchCriterion criterion) const {
        const auto rank = [&](std::size_t matrix) {
            const std::uint16_t* ones = matrices_.row_ones(matrix);
            return rank_of(check_bits_, std::accumulate(ones, ones + check_bits_, 0U),
                           *std::max_element(ones, ones + check_bits_), criterion);
        };
        std::size_t chosen = 0;
        for (std::size_t matrix = 1; matrix < matrices_.size(); ++matrix) {
            if (rank(matrix) < rank(chosen)) chosen = matrix;
        }
        std::vector<std::uint64_t> columns(cells_);
        for (unsigned cell = cells_; cell-- > 0; chosen = history_[cell][chosen].parent) {
            columns[cell] = history_[cell][chosen].column;
        }
        return {check_bits_, columns};
    }

private:
    void offer_children(std::uint32_t parent, Shortlist& shortlist) {
        matrices_.find_tails(parent, tails_);
        if (!matrices_.find_legal_columns(parent, tails_, legal_)) return;
        const Syndrome missing = matrices_.missing_units(parent);
        if (tactics_.checks_first && missing != 0) {
            offer(parent, 1U << lowest_bit(missing), shortlist);
            return;
        }
        const bool only_units_fit = cells_ - matrices_.length() == weight(missing);
        const unsigned heaviest = only_units_fit ? 1 : check_bits_;
        unsigned children = 0;
        for (unsigned ones = 1; ones <= heaviest && children < enough_children; ++ones) {
            for (std::size_t word = 0; word < legal_.size(); ++word) {
                std::uint64_t columns = legal_[word];
                if (columns != 0) columns &= members_of_weight(word, ones);
                for (; columns != 0; columns &= columns - 1, ++children) {
                    offer(parent, static_cast<Syndrome>(64 * word + lowest_bit(columns)),
                          shortlist);
                }
            }
        }
    }

    void offer(std::uint32_t parent, Syndrome column, Shortlist& shortlist) {
        int cost = costs_[parent] + tactics_.column_cost[weight(column)];
        for (const Syndrome tail : tails_) cost += tactics_.waste_cost[weight(column ^ tail)];
        if (tactics_.imbalance_cost != 0) cost += added_imbalance_cost(parent, column);
        const auto chance =
            static_cast<std::int64_t>(random_.below(tactics_.noise * keys_per_cost));
        shortlist.offer({cost * keys_per_cost + chance, cost, {parent, column}});
    }

    /// The change in sum((ones - mean)^2) = sum(ones^2) - total^2 / rows.
    int added_imbalance_cost(std::uint32_t parent, Syndrome column) const {
        const std::uint16_t* ones = matrices_.row_ones(parent);
        const auto rows = static_cast<int>(check_bits_);
        const auto added = static_cast<int>(weight(column));
        int squares = 0;
        for (; column != 0; column &= column - 1) squares += 2 * ones[lowest_bit(column)] + 1;
        const int total = std::accumulate(ones, ones + rows, 0);
        return tactics_.imbalance_cost * (rows * squares - added * (2 * total + added)) / rows;
    }

    const Tactics& tactics_;
    Random& random_;
    unsigned check_bits_;
    unsigned cells_;
    Generation matrices_;
    std::vector<int> costs_{0};
    std::vector<std::vector<Generation::Child>> history_;
    std::vector<Syndrome> tails_;
    std::vector<std::uint64_t> legal_;
};

}  // namespace

std::optional<SystematicMatrix> run_beam(const SearchGoal& goal, unsigned check_bits,
                                         const Tactics& tactics, Random& random,
                                         const std::function<bool()>& should_stop) {
    Beam beam(goal, check_bits, tactics, random);
    while (!beam.is_complete()) {
        if (should_stop()) return std::nullopt;
        beam.add_column();
        if (beam.is_empty()) return std::nullopt;
    }
    return beam.best(goal.criterion);
}

}  // namespace mbusim::search
