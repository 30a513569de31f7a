#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include <mbusim/base/input_error.hpp>
#include <mbusim/faults/arrivals.hpp>
#include <mbusim/memory/memory_plan.hpp>

namespace mbusim {

struct Stage {
    bool operator!=(const Stage& other) const {
        return latency != other.latency || busy != other.busy;
    }

    Tick latency = 0;
    Tick busy = 0;  ///< until its resource takes the next word; less than the latency if pipelined
};

/// How much of the decoder a word needs.
enum class Decoding : std::uint8_t { clean, error, extended };

inline Decoding decoding_of(Status status, bool extended) {
    if (extended) return Decoding::extended;
    return status == Status::clean ? Decoding::clean : Decoding::error;
}

struct Stages {
    /// Throws InputError if a stage is so long that sums of ticks could overflow.
    Stages(const StageCycles& cycles, Tick period) : clock(period) {
        // `unpipelined` cycles hold even a pipelined circuit.
        const auto stage = [&](unsigned latency, unsigned unpipelined) {
            if (Uint128{latency + unpipelined} * clock > Tick{1} << 52) {
                throw InputError("memory.clock",
                                 "one access would use up too much of simulated time",
                                 "use a faster clock, fewer cycles or a coarser time resolution");
            }
            const unsigned busy = cycles.pipelined ? std::min(latency, 1U) : latency;
            return Stage{(latency + unpipelined) * clock, (busy + unpipelined) * clock};
        };
        read = stage(0, cycles.read);
        write = stage(0, cycles.write);
        encode = stage(cycles.encode, 0);
        merge = stage(0, cycles.merge).latency;
        decodes = {stage(cycles.check.value_or(cycles.decode), 0),
                   stage(cycles.decode, cycles.retry),
                   stage(cycles.decode, cycles.retry + cycles.second_pass)};
    }

    Stage decode(Decoding decoding) const { return decodes[static_cast<std::size_t>(decoding)]; }
    Stage slowest_decode() const {
        const Stage clean = decode(Decoding::clean);
        const Stage extended = decode(Decoding::extended);
        return {std::max(clean.latency, extended.latency), std::max(clean.busy, extended.busy)};
    }

    Tick clock;
    Stage read;
    Stage write;
    Stage encode;
    Tick merge = 0;
    std::array<Stage, 3> decodes;
};

/// A bank's port, encoder or decoder. Nothing overtakes a booking.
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

}  // namespace mbusim
