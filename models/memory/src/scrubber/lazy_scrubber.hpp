#pragma once

#include <functional>
#include <optional>
#include <utility>

#include "schedule.hpp"
#include "timing/bank_timeline.hpp"
#include "visited_words.hpp"

namespace mbusim {

/// One bank's scrubber, whose cost follows the strikes, not the time.
///
/// A visit leaves a word either a valid codeword or uncorrectable, and it stays so until a strike
/// or a write changes it. So only the first visit after a change needs the decoder. All other steps
/// are counted and booked by arithmetic, with the same result as taking them one by one.
///
/// An idle scrubber books nothing. It takes a step once that is due and the bank has been free, of
/// requests and of earlier steps, for as long as the step lasts.
class LazyScrubber {
public:
    /// Steps that were taken by arithmetic.
    struct Skipped {
        std::uint64_t words = 0;
        std::uint64_t uncorrectable = 0;
        std::uint64_t extended = 0;
    };

    /// How a touched word would be decoded, if that led to a write-back.
    using Mending = std::function<std::optional<Decoding>(std::uint64_t word)>;

    /// Words are counted within the bank. With `mending`, it is an idle scrubber.
    LazyScrubber(std::uint64_t words, const WordSet& touched, BankTimeline& timeline,
                 Mending mending)
        : words_(words),
          touched_(touched),
          timeline_(timeline),
          mending_(std::move(mending)),
          plain_step_(std::max(stages().read.busy, stages().decode(Decoding::clean).busy)),
          errors_are_slow_(stages().decode(Decoding::error) != stages().decode(Decoding::clean)),
          unseen_(words, touched),
          uncorrectable_(words),
          extended_(words) {}

