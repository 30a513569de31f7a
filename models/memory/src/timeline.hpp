#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include <mbusim/base/input_error.hpp>
#include <mbusim/faults/arrivals.hpp>
#include <mbusim/memory/memory_plan.hpp>

namespace mbusim {

struct Stage {
    Tick latency = 0;
    Tick busy = 0;  ///< until its resource takes the next word; less than the latency if pipelined
};

struct Stages {
    /// Throws InputError if a stage is so long that sums of ticks could overflow.
    Stages(const StageCycles& cycles, Tick period) : clock(period) {
        const auto stage = [this](unsigned latency, unsigned busy) {
            if (Uint128{latency} * clock > Tick{1} << 52) {
                throw InputError("memory.clock",
                                 "one access would use up too much of simulated time",
                                 "use a faster clock, fewer cycles or a coarser time resolution");
            }
            return Stage{latency * clock, busy * clock};
        };
        const auto codec_busy = [&](unsigned latency) {
            return cycles.pipelined ? std::min(latency, 1U) : latency;
        };
        read = stage(cycles.read, cycles.read);
        write = stage(cycles.write, cycles.write);
        encode = stage(cycles.encode, codec_busy(cycles.encode));
        decode = stage(cycles.decode, codec_busy(cycles.decode));
        decode_extended = stage(cycles.decode + cycles.second_pass,
                                codec_busy(cycles.decode) + cycles.second_pass);
    }

    Tick clock;
    Stage read;
    Stage write;
    Stage encode;
    Stage decode;
    Stage decode_extended;
};

/// The array's port, the encoder or the decoder. Nothing overtakes a booking.
struct Resource {
    /// When a stage ends that could start at `ready`. A stage of no cycles books nothing.
    Tick book(Tick ready, Stage stage) {
        if (stage.latency == 0) return ready;
        const Tick start = std::max(ready, free_at);
        free_at = start + stage.busy;
        return start + stage.latency;
    }

    Tick free_at = 0;
};

/// The bookings of one port and its codec. Each function returns when its word is done.
class Timeline {
public:
    /// How long each resource stays busy.
    struct Load {
        Tick array = 0;
        Tick encoder = 0;
        Tick decoder = 0;
        Tick end = 0;  ///< of the last word
    };

    struct Booking {
        bool write;
        Tick ready;
    };

    explicit Timeline(const Stages& stages) : stages_(stages) {}

    const Stages& stages() const { return stages_; }

    [[gnu::always_inline]] Tick read(Tick arrival, bool extended = false) {
        write_out();
        if (log_ != nullptr) note({false, arrival});
        return ends_at(decoder_.book(array_.book(arrival, stages_.read),
                                     extended ? stages_.decode_extended : stages_.decode));
    }

    [[gnu::always_inline]] Tick write(Tick ready) {
        write_out();
        if (log_ != nullptr) note({true, ready});
        return ends_at(array_.book(encoder_.book(ready, stages_.encode), stages_.write));
    }

    /// Books `count` reads without EXTEND at once. They must arrive no faster than an idle memory
    /// takes them, so that only the last one's arrival and the earlier backlog matter.
    void read_spaced(std::uint64_t count, Tick last_arrival) {
        write_out();
        const Tick read = stages_.read.busy;
        const Tick decode = stages_.decode.busy;
        const Tick first_read_end = array_.free_at + read;
        array_.free_at = std::max(array_.free_at + count * read, last_arrival + read);
        if (decode != 0) {
            decoder_.free_at = std::max(std::max(decoder_.free_at, first_read_end) + count * decode,
                                        array_.free_at + decode);
        }
        ends_at(std::max(array_.free_at, decoder_.free_at));
    }

    /// Gives the bookings that `act()` makes.
    template <class Act>
    std::vector<Booking> log_of(Act&& act) {
        std::vector<Booking> log;
        log_ = &log;
        act();
        log_ = nullptr;
        return log;
    }

    /// What has been booked, counted from time 0.
    Load load() {
        write_out();
        return {array_.free_at, encoder_.free_at, decoder_.free_at, end_};
    }

    bool idle_at(Tick time) const { return end_ <= time; }

    /// Books at once what another timeline booked from time 0. This one must be idle at `start`,
    /// and `load` must stay alive: it is written out only if no other repeat follows.
    void repeat(const Load& load, Tick start) {
        end_ = start + load.end;
        repeated_ = &load;
    }

    /// Whether a read that arrives then would wait for nothing.
    bool ready_for_read(Tick arrival) {
        write_out();
        return array_.free_at <= arrival && decoder_.free_at <= arrival + stages_.read.latency;
    }

    /// Whether `words` more words, of the slowest kind, are sure to end before time does.
    bool has_room_for(std::uint64_t words, Tick arrival) const {
        const Tick slowest = stages_.read.latency + stages_.decode_extended.latency +
                             stages_.encode.latency + stages_.write.latency;
        const Tick start = std::max(arrival, end_);
        return start + Uint128{words} * slowest < never;
    }

private:
    [[gnu::cold, gnu::noinline]] void note(Booking booking) { log_->push_back(booking); }

    void write_out() {
        if (repeated_ == nullptr) return;
        const Tick start = end_ - repeated_->end;
        array_.free_at = start + repeated_->array;
        encoder_.free_at = start + repeated_->encoder;
        decoder_.free_at = start + repeated_->decoder;
        repeated_ = nullptr;
    }

    Tick ends_at(Tick time) {
        end_ = std::max(end_, time);
        return time;
    }

    Stages stages_;
    Resource array_;
    Resource encoder_;
    Resource decoder_;
    Tick end_ = 0;                    ///< no resource is busy from here on
    const Load* repeated_ = nullptr;  ///< the last booking, which the resources do not show yet
    std::vector<Booking>* log_ = nullptr;
};

}  // namespace mbusim
