#include <algorithm>
#include <set>

#include <mbusim/analysis/search/matrix_search.hpp>
#include <mbusim/base/input_error.hpp>
#include <mbusim/codes/bursts.hpp>

namespace mbusim {
namespace {

/// The length of the longest burst. Refuses a list that is empty, malformed or repeats itself.
std::size_t longest_burst(const std::vector<std::string>& bursts) {
    if (bursts.empty()) throw InputError("bursts", "there is no burst", "list some, as 1,11,101");
    std::set<std::string> seen;
    std::size_t longest = 0;
    for (const std::string& burst : bursts) {
        try {
            longest = std::max<std::size_t>(longest, burst_offsets(burst).back() + 1);
        } catch (const InputError& error) {
            throw error.within("bursts");
        }
        if (!seen.insert(burst).second) {
            throw InputError("bursts", quote(burst) + " is listed twice", "keep one");
        }
    }
    return longest;
}

/// Why no matrix can have so many check bits; empty if counting does not rule it out.
std::string objection_to(unsigned check_bits, const SearchGoal& goal, std::size_t longest) {
    const std::uint64_t cells = std::uint64_t{goal.data_bits} + check_bits;
    if (longest > cells)
        return concat("a burst of ", longest, " does not fit in ", cells, " cells");
    std::uint64_t patterns = 0;
    for (const std::string& burst : goal.bursts) patterns += cells - burst.size() + 1;
    if (patterns <= low_mask(check_bits)) return "";
    return concat("the counting bound rules it out: ", cells, " cells have ", patterns,
                  " patterns to correct, but ", check_bits, " check bits give only ",
                  low_mask(check_bits), " non-zero syndromes");
}

}  // namespace

unsigned fewest_check_bits(const SearchGoal& goal) {
    if (goal.data_bits == 0) throw InputError("data_bits", "there is no data", "use 1 or more");
    const std::size_t longest = longest_burst(goal.bursts);
    unsigned fewest = 1;
    for (; !objection_to(fewest, goal, longest).empty(); ++fewest) {
        if (fewest == most_searched_check_bits) {
            throw InputError("bursts", objection_to(fewest, goal, longest),
                             concat("correct fewer or shorter bursts: the search takes at most ",
                                    fewest, " check bits"));
        }
    }
    const unsigned asked = goal.check_bits.value_or(fewest);
    if (asked < fewest || asked > most_searched_check_bits) {
        throw InputError("check_bits",
                         asked < fewest ? objection_to(asked, goal, longest)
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

}  // namespace mbusim
