#pragma once

#include <algorithm>
#include <cstdint>

#include <mbusim/memory/counters.hpp>

#include "stages.hpp"
#include "write_buffer.hpp"

namespace mbusim {

/// Latency by cause, in ticks.
using TicksSpent = MemoryCounters::CyclesSpent;
using Cause = std::uint64_t TicksSpent::*;

/// The bookings of one bank: its port, codec and write buffer. Each function that books returns
/// when its word is done.
class BankTimeline {
public:
    /// What a later request may have to wait for.
    struct Backlog {
        Tick answered = 0;                     ///< until then, an earlier request
        Cause unawaited = &TicksSpent::array;  ///< after that, the last work that nobody awaits
        // If that is the array's, it is a buffered write with so many of each.
        std::uint32_t reads = 0;
        std::uint32_t writes = 0;
    };

    /// All that has been booked, counted from time 0.
    struct Load {
        Tick array = 0;
        Tick encoder = 0;
        Tick decoder = 0;
        Tick buffer = 0;
        Tick end = 0;  ///< of the last word
        Backlog backlog;
    };

    BankTimeline(const Stages& stages, unsigned buffer_entries)
        : stages_(stages), buffer_(buffer_entries, stages.clock) {}

    const Stages& stages() const { return stages_; }
    /// No resource is busy, and no entry held, from here on.
    Tick end() const { return end_; }
    /// When the last request or scrub step came. A repeat does not count.
    Tick last_arrival() const { return last_arrival_; }

    /// Comes before the bookings of a request or a scrub step.
    [[gnu::always_inline]] void open(Tick arrival) {
        write_out();
        last_arrival_ = arrival;
    }
    Backlog& backlog() { return backlog_; }
    WriteBuffer& buffer() { return buffer_; }
    /// Ends a buffered write, which keeps its entry until then. Returns when it is answered.
    Tick hold_entry(Tick until) {
        buffer_.hold(ends_at(until));
        return ends_at(buffer_.answer());
    }

    [[gnu::always_inline]] Tick read(Tick ready, Decoding decoding) {
        return ends_at(decoder_.book(array_.book(ready, stages_.read), stages_.decode(decoding)));
    }
    [[gnu::always_inline]] Tick write(Tick ready) {
        return ends_at(array_.book(encoder_.book(ready, stages_.encode), stages_.write));
    }

    [[gnu::always_inline]] Tick scrub(Tick time, Decoding decoding) {
        open(time);
        backlog_.unawaited = &TicksSpent::scrubber;
        return read(time, decoding);
    }

    /// Books `count` scrub steps on clean words at once. They must come no faster than an idle bank
    /// takes them, so that only the last one's time and the earlier backlog matter.
    void scrub_spaced(std::uint64_t count, Tick last_time) {
        open(last_time);
        backlog_.unawaited = &TicksSpent::scrubber;
        const Tick read = stages_.read.busy;
        const Stage decode = stages_.decode(Decoding::clean);
        const Tick first_read_end = array_.free_at + read;
        array_.free_at = ends_at(std::max(array_.free_at + count * read, last_time + read));
        if (decode.busy == 0) return;
        decoder_.free_at =
            ends_at(std::max(std::max(decoder_.free_at, first_read_end) + count * decode.busy,
                             array_.free_at + decode.busy));
    }

    /// Whether a read that arrives then would wait for nothing.
    bool ready_for_read(Tick arrival) {
        write_out();
        return array_.free_at <= arrival && decoder_.free_at <= arrival + stages_.read.latency;
    }

    Load load() {
        write_out();
        return {array_.free_at, encoder_.free_at, decoder_.free_at, buffer_.last_held(),
                end_,           backlog_};
    }

    /// Books at once what another timeline booked from time 0. This one must be idle at `start`,
    /// and `load` must stay alive: it is written out only if no other repeat follows.
    void repeat(const Load& load, Tick start) {
        end_ = start + load.end;
        repeated_ = &load;
    }

    /// Forgets all bookings.
    void clear() {
        static constexpr Load nothing{0, 0, 0, 0, 0, {0, &TicksSpent::array}};
        repeat(nothing, 0);
    }
    /// Makes it busy for ever.
    void block() { end_ = never; }

private:
    [[gnu::always_inline]] void write_out() {
        if (repeated_ == nullptr) return;
        const Tick start = end_ - repeated_->end;
        array_.free_at = start + repeated_->array;
        encoder_.free_at = start + repeated_->encoder;
        decoder_.free_at = start + repeated_->decoder;
        if (buffer_.exists()) buffer_.reset(start + repeated_->buffer);
        backlog_ = repeated_->backlog;
        backlog_.answered += start;
        repeated_ = nullptr;
    }

    Tick ends_at(Tick time) {
        end_ = std::max(end_, time);
        return time;
    }

    Tick end_ = 0;
    const Load* repeated_ = nullptr;  ///< the last booking, which the resources do not show yet
    Stages stages_;
    Resource array_;
    Resource encoder_;
    Resource decoder_;
    WriteBuffer buffer_;
    Backlog backlog_;
    Tick last_arrival_ = 0;
};

}  // namespace mbusim
