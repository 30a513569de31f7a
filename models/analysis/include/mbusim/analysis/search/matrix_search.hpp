#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace mbusim {

/// The search keeps a bit for every syndrome, so it goes no further than this.
constexpr unsigned most_searched_check_bits = 20;

struct CodewordUpsets;

/// What makes one matrix better than another. Its ones, or its heaviest row, break a tie.
enum class SearchCriterion {
    total_ones,    ///< the gates of the encoder and the syndrome
    heaviest_row,  ///< their depth
    silent_fit,    ///< the upsets that pass for a corrected pattern, or for none
    total_fit,  ///< the upsets that are not corrected, if each spare syndrome serves its likeliest
};

struct SearchGoal {
    unsigned data_bits = 0;
    std::vector<std::string> bursts;  ///< to correct at every position, as "1011"
    /// With none, the fewest for which a matrix is found; that comes before the criterion.
    std::optional<unsigned> check_bits;
    SearchCriterion criterion = SearchCriterion::total_ones;
    /// To flag: bursts, and "any:2" for every pattern of up to two flips that is not corrected.
    /// With `check_bits` given, the latter may pass for a burst of as many flips, if it must.
    std::vector<std::string> detect;
    std::shared_ptr<const CodewordUpsets> upsets;  ///< for the criteria of FIT
};

/// A parity-check matrix with a unit column for each row.
struct SystematicMatrix {
    unsigned check_bits = 0;
    std::vector<std::uint64_t> columns;  ///< bit j of a column is its entry in row j

    unsigned total_ones() const;
    unsigned heaviest_row() const;
};

struct SearchState {
    std::optional<SystematicMatrix> best;
    std::uint64_t steps = 0;  ///< how many have been taken, in this call and before it
};

/// The state after a number of steps depends on the goal and the seed alone.
struct SearchControl {
    std::uint64_t seed = 1;
    std::optional<std::uint64_t> step_limit;
    unsigned jobs = 1;
    /// Asked many times a second, from any thread.
    std::function<bool()> should_stop;
    /// Told of each step, in order and one at a time.
    std::function<void(const SearchState&, bool improved)> on_step;
};

/// The fewest check bits that give each pattern a syndrome of its own, by counting them.
/// Throws InputError, placed at the field's name, for a goal that is malformed or that this bound
/// rules out.
unsigned fewest_check_bits(const SearchGoal& goal);

/// Whether counting shows that no matrix meets the goal better.
bool is_proven_lightest(const SystematicMatrix& matrix, const SearchGoal& goal);

/// Goes on from `state` until `control` stops it, or the best matrix is proven lightest.
/// docs/search.md describes the method.
SearchState search_matrix(const SearchGoal& goal, const SearchControl& control,
                          SearchState state = {});

}  // namespace mbusim
