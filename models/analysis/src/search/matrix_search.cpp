#include <mbusim/analysis/search/matrix_search.hpp>

#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <atomic>

#include <mbusim/base/input_error.hpp>
#include <mbusim/codes/bits.hpp>

#include "../parallel.hpp"
#include "search.hpp"

namespace mbusim {
namespace search {
namespace {

/// Steps are independent, so any thread may take any. Their results count in order, which makes
/// the state after each the same for any number of threads.
class Stepper {
public:
    using Result = std::optional<RankedMatrix>;

    Stepper(const SearchGoal& goal, const SearchControl& control, SearchState state)
        : goal_(goal),
          control_(control),
          state_(std::move(state)),
          next_step_(state_.steps),
          fewest_checks_(goal.check_bits.value_or(fewest_check_bits(goal))),
          most_checks_(goal.check_bits.value_or(
              std::min(most_searched_check_bits, Bits::capacity - goal.data_bits))) {
        if (state_.best) keep(ranked(*state_.best, goal));
    }

    const SearchState& state() const { return state_; }

    std::optional<std::uint64_t> next_step() {
        if (stopped() || (control_.step_limit && next_step_ >= *control_.step_limit)) return {};
        return next_step_++;
    }

    Result take(std::uint64_t step) {
        for (unsigned checks = fewest_checks_; checks <= most_checks_; ++checks) {
            const Random random(control_.seed, Stream::search, step * 64 + checks);
            Result matrix = find_matrix(goal_, checks, step, random, [this] { return stopped(); });
            if (matrix) return matrix;
        }
        return std::nullopt;
    }

    void count(Result matrix) {
        if (stopped_) return;  // the step may have been cut short
        ++state_.steps;
        const bool improved = matrix && (!state_.best || matrix->rank < best_rank_);
        if (improved) keep(std::move(*matrix));
        if (control_.on_step) control_.on_step(state_, improved);
    }

private:
    bool stopped() {
        if (control_.should_stop && control_.should_stop()) stopped_ = true;
        return stopped_;
    }

    void keep(RankedMatrix best) {
        state_.best = std::move(best.matrix);
        best_rank_ = best.rank;
        most_checks_ = state_.best->check_bits;
        if (is_proven_lightest(*state_.best, goal_)) stopped_ = true;
    }

    const SearchGoal& goal_;
    const SearchControl& control_;
    SearchState state_;
    Rank best_rank_{};
    std::uint64_t next_step_;
    unsigned fewest_checks_;
    std::atomic<unsigned> most_checks_;  ///< a matrix with more could not be the best
    std::atomic<bool> stopped_ = false;
};

}  // namespace
}  // namespace search

SearchState search_matrix(const SearchGoal& goal, const SearchControl& control, SearchState state) {
    using Result = search::Stepper::Result;
    if (is_tailored(goal) && !goal.upsets) {
        throw InputError("upsets", "a criterion of FIT needs the upsets of a configuration",
                         "use mbusim search --config, or another criterion");
    }
    search::Stepper stepper(goal, control, std::move(state));
    const auto number = [&](tbb::flow_control& flow) {
        const std::optional<std::uint64_t> step = stepper.next_step();
        if (!step) flow.stop();
        return step.value_or(0);
    };
    const auto take = [&](std::uint64_t step) { return stepper.take(step); };
    const auto count = [&](Result matrix) { stepper.count(std::move(matrix)); };

    const int threads = thread_count(control.jobs);
    tbb::task_arena(threads).execute([&] {
        using Mode = tbb::filter_mode;
        tbb::parallel_pipeline(
            2 * threads - 1, tbb::make_filter<void, std::uint64_t>(Mode::serial_in_order, number) &
                                 tbb::make_filter<std::uint64_t, Result>(Mode::parallel, take) &
                                 tbb::make_filter<Result, void>(Mode::serial_in_order, count));
    });
    return stepper.state();
}

}  // namespace mbusim
