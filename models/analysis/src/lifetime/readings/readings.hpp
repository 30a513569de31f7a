#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "../../outcome_classifier.hpp"
#include "timetable.hpp"

namespace mbusim::lifetime {

struct Flip {
    Moment time = 0;
    unsigned cell = 0;
};

/// A reading that is flagged or wrong, or a write that is refused.
struct Failure {
    Moment time = 0;
    Outcome outcome = Outcome::uncorrectable;
    std::uint64_t codeword = 0;
};

/// Follows the codewords of one bank through their real readings. Each thread needs its own.
class Readings {
public:
    /// A codeword and a time at which a strike on it can matter.
    struct Anchor {
        std::uint64_t codeword = 0;
        Moment time = 0;
        Span wait;  ///< up to the codeword's next use by the workload
        Moment cleaned = 0;
    };

    explicit Readings(const Timetable& timetable)
        : timetable_(timetable),
          problem_(timetable.problem()),
          history_(problem_.workload.get()),
          screen_(problem_.format),
          decoder_(history_ != nullptr ? history_->setup().format : problem_.format) {
        if (history_ != nullptr) events_ = history_->reader();
    }

    /// Says which flips are sure to do no harm, over the data of the present trial.
    analysis::OutcomeClassifier& screen() { return screen_; }

    /// Begins a trial, over fresh data, evenly among the Timetable's exposure of a band. Gives
    /// nothing if the time fell outside `span`.
    std::optional<Anchor> draw(std::size_t band, Span span, Random& random) {
        Random same_data = random;
        decoder_.refill(same_data);
        screen_.refill(random);
        if (history_ == nullptr) {
            return Anchor{random.below(problem_.geometry.codewords()), span.draw(random),
                          timetable_.calendar().mission(), 0};
        }
        const AccessHistory::Event event = history_->draw(band, events_, random);
        const Moment wait = timetable_.moments_in_cycles(event.wait);
        const Moment until_use = Span{1, wait + 1}.draw(random);
        const AccessHistory::Zone& zone = *history_->track_of(event.codeword).zone;
        const Moment in_history = event.cycle * timetable_.cycle() - until_use;

        Moment time = timetable_.drawn_from(span).draw(random);
        if (timetable_.is_periodic()) {
            const Moment pass = period_of(zone);
            time += (in_history + pass) % pass - time % pass;
            if (!span.holds(time)) return std::nullopt;
        }
        const unsigned per_word = problem_.format.codewords_per_word();
        const std::uint64_t slot = random.below(zone.slots);
        anchored_ = {&zone, slot, in_history - time};
        shift_seed_ = random();

        const std::uint64_t word = event.codeword / per_word + slot * zone.slot_words;
        bank_ = problem_.banks.bank_of(word);
        const Moment use = time + until_use;
        return Anchor{problem_.banks.place_of(word) * per_word + event.codeword % per_word,
                      time,
                      {use - wait, use},
                      use - timetable_.moments_in_cycles(event.window)};
    }

    /// Whether one response answers for all the codewords that are read at a time.
    bool reads_words_together() const { return history_ != nullptr; }

    /// In the whole memory.
    std::uint64_t word_of(std::uint64_t codeword) const {
        return problem_.banks.word_at(bank_, codeword / problem_.format.codewords_per_word());
    }

    /// Whether draw() could have given this codeword and time.
    bool is_live(std::uint64_t codeword, Moment time) {
        if (history_ == nullptr) return true;
        const std::optional<Cursor> next = next_use(codeword, time);
        return next && next->event.live;
    }

    /// The first failure that comes of these flips, which are in order of time.
    std::optional<Failure> follow(std::uint64_t codeword, const std::vector<Flip>& flips) {
        if (screen_.is_sure_of(flips.size())) return std::nullopt;
        cells_.clear();
        lost_ = {};
        for (auto flip = flips.begin(); flip != flips.end();) {
            const Moment now = flip->time;
            for (; flip != flips.end() && flip->time == now; ++flip) cells_.push_back(flip->cell);
            const Moment until =
                flip != flips.end() ? flip->time : timetable_.calendar().mission().end;
            if (const auto failure = history_ != nullptr ? work(codeword, {now, until})
                                                         : rest(codeword, {now, until})) {
                return failure;
            }
        }
        return std::nullopt;
    }

private:
    /// An event of one codeword, in one of the passes.
    struct Cursor {
        std::uint64_t index = 0;
        Moment pass_start = 0;
        Moment period = 0;
        AccessHistory::Event event{};
    };

    /// In an idle memory, the scrubber's visits and the mission's end are the readings.
    std::optional<Failure> rest(std::uint64_t codeword, Span span) {
        const Moment reading = timetable_.between_scrubs(codeword, span.begin).end;
        if (reading > span.end) return std::nullopt;
        const Outcome outcome = screen_.classify(codeword, cells_);
        cells_.clear();
        if (!is_failure(outcome)) return std::nullopt;
        return Failure{reading, outcome, codeword};
    }

