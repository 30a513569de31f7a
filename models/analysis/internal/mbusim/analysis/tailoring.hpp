// What the search needs to fit a code to the radiation, and what it can say of its result.
#pragma once

#include <mbusim/analysis/lifetime.hpp>
#include <mbusim/analysis/search/matrix_search.hpp>
#include <mbusim/codes/syndrome_code.hpp>

namespace mbusim {

/// What strikes leave in a codeword of one row, which is the same at each of its positions.
struct CodewordUpsets {
    struct Kind {
        std::uint64_t cells = 0;  ///< bit 0 is its lowest cell
        double rate = 0;          ///< for each position and second
    };

    std::vector<Kind> kinds;  ///< the likeliest first
    /// Two upsets pile up at the product of their rates and this time.
    double exposure_seconds = 0;
};

/// Whether its criterion is a FIT, which needs such upsets.
inline bool is_tailored(const SearchGoal& goal) {
    return goal.criterion == SearchCriterion::silent_fit ||
           goal.criterion == SearchCriterion::total_fit;
}

/// Projects the problem's shapes onto a row at its interleaving. Its code and its workload are left
/// aside. Throws InputError.
CodewordUpsets upsets_of_a_codeword(const LifetimeProblem& problem, unsigned jobs);

/// For `total_fit`, what the matrix should correct beside the goal's bursts, the likeliest first.
std::vector<SyndromeCode::Pattern> further_corrections(const SystematicMatrix& matrix,
                                                       const SearchGoal& goal);

/// The patterns that the goal wants flagged, and how many of them the matrix lets pass.
struct Detection {
    std::uint64_t patterns = 0;
    std::uint64_t miscorrected = 0;
    /// The goal allows those: each has as many flips as the burst that it is taken for.
    bool meets_goal = true;
};

Detection detection_of(const SystematicMatrix& matrix, const SearchGoal& goal);

}  // namespace mbusim
