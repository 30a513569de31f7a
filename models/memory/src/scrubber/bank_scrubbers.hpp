#pragma once

#include <algorithm>
#include <deque>
#include <optional>
#include <vector>

#include "lazy_scrubber.hpp"
#include "timing/timeline.hpp"

namespace mbusim {

/// The scrubbers of all banks, with one period. Their visits come in time order, and on a tie in
/// the order of the banks.
class BankScrubbers {
public:
    /// A step that needs the decoder.
    struct Visit {
        LazyScrubber* scrubber = nullptr;
        std::uint64_t word = 0;
        Tick time = never;
    };

    /// `mending` makes them idle scrubbers, and gets the memory's own word numbers.
    BankScrubbers(const MemoryPlan& plan, const WordSet& touched, Timeline& timeline,
                  const LazyScrubber::Mending& mending)
        : banks_(plan.banks), words_(plan.words_per_bank()), touched_(touched) {
        scrubbers_.reserve(banks_.count);
        for (unsigned bank = 0; bank < banks_.count; ++bank) {
            const auto mending_in_bank = [=, banks = banks_](std::uint64_t place) {
                return mending(banks.word_at(bank, place));
            };
            scrubbers_.emplace_back(words_, banks_.count == 1 ? touched : touched_in(bank),
                                    timeline.bank(bank),
                                    mending ? LazyScrubber::Mending(mending_in_bank) : nullptr);
        }
    }

    /// They all run or stop together, and are of one kind.
    const LazyScrubber& any() const { return scrubbers_.front(); }

    void set_period(std::optional<std::uint64_t> period_cycles, Tick now) {
        for (LazyScrubber& scrubber : scrubbers_) scrubber.set_period(period_cycles, now);
        update_next_time();
    }
    void rewind() {
        for (LazyScrubber& scrubber : scrubbers_) scrubber.rewind();
    }

    /// No step is taken before this.
    Tick next_time() const { return next_time_; }

    void note_change(std::uint64_t word, Tick now) {
        const unsigned bank = banks_.bank_of(word);
        const std::uint64_t place = banks_.place_of(word);
        if (banks_.count > 1) {
            WordSet& touched = touched_by_bank_[bank];
            touched_.contains(word) ? touched.insert(place) : touched.erase(place);
        }
        LazyScrubber& scrubber = scrubbers_[bank];
        scrubber.note_change(place, now);
        if (scrubber.is_idle() && place == scrubber.position())
            next_time_ = std::min(next_time_, now);
    }

    /// Takes the steps up to `time` if they are few and find nothing; false if any is left.
    [[gnu::always_inline]] bool skip_few_steps(Tick time) {
        if (banks_.count == 1) {
            if (!scrubbers_.front().skip_few_steps(time)) return false;
            next_time_ = scrubbers_.front().due_time();
            return true;
        }
        Tick next = never;
        for (LazyScrubber& scrubber : scrubbers_) {
            if (!scrubber.skip_few_steps(time)) return false;
            next = std::min(next, scrubber.due_time());
        }
        next_time_ = next;
        return true;
    }

    /// Takes the steps up to `time` that need no decoder, and gives the first that does, if any.
    Visit skip_to_visit(Tick time, bool revisit) {
        Visit first;
        for (unsigned bank = 0; bank < banks_.count; ++bank) {
            LazyScrubber& scrubber = scrubbers_[bank];
            if (!scrubber.skip_to_visit(time, revisit)) continue;
            if (const Tick at = scrubber.next_time(); at < first.time) {
                first = {&scrubber, banks_.word_at(bank, scrubber.position()), at};
            }
        }
        if (first.scrubber == nullptr) update_next_time();
        return first;
    }

    /// No visit comes before this.
    Tick next_visit_time(bool revisit) const {
        Tick time = never;
        for (const LazyScrubber& scrubber : scrubbers_) {
            time = std::min(time, scrubber.next_visit_time(revisit));
        }
        return time;
    }

    LazyScrubber::Skipped take_skipped() {
        LazyScrubber::Skipped all;
        for (LazyScrubber& scrubber : scrubbers_) {
            const auto [words, uncorrectable, extended] = scrubber.take_skipped();
            all = {all.words + words, all.uncorrectable + uncorrectable, all.extended + extended};
        }
        return all;
    }

    // Of the bank that is furthest behind.
    std::uint64_t passes() const { return scrubbers_[slowest()].steps() / words_; }
    std::uint64_t position() const {
        const unsigned bank = slowest();
        return banks_.word_at(bank, scrubbers_[bank].position());
    }

    std::optional<double> achieved_period_cycles(Tick now) const {
        std::optional<double> longest;
        for (const LazyScrubber& scrubber : scrubbers_) {
            if (scrubber.running())
                longest = std::max(longest, scrubber.achieved_period_cycles(now));
        }
        return longest;
    }

private:
    const WordSet& touched_in(unsigned bank) {
        WordSet& own = touched_by_bank_.emplace_back(words_, /*full=*/false);
        for (std::uint64_t place = 0; !touched_.empty() && place < words_; ++place) {
            if (touched_.contains(banks_.word_at(bank, place))) own.insert(place);
        }
        return own;
    }

    unsigned slowest() const {
        const auto behind = [](const auto& one, const auto& other) {
            return one.steps() < other.steps();
        };
        return static_cast<unsigned>(
            std::min_element(scrubbers_.begin(), scrubbers_.end(), behind) - scrubbers_.begin());
    }

    void update_next_time() {
        next_time_ = never;
        for (const LazyScrubber& scrubber : scrubbers_) {
            next_time_ = std::min(next_time_, scrubber.next_time());
        }
    }

    Banks banks_;
    std::uint64_t words_;  ///< of a bank
    const WordSet& touched_;
    std::deque<WordSet> touched_by_bank_;  ///< empty if there is one bank
    std::vector<LazyScrubber> scrubbers_;
    Tick next_time_ = never;
};

}  // namespace mbusim
