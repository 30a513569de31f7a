#include "lazy_scrubber.hpp"

#include <utility>

namespace mbusim {

LazyScrubber::LazyScrubber(std::uint64_t words, const WordSet& touched, Timeline& timeline)
    : words_(words),
      touched_(touched),
      timeline_(timeline),
      unseen_(words, touched),
      uncorrectable_(words),
      extended_(words) {}

void LazyScrubber::set_period(std::optional<std::uint64_t> period_cycles, Tick now) {
    schedule_.reset();
    if (period_cycles) {
        schedule_.emplace(words_, *period_cycles, timeline_.stages().clock, now, step_);
        roomy_ = schedule_->least_spacing() >= timeline_.stages().decode_extended.busy;
    }
    move_to(step_);
}

void LazyScrubber::rewind() {
    schedule_.reset();
    move_to(0);
    take_skipped();
}

void LazyScrubber::move_to(std::uint64_t step) {
    const std::uint64_t ahead = step - step_;
    position_ = step >= step_ && ahead < words_ - position_ ? position_ + ahead : step % words_;
    step_ = step;
    next_ = running() ? schedule_->moment_of(step) : ScrubSchedule::Moment{};
}

void LazyScrubber::move_on() {
    position_ = position_ + 1 == words_ ? 0 : position_ + 1;
    ++step_;
    next_ = schedule_->next(next_);
}

void LazyScrubber::note_change(std::uint64_t word) {
    if (!unseen_.note_change(word)) return;
    uncorrectable_.erase(word, step_);
    extended_.erase(word, step_);
}

void LazyScrubber::note_visit(bool uncorrectable, bool extended) {
    const std::uint64_t word = position_;
    // The caller has counted this step, so the tallies must not.
    if (touched_.contains(word)) note_change(word);
    move_on();
    unseen_.note_visit(word);
    if (uncorrectable) uncorrectable_.insert(word, step_);
    if (uncorrectable && extended) extended_.insert(word, step_);
}

LazyScrubber::Skipped LazyScrubber::take_skipped() {
    return {std::exchange(skipped_words_, 0), uncorrectable_.take(step_), extended_.take(step_)};
}

/// The first step, from the next one to `end`, that falls on one of these words.
template <class Words>
std::uint64_t LazyScrubber::next_step_on(const Words& words, std::uint64_t end) const {
    if (words.empty()) return end;
    const std::uint64_t pass_start = step_ - position_;
    if (const auto ahead = words.first_from(position_)) return std::min(end, pass_start + *ahead);
    if (end <= pass_start + words_) return end;
    const auto behind = words.first_from(0);
    return behind ? std::min(end, pass_start + words_ + *behind) : end;
}

std::uint64_t LazyScrubber::next_visit(std::uint64_t end, bool revisit) const {
    end = next_step_on(unseen_, end);
    return revisit ? next_step_on(uncorrectable_, end) : end;
}

Tick LazyScrubber::next_visit_time(bool revisit) const {
    const std::uint64_t pass_end = step_ + words_;
    const std::uint64_t step = running() ? next_visit(pass_end, revisit) : pass_end;
    return step == pass_end ? never : schedule_->time_of(step);
}

bool LazyScrubber::skip_to_visit(std::uint64_t end, bool revisit) {
    const std::uint64_t stop = next_visit(end, revisit);
    skipped_words_ += stop - step_;
    book_steps_until(stop, /*last_one_matters=*/stop == end);
    return stop != end;
}

/// Between two accesses of a busy platform lie so few that taking them beats the arithmetic.
bool LazyScrubber::skip_few_steps(Tick time) {
    constexpr unsigned few = 4;
    if ((time - next_.time) / few >= schedule_->least_spacing()) return false;
    for (; next_.time <= time; ++skipped_words_) {
        if (touched_.contains(position_)) return false;
        book_next_step();
    }
    return true;
}

void LazyScrubber::book_next_step() {
    timeline_.read(next_.time, touched_.contains(position_) && extended_.contains(position_));
    move_on();
}

void LazyScrubber::book_steps_until(std::uint64_t end, bool last_one_matters) {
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

}  // namespace mbusim
