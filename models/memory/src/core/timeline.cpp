#include "timeline.hpp"

#include <mbusim/base/input_error.hpp>

namespace mbusim {

Stages::Stages(const StageCycles& cycles, Tick clock) {
    const auto stage = [clock](unsigned latency, unsigned busy) {
        if (Uint128{latency} * clock > Tick{1} << 52) {
            throw InputError("memory.clock", "one access would use up too much of simulated time",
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
    decode_extended =
        stage(cycles.decode + cycles.second_pass, codec_busy(cycles.decode) + cycles.second_pass);
}

bool Timeline::has_room_for(std::uint64_t words, Tick arrival) const {
    const Tick slowest = stages_.read.latency + stages_.decode_extended.latency +
                         stages_.encode.latency + stages_.write.latency;
    const Tick start = std::max(arrival, end_);
    return start + Uint128{words} * slowest < never;
}

}  // namespace mbusim
