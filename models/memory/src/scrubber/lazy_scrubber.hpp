#pragma once

#include <optional>

#include "schedule.hpp"
#include "timeline.hpp"
#include "visited_words.hpp"

namespace mbusim {

/// A scrubber whose cost follows the strikes, not the time.
///
/// A visit leaves a word either a valid codeword or uncorrectable, and it stays so until a strike
/// or a write changes it. So only the first visit after a change needs the decoder. All other steps
/// are counted and booked by arithmetic, with the same result as taking them one by one.
class LazyScrubber {
public:
    /// Steps that were taken by arithmetic.
    struct Skipped {
        std::uint64_t words = 0;
        std::uint64_t uncorrectable = 0;
        std::uint64_t extended = 0;
    };

    LazyScrubber(std::uint64_t words, const WordSet& touched, Timeline& timeline);

    /// Goes on from its position with this period, counted from `now`; no period stops it.
    void set_period(std::optional<std::uint64_t> period_cycles, Tick now);
    /// Stops, goes back to word 0, and forgets what take_skipped() would give.
    void rewind();

    bool running() const { return schedule_.has_value(); }
    std::uint64_t passes() const { return step_ / words_; }
    /// The word, and the time, of the next step.
    std::uint64_t position() const { return position_; }
    Tick next_time() const { return next_.time; }

    /// The cells of this word are no longer as the scrubber last saw them.
    void note_change(std::uint64_t word);

    /// The first step that comes later than `time`. The scrubber must be running.
    std::uint64_t first_step_after(Tick time) const { return schedule_->first_step_after(time); }
    /// Takes the steps before `end`, but stops at one that needs the decoder, and then returns
    /// true. With `revisit`, a word that is known to be uncorrectable needs it too.
    bool skip_to_visit(std::uint64_t end, bool revisit);
    /// The time of that step.
    Tick next_visit_time(bool revisit) const;
    /// The caller took the next step through the decoder, and left the word in this state.
    void note_visit(bool uncorrectable, bool extended);
    /// The same, but the word will need the decoder again on the next pass.
    void note_inconclusive_visit() { move_on(); }
    /// Takes the steps that are due by `time`, if they are few and find nothing; false if any is
    /// left.
    bool skip_few_steps(Tick time);

    /// Since the last call.
    Skipped take_skipped();

private:
    template <class Words>
    std::uint64_t next_step_on(const Words& words, std::uint64_t end) const;
    std::uint64_t next_visit(std::uint64_t end, bool revisit) const;
    void book_steps_until(std::uint64_t end, bool last_one_matters);
    void book_next_step();
    void move_to(std::uint64_t step);
    void move_on();

    std::uint64_t words_;
    const WordSet& touched_;
    Timeline& timeline_;

    std::optional<ScrubSchedule> schedule_;
    bool roomy_ = false;  ///< even a second pass ends before it would delay the next step
    std::uint64_t step_ = 0;
    std::uint64_t position_ = 0;
    ScrubSchedule::Moment next_;
    std::uint64_t skipped_words_ = 0;

    UnseenWords unseen_;
    VisitTally uncorrectable_;  ///< at the last visit
    VisitTally extended_;       ///< those of them that set EXTEND
};

}  // namespace mbusim
