#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include "bank_timeline.hpp"

namespace mbusim {

/// What one word of a request books: a read, a pause and a write, each if it has one.
struct WordBooking {
    std::uint64_t word = 0;  ///< counted from the request's first
    std::optional<Decoding> read;
    Tick pause = 0;
    bool write = false;
};

/// What a request books, wherever and whenever it arrives.
struct Itinerary {
    bool write = false;
    std::vector<WordBooking> words;
};

/// The words of one request in one bank.
class BankVisit {
public:
    [[gnu::always_inline]] BankVisit(BankTimeline& bank, bool may_buffer, Tick arrival)
        : bank_(&bank), arrival_(arrival), buffered_(may_buffer && bank.buffer().exists()) {
        bank.open(arrival);
        found_ = bank.backlog();
    }

    /// When the next word may begin.
    Tick start() { return buffered_ ? bank_->buffer().admit(arrival_) : arrival_; }
    Tick read(Tick ready, Decoding decoding) {
        ++reads_;
        return bank_->read(ready, decoding);
    }
    Tick write(Tick ready) {
        ++writes_;
        return bank_->write(ready);
    }
    void finish(Tick done) { done_ = std::max(done_, done); }

    /// All four steps for one word.
    [[gnu::always_inline]] void book(const WordBooking& word) {
        Tick time = start();
        if (word.read) time = read(time, *word.read) + word.pause;
        finish(word.write ? write(time) : time);
    }

    /// Returns when the bank answers.
    [[gnu::always_inline]] Tick close() {
        BankTimeline::Backlog& backlog = bank_->backlog();
        Tick answer = done_;
        if (buffered_) {
            answer = bank_->hold_entry(done_);
            backlog = {backlog.answered, &TicksSpent::array, reads_, writes_};
        }
        backlog.answered = std::max(backlog.answered, answer);
        return answer;
    }

    const BankTimeline::Backlog& backlog_found() const { return found_; }

    /// What its words would take in an idle bank with no codec, and with no reading to merge.
    Tick bare_latency(bool write) const {
        if (buffered_) return writes_ * stages().clock;
        return write ? writes_ * stages().write.latency : reads_ * stages().read.latency;
    }
    /// What that reading and merging add.
    Tick merging_latency(bool write) const {
        if (buffered_ || !write) return 0;
        return reads_ * stages().read.latency + std::min(reads_, writes_) * stages().merge;
    }

private:
    const Stages& stages() const { return bank_->stages(); }

    BankTimeline* bank_;
    Tick arrival_;
    bool buffered_;
    BankTimeline::Backlog found_;
    Tick done_ = 0;
    std::uint32_t reads_ = 0;
    std::uint32_t writes_ = 0;
};

}  // namespace mbusim
