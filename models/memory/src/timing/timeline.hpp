#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include "bank_visit.hpp"
#include "latency_causes.hpp"

namespace mbusim {

/// The bookings of all banks.
class Timeline {
public:
    /// What a request does to an idle bank, from time 0.
    struct Unhindered {
        Tick latency = 0;
        BankTimeline::Load load;
        TicksSpent spent;
    };

    Timeline(const Stages& stages, const Banks& banks, unsigned buffer_entries)
        : lone_(stages, buffer_entries),
          banks_(banks),
          is_plain_(banks.count == 1 && buffer_entries == 0),
          several_(banks.count > 1 ? banks.count : 0, lone_),
          idle_(banks.count, lone_),
          causes_(stages),
          visits_(banks.count) {
        if (banks.count > 1) lone_.block();
    }

    const Stages& stages() const { return lone_.stages(); }
    const Banks& banks() const { return banks_; }
    BankTimeline& bank(unsigned number) { return several_.empty() ? lone_ : several_[number]; }
    /// The only bank; if there are several, one that is never idle.
    BankTimeline& lone() { return lone_; }

    // A request: begin(); for each word start(), read() and write() as it needs, and finish(); then
    // answer(), and its write-backs.

    /// A `late` request arrives in the memory's past.
    void begin(bool write, Tick arrival, bool late) {
        if (!visited_.empty()) leave_banks();  // which a request that threw has not
        itinerary_.write = write;
        itinerary_.words.clear();
        arrival_ = arrival;
        late_ = late;
    }
    Tick start(std::uint64_t word) {
        if (itinerary_.words.empty()) first_word_ = word;
        itinerary_.words.push_back({word - first_word_});
        const unsigned number = banks_.bank_of(word);
        visit_ = &visit(number, !can_book(number), itinerary_.write, arrival_);
        return stage_end_ = visit_->start();
    }
    Tick read(Tick ready, Decoding decoding) {
        itinerary_.words.back().read = decoding;
        return stage_end_ = visit_->read(ready, decoding);
    }
    Tick write(Tick ready) {
        itinerary_.words.back().pause = ready - stage_end_;
        itinerary_.words.back().write = true;
        return stage_end_ = visit_->write(ready);
    }
    void finish(Tick done) {
        itinerary_.words.back().pause += done - stage_end_;
        visit_->finish(done);
    }
    Tick answer() { return answer(itinerary_, first_word_, arrival_); }
    void write_back(std::uint64_t word, Tick ready) {
        const unsigned number = banks_.bank_of(word);
        if (!can_book(number)) return;
        bank(number).write(ready);
        bank(number).backlog().unawaited = &TicksSpent::write_back;
    }

    /// Of the last request.
    const Itinerary& itinerary() const { return itinerary_; }

    /// The itinerary must keep to one bank.
    Unhindered unhindered(const Itinerary& itinerary) {
        const Passage passage = pass_idle_banks(itinerary, 0);
        return {passage.answer, idle_.front().load(), passage.own_share(passage.answer)};
    }

    /// Books a request that keeps to one bank, and counts only its wait. Returns its latency.
    [[gnu::always_inline]] Tick replay(const Itinerary& itinerary, Tick unhindered_latency,
                                       std::uint64_t first_word, Tick arrival) {
        const auto visit_to = [&](BankVisit visit) __attribute__((always_inline)) {
            for (const WordBooking& word : itinerary.words) visit.book(word);
            const Tick latency = visit.close() - arrival;
            causes_.add_wait(latency - unhindered_latency, visit.backlog_found(), arrival);
            return latency;
        };
        // Spelled out, the usual case is compiled without banks and buffers.
        if (is_plain_) return visit_to({lone_, /*may_buffer=*/false, arrival});
        return visit_to({bank(banks_.bank_of(first_word)), itinerary.write, arrival});
    }
    /// Books and counts any request. Returns its latency.
    Tick replay(const Itinerary& itinerary, std::uint64_t first_word, Tick arrival) {
        book(itinerary, first_word, arrival, /*in_idle_banks=*/false);
        return answer(itinerary, first_word, arrival) - arrival;
    }

    LatencyCauses& causes() { return causes_; }

