#pragma once

#include <cstdint>
#include <vector>

#include <mbusim/analysis/tailoring.hpp>

#include "generation.hpp"

namespace mbusim::search {

/// The weight of the patterns that a matrix treats worse than its goal wants. Whole numbers give
/// the same result on every machine.
using Loss = std::uint64_t;

/// Of one pattern that must be flagged. It outweighs all upsets together.
constexpr Loss missed_detection = Loss{1} << 40;
/// Two of the goal's bursts share a syndrome.
constexpr Loss ruled_out = Loss{1} << 62;
/// All of them, several times over, then weigh less than `ruled_out`.
constexpr unsigned most_detected_patterns = 600'000;

/// The patterns that matter to a goal, and what they lose under a matrix. It serves one thread.
class Losses {
public:
    using Columns = std::vector<std::uint64_t>;

    Losses(const SearchGoal& goal, unsigned check_bits);

    /// Whether the goal asks for nothing but its bursts.
    bool are_none() const { return to_flag_.empty() && to_correct_.empty(); }
    bool weigh_upsets() const { return weigh_upsets_; }
    /// About how many operations of_each_column() takes.
    std::uint64_t work() const;

    /// For each value of the column of `cell`, the loss of the patterns within the first `length`
    /// cells. The bursts without that cell must have syndromes of their own.
    const std::vector<Loss>& of_each_column(const Columns& columns, unsigned cell, unsigned length);
    /// After that, the least that the bursts of the further cells will add, by taking syndromes
    /// that patterns to flag already have.
    Loss still_to_come();
    Loss of(const Columns& columns) { return of_each_column(columns, 0, cells_)[columns[0]]; }

    Detection detection(const Columns& columns);
    std::vector<SyndromeCode::Pattern> further_corrections(const Columns& columns);

private:
    /// A pattern is a shorter one with a higher cell added, so its syndrome takes one XOR.
    struct Node {
        std::uint32_t shorter = 0;
        std::uint32_t cell = 0;
    };
    struct Weighted {
        std::uint32_t node = 0;
        Loss weight = 0;
    };

    /// Syndromes that are in use.
    struct Claims {
        std::vector<bool> all;
        std::vector<Syndrome> still;   ///< of patterns without the open cell
        std::vector<Syndrome> moving;  ///< of the others, if its column were zero
    };

    void claim(const std::vector<Weighted>& patterns, std::uint32_t nodes, Claims& claims) const;
    std::uint32_t find_syndromes(const Columns& columns, unsigned cell, unsigned length);
    void add_losses(const std::vector<Weighted>& patterns, std::uint32_t nodes,
                    const Claims& claims, bool heaviest_is_corrected);
    SyndromeCode::Pattern cells_of(std::uint32_t node) const;

    unsigned cells_;
    /// The count of syndromes. As a bit of one, it marks the patterns that have the open cell.
    Syndrome open_;
    bool weigh_upsets_;
    bool allows_miscorrection_;
    std::vector<SyndromeCode::Pattern> flagged_bursts_;

    // All are in the order of their highest cells. The first node is no error at all.
    std::vector<Node> nodes_;
    std::vector<Weighted> bursts_;
    std::vector<Weighted> to_flag_;
    std::vector<Weighted> to_correct_;

    std::vector<Syndrome> syndromes_;
    std::vector<Loss> weights_;  ///< by syndrome
    std::vector<Loss> losses_;
    std::vector<Loss> free_;
};

}  // namespace mbusim::search
