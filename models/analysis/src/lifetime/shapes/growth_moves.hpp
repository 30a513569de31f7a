#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <vector>

#include <mbusim/faults/step_law.hpp>

#include "../draws.hpp"
#include "capability.hpp"

namespace mbusim::lifetime {

/// The moves of a law, in tiers of about equal weight. Each tier grows children of its own, so that
/// a sample has even the rarest step.
class GrowthMoves {
public:
    struct Tier {
        Choice<Offset> moves;
        // Of the moves to the right, by their columns.
        std::vector<Choice<int>> rows;
        std::vector<double> weights{0};
        double lightest = 1;
    };
    struct Entry {
        std::size_t tier = 0;
        double weight = 0;  ///< zero if there is no such move
    };

    explicit GrowthMoves(const StepLaw& law)
        : reach_(law.reach()), entries_(index_of(reach_.row, reach_.column) + 1) {
        // Staying put is a move like any other that meets a flipped cell: it is drawn again.
        std::map<Offset, double> weights{{{0, 0}, 1}};
        for (const auto& [offset, weight] : law.moves()) weights[offset] = weight;
        std::map<int, std::size_t> tier_of_rarity{{0, 0}};
        for (const auto& [offset, weight] : weights) {
            constexpr int decades_a_tier = 2;
            const int rarity = static_cast<int>(-std::log10(weight)) / decades_a_tier;
            const std::size_t number =
                tier_of_rarity.try_emplace(rarity, tier_of_rarity.size()).first->second;
            tiers_.resize(tier_of_rarity.size());
            Tier& tier = tiers_[number];
            tier.moves.add(offset, weight);
            tier.lightest = std::min(tier.lightest, weight);
            if (offset.column > 0) {
                tier.weights.resize(std::max<std::size_t>(tier.weights.size(), offset.column + 1));
                tier.rows.resize(tier.weights.size());
                tier.weights[offset.column] += weight;
                tier.rows[offset.column].add(offset.row, weight);
            }
            entries_[index_of(std::abs(offset.row), std::abs(offset.column))] = {number, weight};
        }
    }

    Offset reach() const { return reach_; }
    const std::vector<Tier>& tiers() const { return tiers_; }

    /// One for each tier, and for each number of columns by which it can widen a cluster.
    std::size_t most_children() const {
        std::size_t children = 0;
        for (const Tier& tier : tiers_) children += tier.weights.size();
        return children;
    }

    /// The move from one cell to another.
    Entry between(Cell one, Cell other) const {
        const int rows = std::abs(one.row - other.row);
        const int columns = std::abs(one.column - other.column);
        return rows <= reach_.row && columns <= reach_.column ? entries_[index_of(rows, columns)]
                                                              : Entry{};
    }

private:
    std::size_t index_of(int rows, int columns) const {
        return static_cast<std::size_t>(rows) * (reach_.column + 1) + columns;
    }

    Offset reach_;
    std::vector<Entry> entries_;
    std::vector<Tier> tiers_;
};

}  // namespace mbusim::lifetime