    /// Whether `words` more words, of the slowest kind, are sure to end before time does.
    bool has_room_for(std::uint64_t words, Tick arrival) {
        const Stages& all = stages();
        const Tick slowest = all.read.latency + all.slowest_decode().latency + all.merge +
                             all.encode.latency + all.write.latency;
        for (unsigned number = 0; number < banks_.count; ++number) {
            arrival = std::max(arrival, bank(number).end());
        }
        return arrival + Uint128{words} * slowest < never;
    }

private:
    /// A request's way through its banks.
    struct Passage {
        TicksSpent own_share(Tick unhindered_latency) const {
            return {bare, unhindered_latency - merged, merged - bare};
        }

        Tick answer = 0;
        Tick bare = 0;    ///< its latency in idle banks with no codec and no merging
        Tick merged = 0;  ///< the same, with merging
        BankTimeline::Backlog backlog;
    };

    /// The past cannot be rebooked, so a late request finds an idle bank and leaves no trace.
    /// Another bank's clock may be ahead, though, and its own not.
    bool can_book(unsigned number) const {
        return !late_ || (!several_.empty() && several_[number].last_arrival() <= arrival_);
    }

    BankVisit& visit(unsigned number, bool in_idle_bank, bool write, Tick arrival) {
        std::optional<BankVisit>& visit = visits_[number];
        if (visit) return *visit;
        visited_.push_back(number);
        if (in_idle_bank) idle_[number].clear();
        BankTimeline& timeline = in_idle_bank ? idle_[number] : bank(number);
        met_backlog_ |= timeline.end() > arrival;
        return visit.emplace(timeline, write, arrival);
    }

    void book(const Itinerary& itinerary, std::uint64_t first_word, Tick arrival,
              bool in_idle_banks) {
        for (const WordBooking& word : itinerary.words) {
            visit(banks_.bank_of(first_word + word.word), in_idle_banks, itinerary.write, arrival)
                .book(word);
        }
    }

    Passage leave_banks(bool write = false) {
        Passage passage;
        for (const unsigned number : visited_) {
            BankVisit& visit = *visits_[number];  // NOLINT(bugprone-unchecked-optional-access)
            if (const Tick answer = visit.close(); answer > passage.answer) {
                passage.answer = answer;
                passage.backlog = visit.backlog_found();
            }
            const Tick bare = visit.bare_latency(write);
            passage.bare = std::max(passage.bare, bare);
            passage.merged = std::max(passage.merged, bare + visit.merging_latency(write));
            visits_[number].reset();
        }
        visited_.clear();
        met_backlog_ = false;
        return passage;
    }

    Passage pass_idle_banks(const Itinerary& itinerary, std::uint64_t first_word) {
        book(itinerary, first_word, 0, /*in_idle_banks=*/true);
        return leave_banks(itinerary.write);
    }

    Tick answer(const Itinerary& itinerary, std::uint64_t first_word, Tick arrival) {
        if (itinerary.words.empty()) return arrival;
        const bool met_backlog = met_backlog_;
        const Passage passage = leave_banks(itinerary.write);
        const Tick latency = passage.answer - arrival;
        const Tick own = met_backlog ? pass_idle_banks(itinerary, first_word).answer : latency;
        causes_.add_own_share(passage.own_share(own), 1);
        causes_.add_wait(latency - own, passage.backlog, arrival);
        return passage.answer;
    }

    BankTimeline lone_;  ///< a member, since the fast path has no time to follow a pointer
    Banks banks_;
    bool is_plain_;
    std::vector<BankTimeline> several_;
    std::vector<BankTimeline> idle_;  ///< stand-ins, cleared for each request that uses them
    LatencyCauses causes_;

    // The request that is being booked.
    Itinerary itinerary_;
    std::uint64_t first_word_ = 0;
    Tick arrival_ = 0;
    bool late_ = false;
    bool met_backlog_ = false;
    std::vector<std::optional<BankVisit>> visits_;  ///< by bank
    std::vector<unsigned> visited_;
    BankVisit* visit_ = nullptr;  ///< of its present word
    Tick stage_end_ = 0;          ///< of that word's last stage
};

}  // namespace mbusim
