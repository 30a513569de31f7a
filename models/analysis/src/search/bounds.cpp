#include <algorithm>
#include <numeric>
#include <set>

#include <mbusim/analysis/search/matrix_search.hpp>
#include <mbusim/base/input_error.hpp>
#include <mbusim/base/integers.hpp>
#include <mbusim/codes/bursts.hpp>
#include <mbusim/codes/symbol_errors.hpp>

#include "search.hpp"

namespace mbusim {
namespace search {
namespace {

/// The length of the longest burst. Refuses a list that is empty, malformed or repeats itself.
std::size_t longest_burst(const std::vector<std::string>& bursts) {
    if (bursts.empty()) throw InputError("bursts", "there is no burst", "list some, as 1,11,101");
    std::set<std::string> seen;
    std::size_t longest = 0;
    for (const std::string& burst : bursts) {
        const auto offsets = at_place("bursts", [&] { return burst_offsets(burst); });
        longest = std::max<std::size_t>(longest, offsets.back() + 1);
        if (!seen.insert(burst).second) {
            throw InputError("bursts", quote(burst) + " is listed twice", "keep one");
        }
    }
    return longest;
}

void check_detection(const SearchGoal& goal) {
    for (const std::string& burst : at_place("detect", [&] { return bursts_to_flag(goal); })) {
        if (std::count(goal.bursts.begin(), goal.bursts.end(), burst) != 0) {
            throw InputError("detect", quote(burst) + " cannot be both corrected and flagged",
                             "keep it in one list");
        }
        if (burst.size() > goal.data_bits) {
            throw InputError("detect", quote(burst) + " is longer than the data",
                             "flag shorter bursts");
        }
    }
    if (SymbolErrors{goal.data_bits + most_searched_check_bits, flips_to_flag(goal)}.count() >
        most_detected_patterns) {
        throw InputError(
            "detect", concat("the search can follow at most ", most_detected_patterns, " patterns"),
            "flag fewer flips, or take a code of the family bch");
    }
}

/// The Hamming bound. To correct one flip and flag so many, codewords must lie two more apart.
double syndromes_for_distance(unsigned cells, unsigned flagged) {
    const bool even = flagged % 2 == 0;
    return (even ? 2 : 1) * (1 + SymbolErrors{cells - (even ? 1 : 0), (flagged + 1) / 2}.count());
}

/// Why no matrix can have so many check bits; empty if counting does not rule it out.
std::string objection_to(unsigned check_bits, const SearchGoal& goal, std::size_t longest) {
    const std::uint64_t cells = std::uint64_t{goal.data_bits} + check_bits;
    if (longest > cells)
        return concat("a burst of ", longest, " does not fit in ", cells, " cells");
    const unsigned flagged = corrects_single_flips(goal) ? flips_to_flag(goal) : 0;
    if (flagged > 1 &&
        syndromes_for_distance(static_cast<unsigned>(cells), flagged) > 1U << check_bits) {
        return concat("the Hamming bound rules it out: no code of ", cells, " cells with ",
                      check_bits, " check bits corrects 1 flip and flags any ", flagged);
    }
    std::uint64_t patterns = 0;
    for (const std::string& burst : goal.bursts) patterns += cells - burst.size() + 1;
    if (patterns <= low_mask(check_bits)) return "";
    return concat("the counting bound rules it out: ", cells, " cells have ", patterns,
                  " patterns to correct, but ", check_bits, " check bits give only ",
                  low_mask(check_bits), " non-zero syndromes");
}

}  // namespace

Rank rank_of(unsigned check_bits, Loss loss, unsigned total_ones, unsigned heaviest_row,
             SearchCriterion criterion) {
    return criterion == SearchCriterion::heaviest_row
               ? Rank{check_bits, loss, heaviest_row, total_ones}
               : Rank{check_bits, loss, total_ones, heaviest_row};
}

Rank rank_of(const SystematicMatrix& matrix, Loss loss, SearchCriterion criterion) {
    return rank_of(matrix.check_bits, loss, matrix.total_ones(), matrix.heaviest_row(), criterion);
}

RankedMatrix ranked(SystematicMatrix matrix, const SearchGoal& goal) {
    Losses losses(goal, matrix.check_bits);
    const Rank rank =
        rank_of(matrix, losses.are_none() ? 0 : losses.of(matrix.columns), goal.criterion);
    return {std::move(matrix), rank};
}

std::vector<unsigned> lightest_column_weights(unsigned count, unsigned check_bits,
                                              unsigned flagged) {
    std::vector<unsigned> weights;
    std::size_t choices = 1;
    for (unsigned ones = 1; ones <= check_bits; ++ones) {
        choices = choices * (check_bits - ones + 1) / ones;
        if (ones > 1 && ones <= flagged) continue;
        weights.resize(std::min<std::size_t>(count, weights.size() + choices), ones);
    }
    return weights;
}

bool corrects_single_flips(const SearchGoal& goal) {
    return std::count(goal.bursts.begin(), goal.bursts.end(), "1") != 0;
}

unsigned flips_to_flag(const SearchGoal& goal) {
    unsigned flips = 0;
    for (const std::string& item : goal.detect)
        flips = std::max(flips, count_after("any", item).value_or(0));
    return flips;
}

std::vector<std::string> bursts_to_flag(const SearchGoal& goal) {
    std::vector<std::string> bursts;
    for (const std::string& item : goal.detect) {
        if (!count_after("any", item) && !burst_offsets(item).empty()) bursts.push_back(item);
    }
    return bursts;
}

}  // namespace search

unsigned fewest_check_bits(const SearchGoal& goal) {
    if (goal.data_bits == 0) throw InputError("data_bits", "there is no data", "use 1 or more");
    const std::size_t longest = search::longest_burst(goal.bursts);
    search::check_detection(goal);
    unsigned fewest = 1;
    for (; !search::objection_to(fewest, goal, longest).empty(); ++fewest) {
        if (fewest == most_searched_check_bits) {
            throw InputError("bursts", search::objection_to(fewest, goal, longest),
                             concat("correct fewer or shorter bursts: the search takes at most ",
                                    fewest, " check bits"));
        }
    }
    const unsigned asked = goal.check_bits.value_or(fewest);
    if (asked < fewest || asked > most_searched_check_bits) {
        throw InputError("check_bits",
                         asked < fewest ? search::objection_to(asked, goal, longest)
                                        : concat(asked, " is more than the search can take"),
                         concat("use ", fewest, " to ", most_searched_check_bits));
    }
    if (goal.data_bits > Bits::capacity - asked) {
        throw InputError(
            "data_bits",
            concat(goal.data_bits, " data bits and ", asked, " check bits are more than the ",
                   Bits::capacity, " cells of the largest codeword"),
            "use fewer");
    }
    return fewest;
}

unsigned SystematicMatrix::total_ones() const {
    unsigned ones = 0;
    for (const std::uint64_t column : columns) ones += weight(column);
    return ones;
}

unsigned SystematicMatrix::heaviest_row() const {
    std::array<unsigned, 64> ones{};
    for (std::uint64_t column : columns) {
        for (; column != 0; column &= column - 1) ++ones[lowest_bit(column)];
    }
    return *std::max_element(ones.begin(), ones.end());
}

bool is_proven_lightest(const SystematicMatrix& matrix, const SearchGoal& goal) {
    if (is_tailored(goal)) return false;
    const unsigned checks = goal.check_bits.value_or(fewest_check_bits(goal));
    std::vector<unsigned> weights(goal.data_bits + checks, 1);
    // Columns must differ only if single flips are to be told apart. Where more are flagged, a data
    // column must also be no sum of so many unit columns.
    if (search::corrects_single_flips(goal)) {
        weights = search::lightest_column_weights(goal.data_bits + checks, checks,
                                                  search::flips_to_flag(goal));
    }
    const unsigned ones = std::accumulate(weights.begin(), weights.end(), 0U);
    const auto row = static_cast<unsigned>(divide_rounding_up(ones, checks));
    const search::Rank bound = search::rank_of(checks, 0, ones, row, goal.criterion);
    return search::rank_of(matrix, 0, goal.criterion) == bound &&
           detection_of(matrix, goal).miscorrected == 0;
}

}  // namespace mbusim
