#pragma once

#include <optional>
#include <utility>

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

    LazyScrubber(std::uint64_t words, const WordSet& touched, Timeline& timeline)
        : words_(words),
          touched_(touched),
          timeline_(timeline),
          unseen_(words, touched),
          uncorrectable_(words),
          extended_(words) {}

    /// Goes on from its position with this period, counted from `now`; no period stops it.
    void set_period(std::optional<std::uint64_t> period_cycles, Tick now) {
        schedule_.reset();
        if (period_cycles) {
            schedule_.emplace(words_, *period_cycles, timeline_.stages().clock, now, step_);
            roomy_ = schedule_->least_spacing() >= timeline_.stages().decode_extended.busy;
        }
        move_to(step_);
    }

    /// Stops, goes back to word 0, and forgets what take_skipped() would give.
    void rewind() {
        schedule_.reset();
        move_to(0);
        take_skipped();
    }

    bool running() const { return schedule_.has_value(); }
    std::uint64_t passes() const { return step_ / words_; }
    /// The word, and the time, of the next step.
    std::uint64_t position() const { return position_; }
    Tick next_time() const { return next_.time; }

    /// The cells of this word are no longer as the scrubber last saw them.
    void note_change(std::uint64_t word) {
        if (!unseen_.note_change(word)) return;
        uncorrectable_.erase(word, step_);
        extended_.erase(word, step_);
    }

    /// The first step that comes later than `time`. The scrubber must be running.
    std::uint64_t first_step_after(Tick time) const { return schedule_->first_step_after(time); }
    /// Takes the steps before `end`, but stops at one that needs the decoder, and then returns
    /// true. With `revisit`, a word that is known to be uncorrectable needs it too.
    bool skip_to_visit(std::uint64_t end, bool revisit) {
        const std::uint64_t stop = next_visit(end, revisit);
        skipped_words_ += stop - step_;
        book_steps_until(stop, /*last_one_matters=*/stop == end);
        return stop != end;
    }

    /// The time of that step.
    Tick next_visit_time(bool revisit) const {
        const std::uint64_t pass_end = step_ + words_;
        const std::uint64_t step = running() ? next_visit(pass_end, revisit) : pass_end;
        return step == pass_end ? never : schedule_->time_of(step);
    }

    /// The caller took the next step through the decoder, and left the word in this state.
    void note_visit(bool uncorrectable, bool extended) {
        const std::uint64_t word = position_;
        // The caller has counted this step, so the tallies must not.
        if (touched_.contains(word)) note_change(word);
        move_on();
        unseen_.note_visit(word);
        if (uncorrectable) uncorrectable_.insert(word, step_);
        if (uncorrectable && extended) extended_.insert(word, step_);
    }

    /// The same, but the word will need the decoder again on the next pass.
    void note_inconclusive_visit() { move_on(); }
    /// Takes the steps that are due by `time`, if they are few and find nothing; false if any is
    /// left. Between two accesses of a busy platform, taking them beats the arithmetic.
    bool skip_few_steps(Tick time) {
        constexpr unsigned few = 4;
        if ((time - next_.time) / few >= schedule_->least_spacing()) return false;
        for (; next_.time <= time; ++skipped_words_) {
            if (touched_.contains(position_)) return false;
            book_next_step();
        }
        return true;
    }

    /// Since the last call.
    Skipped take_skipped() {
        return {std::exchange(skipped_words_, 0), uncorrectable_.take(step_),
                extended_.take(step_)};
    }

private:
    /// The first step, from the next one to `end`, that falls on one of these words.
    template <class Words>
    std::uint64_t next_step_on(const Words& words, std::uint64_t end) const {
        if (words.empty()) return end;
        const std::uint64_t pass_start = step_ - position_;
        if (const auto ahead = words.first_from(position_))
            return std::min(end, pass_start + *ahead);
        if (end <= pass_start + words_) return end;
        const auto behind = words.first_from(0);
        return behind ? std::min(end, pass_start + words_ + *behind) : end;
    }

    std::uint64_t next_visit(std::uint64_t end, bool revisit) const {
        end = next_step_on(unseen_, end);
        return revisit ? next_step_on(uncorrectable_, end) : end;
    }

    void book_steps_until(std::uint64_t end, bool last_one_matters) {
        while (step_ < end) {
            if (roomy_ && timeline_.ready_for_read(next_.time)) {
                // No step from here on delays the next, so only the last can delay a request.
                move_to(last_one_matters ? end - 1 : end);
                if (last_one_matters) book_next_step();
            } else if (const std::uint64_t stop = next_step_on(extended_, end); stop != step_) {
                timeline_.read_spaced(stop - step_, schedule_->time_of(stop - 1));
                move_to(stop);
            } else {
                book_next_step();
            }
        }
    }

    void book_next_step() {
        timeline_.read(next_.time, touched_.contains(position_) && extended_.contains(position_));
        move_on();
    }

    void move_to(std::uint64_t step) {
        const std::uint64_t ahead = step - step_;
        position_ = step >= step_ && ahead < words_ - position_ ? position_ + ahead : step % words_;
        step_ = step;
        next_ = running() ? schedule_->moment_of(step) : ScrubSchedule::Moment{};
    }

    void move_on() {
        position_ = position_ + 1 == words_ ? 0 : position_ + 1;
        ++step_;
        next_ = schedule_->next(next_);
    }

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