    /// Goes on from its position with this period, counted from `now`; no period stops it.
    void set_period(std::optional<std::uint64_t> period_cycles, Tick now) {
        schedule_.reset();
        if (period_cycles) {
            schedule_.emplace(words_, *period_cycles, stages().clock, now, step_);
            roomy_ = schedule_->least_spacing() >= stages().slowest_decode().busy;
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
    bool is_idle() const { return mending_ != nullptr; }
    /// How long an idle scrubber's step lasts if it writes nothing back.
    Tick plain_step() const { return plain_step_; }
    std::uint64_t steps() const { return step_; }
    /// The word of the next step.
    std::uint64_t position() const { return position_; }
    Tick due_time() const { return next_.time; }
    /// When that step is taken, unless a request or a strike comes first.
    Tick next_time() const { return is_idle() && running() ? next_idle_time() : next_.time; }

    /// The mean period up to `now`, in cycles, were the next step taken then. Nothing if no step of
    /// an idle scrubber has come due. It must be running.
    std::optional<double> achieved_period_cycles(Tick now) const {
        if (is_idle() && schedule_->first_step_after(now) == schedule_->first_step()) return {};
        return schedule_->period_cycles_if_taken(step_, now);
    }

    /// The cells of this word are no longer as the scrubber last saw them.
    void note_change(std::uint64_t word, Tick now) {
        if (word == position_) changed_at_ = now;
        forget(word);
    }

    /// Takes the steps up to `time`, but stops at one that needs the decoder, and then returns
    /// true. With `revisit`, a word that is known to be uncorrectable needs it too.
    bool skip_to_visit(Tick time, bool revisit) {
        const Tick next = next_time();
        if (next > time) return false;
        std::uint64_t end = schedule_->first_step_after(time);
        if (is_idle()) end = std::min(end, step_ + 1 + (time - next) / plain_step_);
        const std::uint64_t stop = next_visit(end, revisit);
        skipped_words_ += stop - step_;
        if (!is_idle()) {
            book_steps_until(stop, /*last_one_matters=*/stop == end);
        } else if (stop != step_) {
            last_step_at_ = idle_time_of(stop - 1, next);
            move_to(stop);
        }
        return stop != end && next_time() <= time;
    }

    /// The time of that step, or for an idle scrubber the earliest that it could have.
    Tick next_visit_time(bool revisit) const {
        const std::uint64_t pass_end = step_ + words_;
        const std::uint64_t step = running() ? next_visit(pass_end, revisit) : pass_end;
        if (step == pass_end) return never;
        return is_idle() ? idle_time_of(step, next_time()) : schedule_->time_of(step);
    }

    /// The caller took the next step through the decoder at `time`, and left the word in this
    /// state.
    void note_visit(Tick time, bool uncorrectable, bool extended) {
        const std::uint64_t word = position_;
        // The caller has counted this step, so the tallies must not.
        if (touched_.contains(word)) forget(word);
        note_inconclusive_visit(time);
        unseen_.note_visit(word);
        if (uncorrectable) uncorrectable_.insert(word, step_);
        if (uncorrectable && extended) extended_.insert(word, step_);
    }

    /// The same, but the word will need the decoder again on the next pass.
    void note_inconclusive_visit(Tick time) {
        last_step_at_ = time;
        move_on();
    }

    /// Takes the steps that are due by `time`, if they are few and find nothing; false if any is
    /// left. Between two accesses of a busy platform, taking them beats the arithmetic.
    bool skip_few_steps(Tick time) {
        constexpr unsigned few = 4;
        if (next_.time > time) return true;
        if (is_idle() || (time - next_.time) / few >= schedule_->least_spacing()) return false;
        for (; next_.time <= time; ++skipped_words_) {
            if (touched_.contains(position_)) return false;
            timeline_.scrub(next_.time, Decoding::clean);
            move_on();
        }
        return true;
    }

    /// Since the last call.
    Skipped take_skipped() {
        return {std::exchange(skipped_words_, 0), uncorrectable_.take(step_),
                extended_.take(step_)};
    }

private:
    const Stages& stages() const { return timeline_.stages(); }

    static Tick after(Tick time, Uint128 ticks) {
        return static_cast<Tick>(std::min<Uint128>(time + ticks, never));
    }

    Tick next_idle_time() const {
        Tick length = plain_step_;
        if (const auto decoding =
                touched_.contains(position_) ? mending_(position_) : std::nullopt) {
            length = std::max(length, stages().read.latency + stages().decode(*decoding).latency +
                                          stages().encode.latency + stages().write.latency);
        }
        return std::max(
            {next_.time, changed_at_, after(std::max(timeline_.end(), last_step_at_), length)});
    }

    /// If the next step is taken at `next`, and plain ones follow it.
    Tick idle_time_of(std::uint64_t step, Tick next) const {
        return std::max(schedule_->time_of(step), after(next, Uint128{step - step_} * plain_step_));
    }

    void forget(std::uint64_t word) {
        if (!unseen_.note_change(word)) return;
        uncorrectable_.erase(word, step_);
        extended_.erase(word, step_);
    }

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
        const VisitTally& slow_words = errors_are_slow_ ? uncorrectable_ : extended_;
        while (step_ < end) {
            if (roomy_ && timeline_.ready_for_read(next_.time)) {
                // No step from here on delays the next, so only the last can delay a request.
                move_to(last_one_matters ? end - 1 : end);
                if (last_one_matters) book_next_step();
            } else if (const std::uint64_t stop = next_step_on(slow_words, end); stop != step_) {
                timeline_.scrub_spaced(stop - step_, schedule_->time_of(stop - 1));
                move_to(stop);
            } else {
                book_next_step();
            }
        }
    }

    void book_next_step() {
        const bool broken = touched_.contains(position_) && uncorrectable_.contains(position_);
        timeline_.scrub(next_.time, decoding_of(broken ? Status::uncorrectable : Status::clean,
                                                broken && extended_.contains(position_)));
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
    BankTimeline& timeline_;
    Mending mending_;
    Tick plain_step_;
    bool errors_are_slow_;

    std::optional<ScrubSchedule> schedule_;
    bool roomy_ = false;  ///< even a second pass ends before it would delay the next step
    std::uint64_t step_ = 0;
    std::uint64_t position_ = 0;
    ScrubSchedule::Moment next_;
    std::uint64_t skipped_words_ = 0;
    Tick last_step_at_ = 0;
    Tick changed_at_ = 0;  ///< the next word's cells, which may have shortened its step

    UnseenWords unseen_;
    VisitTally uncorrectable_;  ///< at the last visit
    VisitTally extended_;       ///< those of them that set EXTEND
};

}  // namespace mbusim
