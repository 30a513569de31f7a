#pragma once

#include <algorithm>
#include <cstdint>

#include <mbusim/memory/counters.hpp>

#include "bank_timeline.hpp"

namespace mbusim {

/// The latencies of all requests, by cause. A request's own share is what it would take in idle
/// banks. The rest is a wait for the backlog of the bank that answers last.
class LatencyCauses {
public:
    explicit LatencyCauses(const Stages& stages) : stages_(stages) {}

    void add_own_share(const TicksSpent& share, std::uint64_t requests) {
        spent_.array += requests * share.array;
        spent_.codec += requests * share.codec;
        spent_.read_modify_write += requests * share.read_modify_write;
    }

    [[gnu::always_inline]] void add_wait(Tick wait, const BankTimeline::Backlog& backlog,
                                         Tick arrival) {
        const Tick conflict = std::min(wait, std::max(backlog.answered, arrival) - arrival);
        conflicts_ += conflict != 0 ? 1 : 0;
        spent_.bank_conflicts += conflict;
        spent_.*backlog.unawaited += wait - conflict;
        if (backlog.writes != 0 && backlog.unawaited == &TicksSpent::array) {
            share_out(wait - conflict, backlog);
        }
    }

    void report(MemoryCounters& counters) const {
        const auto cycles = [this](Tick ticks) {
            return (ticks + stages_.clock / 2) / stages_.clock;
        };
        counters.bank_conflicts = conflicts_;
        counters.cycles_spent = {
            cycles(spent_.array),    cycles(spent_.codec),      cycles(spent_.read_modify_write),
            cycles(spent_.scrubber), cycles(spent_.write_back), cycles(spent_.bank_conflicts)};
    }

private:
    /// A wait for a buffered write goes to its stages, in proportion to their lengths.
    void share_out(Tick wait, const BankTimeline::Backlog& write) {
        if (wait == 0) return;
        const Tick codec = write.writes * stages_.encode.latency +
                           write.reads * stages_.decode(Decoding::clean).latency;
        const Tick merging = write.reads * (stages_.read.latency + stages_.merge);
        const double each =
            static_cast<double>(wait) /
            static_cast<double>(codec + merging + write.writes * stages_.write.latency);
        for (const auto& [cause, length] :
             {std::pair{&TicksSpent::codec, codec}, {&TicksSpent::read_modify_write, merging}}) {
            const auto share = static_cast<Tick>(each * static_cast<double>(length));
            spent_.*cause += share;
            spent_.array -= share;
        }
    }

    Stages stages_;
    TicksSpent spent_;
    std::uint64_t conflicts_ = 0;
};

}  // namespace mbusim
