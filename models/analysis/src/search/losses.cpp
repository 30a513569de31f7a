#include "losses.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>
#include <utility>

#include <mbusim/codes/symbol_errors.hpp>

#include "search.hpp"

namespace mbusim {
namespace search {
namespace {

using Pattern = SyndromeCode::Pattern;

/// By their highest cells first.
struct FromTheTop {
    bool operator()(const Pattern& one, const Pattern& other) const {
        return std::lexicographical_compare(one.rbegin(), one.rend(), other.rbegin(), other.rend());
    }
};
using Rates = std::vector<std::pair<double, Pattern>>;

Rates likeliest(const std::map<Pattern, double>& rates, std::size_t count) {
    Rates sorted;
    for (const auto& [pattern, rate] : rates) sorted.emplace_back(rate, pattern);
    std::sort(sorted.rbegin(), sorted.rend());
    sorted.resize(std::min(count, sorted.size()));
    return sorted;
}

/// The likeliest patterns in a word of so many cells: from one strike, or from two common ones.
Rates upsets_in_a_word(const CodewordUpsets& upsets, unsigned cells, std::size_t count) {
    constexpr std::size_t most_piling_up = 512;
    std::map<Pattern, double> rates;
    for (const auto& [kind, rate] : upsets.kinds) {
        if (rates.size() > 2 * count) break;
        const Pattern offsets = Bits(kind).positions();
        // What reaches over an end of the word falls into its neighbour.
        for (unsigned top = 0; top < cells + offsets.back(); ++top) {
            Pattern pattern;
            for (const unsigned offset : offsets) {
                if (const unsigned cell = top + offset - offsets.back(); cell < cells)
                    pattern.push_back(cell);
            }
            if (!pattern.empty()) rates[pattern] += rate;
        }
    }
    const Rates common = likeliest(rates, std::min<std::size_t>(2 * cells - 1, most_piling_up));
    for (auto one = common.begin(); one != common.end(); ++one) {
        for (auto other = common.begin(); other != one; ++other) {
            Pattern both;
            std::set_symmetric_difference(one->second.begin(), one->second.end(),
                                          other->second.begin(), other->second.end(),
                                          std::back_inserter(both));
            rates[both] += one->first * other->first * upsets.exposure_seconds;
        }
    }
    return likeliest(rates, count);
}

}  // namespace

Losses::Losses(const SearchGoal& goal, unsigned check_bits)
    : cells_(goal.data_bits + check_bits),
      open_(Syndrome{1} << check_bits),
      weigh_upsets_(is_tailored(goal)),
      allows_miscorrection_(goal.check_bits.has_value()),
      flagged_bursts_(burst_patterns(bursts_to_flag(goal), cells_)) {
    if (goal.detect.empty() && !weigh_upsets_) return;
    struct Role {
        bool is_burst = false;
        Loss to_flag = 0;
        Loss to_correct = 0;
        std::uint32_t node = 0;
    };
    std::map<Pattern, Role, FromTheTop> roles;
    for (const Pattern& pattern : burst_patterns(goal.bursts, cells_))
        roles[pattern].is_burst = true;
    const auto must_flag = [&](const Pattern& pattern) {
        roles[pattern].to_flag = missed_detection;
    };
    SymbolErrors{cells_, flips_to_flag(goal)}.for_each(must_flag);
    std::for_each(flagged_bursts_.begin(), flagged_bursts_.end(), must_flag);

    if (weigh_upsets_) {
        const bool corrects = goal.criterion == SearchCriterion::total_fit;
        const std::size_t count = corrects ? std::min(8 * open_, 8192U) : 16384;
        const Rates upsets = upsets_in_a_word(*goal.upsets, cells_, roles.size() + count);
        double total = 0;
        for (const auto& [rate, pattern] : upsets) total += roles[pattern].is_burst ? 0 : rate;
        for (const auto& [rate, pattern] : upsets) {
            Role& role = roles[pattern];
            if (role.is_burst || role.to_flag != 0) continue;
            (corrects ? role.to_correct : role.to_flag) =
                1 + static_cast<Loss>(rate / total * (missed_detection >> 1));
        }
    }

    // Downwards, so that each shorter pattern that is added gets its own shorter one in turn.
    for (auto role = std::prev(roles.end()); !role->first.empty(); --role) {
        roles.try_emplace(Pattern(role->first.begin(), role->first.end() - 1));
    }
    for (auto& [pattern, role] : roles) {
        role.node = static_cast<std::uint32_t>(nodes_.size());
        nodes_.push_back(
            pattern.empty()
                ? Node{}
                : Node{roles.at(Pattern(pattern.begin(), pattern.end() - 1)).node, pattern.back()});
        if (role.is_burst || pattern.empty()) {
            bursts_.push_back({role.node});
        } else if (role.to_flag != 0) {
            to_flag_.push_back({role.node, role.to_flag});
        } else if (role.to_correct != 0) {
            to_correct_.push_back({role.node, role.to_correct});
        }
    }
    syndromes_.resize(nodes_.size());
}

std::uint64_t Losses::work() const {
    const auto with_one_cell = [&](const std::vector<Weighted>& patterns) {
        return std::min<std::uint64_t>(open_, 3 * patterns.size() / cells_);
    };
    return 3 * nodes_.size() + 8 * std::uint64_t{open_} + with_one_cell(to_flag_) * bursts_.size() +
           with_one_cell(to_correct_) * open_;
}

/// Gives the number of nodes within `length`.
std::uint32_t Losses::find_syndromes(const Columns& columns, unsigned cell, unsigned length) {
    std::uint32_t node = 1;
    for (; node < nodes_.size() && nodes_[node].cell < length; ++node) {
        const auto [shorter, last] = nodes_[node];
        syndromes_[node] =
            syndromes_[shorter] ^ (last == cell ? open_ : static_cast<Syndrome>(columns[last]));
    }
    return node;
}

const std::vector<Loss>& Losses::of_each_column(const Columns& columns, unsigned cell,
                                                unsigned length) {
    const std::uint32_t nodes = find_syndromes(columns, cell, length);
    Claims bursts{std::vector<bool>(std::size_t{2} * open_)};
    claim(bursts_, nodes, bursts);
    losses_.assign(open_, 0);
    if (!to_correct_.empty()) {
        // What must be flagged keeps its syndromes from further corrections too.
        Claims barred = bursts;
        claim(to_flag_, nodes, barred);
        add_losses(to_correct_, nodes, barred, true);
    }
    if (!to_flag_.empty()) add_losses(to_flag_, nodes, bursts, false);
    for (const Syndrome moving : bursts.moving) {
        for (const Syndrome still : bursts.still) losses_[moving ^ still] = ruled_out;
    }
    return losses_;
}

void Losses::claim(const std::vector<Weighted>& patterns, std::uint32_t nodes,
                   Claims& claims) const {
    for (const Weighted& pattern : patterns) {
        if (pattern.node >= nodes) break;
        const Syndrome syndrome = syndromes_[pattern.node];
        if (!claims.all[syndrome])
            (syndrome < open_ ? claims.still : claims.moving).push_back(syndrome & ~open_);
        claims.all[syndrome] = true;
    }
}

Loss Losses::still_to_come() {
    free_.assign(weights_.begin(), weights_.begin() + open_);
    // Those that are taken weigh nothing by now, so they are among the lightest.
    const auto last = free_.begin() +
                      static_cast<std::ptrdiff_t>(std::min<std::size_t>(bursts_.size(), open_ - 1));
    std::nth_element(free_.begin(), last, free_.end());
    return std::accumulate(free_.begin(), last, Loss{0});
}

/// A pattern is lost if it has a syndrome that is claimed, and where the heaviest of each syndrome
/// is corrected, also if it shares a heavier one's.
void Losses::add_losses(const std::vector<Weighted>& patterns, std::uint32_t nodes,
                        const Claims& claims, bool heaviest_is_corrected) {
    weights_.assign(std::size_t{2} * open_, 0);
    Loss certain = 0;
    for (const auto& [node, weight] : patterns) {
        if (node >= nodes) break;
        Loss& held = weights_[syndromes_[node]];
        const Loss displaced = heaviest_is_corrected ? std::min(held, weight) : 0;
        certain += displaced;
        held += weight - displaced;
    }
    // The open column moves the syndromes of the upper half against those of the lower.
    Loss* const still = weights_.data();
    Loss* const moved = still + open_;
    for (const Syndrome taken : claims.still) certain += std::exchange(still[taken], 0);
    for (const Syndrome moving : claims.moving) certain += std::exchange(moved[moving], 0);
    Loss* const losses = losses_.data();
    for (Syndrome column = 0; column < open_; ++column) losses[column] += certain;
    for (const Syndrome moving : claims.moving) {
        for (Syndrome column = 0; column < open_; ++column)
            losses[column] += still[moving ^ column];
    }
    for (Syndrome from = 0; from < open_; ++from) {
        const Loss weight = moved[from];
        if (weight == 0) continue;
        for (const Syndrome taken : claims.still) losses[from ^ taken] += weight;
        for (Syndrome to = 0; heaviest_is_corrected && to < open_; ++to)
            losses[from ^ to] += std::min(weight, still[to]);
    }
}

Pattern Losses::cells_of(std::uint32_t node) const {
    Pattern cells;
    for (; node != 0; node = nodes_[node].shorter) cells.insert(cells.begin(), nodes_[node].cell);
    return cells;
}

Detection Losses::detection(const Columns& columns) {
    find_syndromes(columns, cells_, cells_);
    std::map<Syndrome, std::size_t> flips_by_syndrome;
    for (const Weighted& burst : bursts_)
        flips_by_syndrome[syndromes_[burst.node]] = cells_of(burst.node).size();
    Detection result;
    for (const auto& [node, weight] : to_flag_) {
        if (weight != missed_detection) continue;
        ++result.patterns;
        const auto burst = flips_by_syndrome.find(syndromes_[node]);
        if (burst == flips_by_syndrome.end()) continue;
        ++result.miscorrected;
        const Pattern cells = cells_of(node);
        result.meets_goal = result.meets_goal && allows_miscorrection_ &&
                            cells.size() == burst->second &&
                            std::count(flagged_bursts_.begin(), flagged_bursts_.end(), cells) == 0;
    }
    return result;
}

std::vector<Pattern> Losses::further_corrections(const Columns& columns) {
    // A rarer pattern is not worth its gates, nor the flag that its syndrome would lose.
    constexpr Loss parts_of_the_rest = 10'000;
    if (to_correct_.empty()) return {};
    const Loss least = of(columns) % missed_detection / parts_of_the_rest;
    find_syndromes(columns, cells_, cells_);
    std::set<Syndrome> used;
    for (const auto* patterns : {&bursts_, &to_flag_}) {
        for (const Weighted& pattern : *patterns) used.insert(syndromes_[pattern.node]);
    }
    std::vector<Weighted> candidates = to_correct_;
    std::stable_sort(
        candidates.begin(), candidates.end(),
        [](const Weighted& one, const Weighted& other) { return one.weight > other.weight; });
    std::vector<Pattern> chosen;
    for (const auto& [node, weight] : candidates) {
        if (weight >= least && used.insert(syndromes_[node]).second)
            chosen.push_back(cells_of(node));
    }
    return chosen;
}

}  // namespace search

std::vector<SyndromeCode::Pattern> further_corrections(const SystematicMatrix& matrix,
                                                       const SearchGoal& goal) {
    if (goal.criterion != SearchCriterion::total_fit) return {};
    return search::Losses(goal, matrix.check_bits).further_corrections(matrix.columns);
}

Detection detection_of(const SystematicMatrix& matrix, const SearchGoal& goal) {
    return goal.detect.empty() ? Detection{}
                               : search::Losses(goal, matrix.check_bits).detection(matrix.columns);
}

}  // namespace mbusim