    /// Takes the codeword through its uses in a span that has no strike.
    std::optional<Failure> work(std::uint64_t codeword, Span span) {
        if (!lost_.any() && !is_failure(screen_.classify(codeword, cells_))) {
            if (span.end != timetable_.calendar().mission().end &&
                last_cleaning(codeword, span.end) > span.begin) {
                cells_.clear();
            }
            return std::nullopt;
        }
        std::optional<Cursor> next = next_use(codeword, span.begin);
        if (!next) return std::nullopt;
        decode(codeword);
        Moment changed = span.begin;
        Moment scrub = timetable_.between_scrubs(codeword, span.begin).end;
        while (!cells_.empty() || lost_.any()) {
            // What a whole pass has left as it was, only the scrubber can change.
            const bool steady = time_of(*next) - changed > next->period;
            const bool scrubs = steady || scrub <= time_of(*next);
            const Moment now = scrubs ? scrub : time_of(*next);
            if (now > span.end || now >= timetable_.calendar().mission().end) break;

            const Effect effect = apply(codeword, scrubs ? nullptr : &next->event);
            if (is_failure(effect.outcome)) return Failure{now, effect.outcome, codeword};
            if (effect.changed) changed = now;
            // A visit makes the codeword whole or leaves it, and so would any later one.
            if (scrubs) scrub = timetable_.calendar().mission().end;
            if (!scrubs) {
                advance(*next);
            } else if (steady) {
                next = next_use(codeword, now);
            }
        }
        return std::nullopt;
    }

    struct Effect {
        Outcome outcome = Outcome::clean;
        bool changed = false;
    };

    /// Of an event, or without one of a scrub step.
    Effect apply(std::uint64_t codeword, const AccessHistory::Event* event) {
        const Use use = event != nullptr ? event->use() : Use::scrub;
        const Reaction reaction = use == Use::overwrite || found_.decoded.status == Status::clean
                                      ? Reaction{}
                                      : history_->setup().react(use, address_order(codeword),
                                                                found_.cells, found_.decoded);
        if (reaction.fails) return {Outcome::uncorrectable};
        const Bits wrong = lost_ ^ found_.wrong_data;
        const Bits wrong_in_use =
            event != nullptr ? wrong.truncated(event->end_bit) ^ wrong.truncated(event->first_bit)
                             : Bits{};
        if (use == Use::read && wrong_in_use.any()) return {Outcome::silent};

        const bool writes = use == Use::overwrite || use == Use::merge;
        if (!writes && !reaction.writes_back) return {};
        const bool changed = !cells_.empty() || wrong_in_use.any();
        lost_ = writes ? wrong ^ wrong_in_use : wrong;
        cells_.clear();
        found_.decoded.status = Status::clean;
        found_.wrong_data = {};
        return {Outcome::clean, changed};
    }

    void decode(std::uint64_t codeword) { found_ = decoder_.decode(codeword, cells_); }

    Moment last_cleaning(std::uint64_t codeword, Moment time) {
        const std::optional<Cursor> next = next_use(codeword, time);
        if (!next) return time;  // it can never fail
        return std::max(time_of(*next) - timetable_.moments_in_cycles(next->event.window),
                        timetable_.between_scrubs(codeword, time).begin);
    }

    std::uint64_t address_order(std::uint64_t codeword) const {
        const unsigned per_word = problem_.format.codewords_per_word();
        return word_of(codeword) * per_word + codeword % per_word;
    }

    Moment period_of(const AccessHistory::Zone& zone) const {
        return timetable_.cycle() * history_->setup().pass_cycles * zone.slots;
    }
    Moment time_of(const Cursor& cursor) const {
        return cursor.pass_start + cursor.event.cycle * timetable_.cycle();
    }

    /// Random accesses never repeat, so in each trial each slot is somewhere else in its history.
    Moment shift_of(const AccessHistory::Track& track) const {
        if (timetable_.is_periodic()) return 0;
        if (track.zone == anchored_.zone && track.slot == anchored_.slot) return anchored_.shift;
        Random random(shift_seed_, Stream::lifetime,
                      track.zone->first_word + track.slot * track.zone->slot_words);
        return Span{0, period_of(*track.zone)}.draw(random);
    }

    std::optional<Cursor> next_use(std::uint64_t codeword, Moment time) {
        const AccessHistory::Track track = history_->track_of(address_order(codeword));
        if (track.zone == nullptr) return std::nullopt;
        const Moment period = period_of(*track.zone);
        const Moment phase = ((time + shift_of(track)) % period + period) % period;
        const auto cycle = static_cast<std::uint64_t>(phase / timetable_.cycle()) + 1;
        if (const auto index = history_->find(track.codeword, cycle, events_)) {
            return Cursor{*index, time - phase, period, events_[*index]};
        }
        const auto first = history_->find(track.codeword, 0, events_);
        if (!first) return std::nullopt;
        return Cursor{*first, time - phase + period, period, events_[*first]};
    }

    void advance(Cursor& cursor) {
        const std::uint64_t codeword = cursor.event.codeword;
        if (++cursor.index == history_->size() || events_[cursor.index].codeword != codeword) {
            cursor.index = history_->find(codeword, 0, events_).value_or(0);
            cursor.pass_start += cursor.period;
        }
        cursor.event = events_[cursor.index];
    }

    const Timetable& timetable_;
    const LifetimeProblem& problem_;
    const AccessHistory* history_;
    AccessHistory::Reader events_;
    analysis::OutcomeClassifier screen_;
    analysis::OutcomeClassifier decoder_;

    // Of the trial.
    unsigned bank_ = 0;
    struct {
        const AccessHistory::Zone* zone = nullptr;
        std::uint64_t slot = 0;
        Moment shift = 0;
    } anchored_;
    std::uint64_t shift_seed_ = 0;

    // Of the codeword that is being followed.
    std::vector<unsigned> cells_;  ///< flipped since it was last encoded
    Bits lost_;                    ///< data bits that were wrong by then
    analysis::Damage found_;
};

}  // namespace mbusim::lifetime
