#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <vector>

#include <mbusim/memory/counters.hpp>

#include "array/cell_array.hpp"
#include "timeline.hpp"
#include "transfer.hpp"

namespace mbusim {

/// Serves short requests for untouched words of an idle memory, by replaying what the Controller
/// did for the first of their kind: the same command and length, from the same place in a word. It
/// has no rule of its own, so it follows any change to the Controller's bookings or counts.
class FastPath {
public:
    FastPath(CellArray& array, unsigned word_bytes, Timeline& timeline, MemoryCounters& counters)
        : word_shift_(lowest_bit(word_bytes)),
          offset_mask_(word_bytes - 1),
          by_key_(2 * longest * word_bytes, &unknown_),
          bytes_(array.bytes()),
          touched_(array.touched()),
          timeline_(timeline),
          size_bytes_(array.words() * word_bytes),
          counters_(counters) {}
    FastPath(const FastPath&) = delete;
    FastPath& operator=(const FastPath&) = delete;

    /// Returns the latency, or 0 if the Controller must serve it. There is no branch on the command
    /// or the alignment, which the host could not predict.
    [[gnu::always_inline]] Tick replay(bool write, std::uint64_t address, std::uint8_t* data,
                                       std::uint64_t length, Tick arrival) {
        if (!timeline_.idle_at(arrival) || length - 1 >= longest) return 0;
        Kind& kind = *by_key_[key_of(write, address, length)];
        if (address >= kind.address_limit || meets_touched(address, kind.word_mask)) return 0;

        timeline_.repeat(kind.load, arrival);
        ++kind.uses;
        const Tick latency = kind.latency;
        if (latency == 0) __builtin_unreachable();  // or the caller would test it again
        const std::array<std::uint8_t*, 2> ends{data, bytes_ + address};
        const auto to = static_cast<std::size_t>(write);
        copy_bytes(ends[to], ends[to ^ 1], length);
        return latency;
    }

    /// Whether it is the first of a kind that can be replayed.
    bool should_record(const Transfer& transfer, Tick arrival) const {
        return timeline_.idle_at(arrival) && transfer.enables == nullptr &&
               transfer.beat == transfer.length && transfer.length <= longest &&
               by_key_[key_of(transfer.write, transfer.address, transfer.length)] == &unknown_ &&
               words_of(transfer) <= WordSet::window &&
               !meets_touched(transfer.address, low_mask(words_of(transfer)));
    }

    /// `serve()` carries the request out, and returns when it is done.
    template <class Serve>
    void record(const Transfer& transfer, Tick arrival, Serve&& serve) {
        const Counts before = counts();
        const Tick latency = serve() - arrival;
        Kind& kind = known_.emplace_back(Kind{0, size_bytes_ - transfer.length + 1,
                                              low_mask(words_of(transfer)), latency,
                                              timeline_.load_since(arrival), counts()});
        for (std::size_t at = 0; at < before.size(); ++at) kind.counts[at] -= before[at];
        by_key_[key_of(transfer.write, transfer.address, transfer.length)] = &kind;
    }

    /// Replays are counted only when someone looks at the counters.
    void count_replays() {
        Counts sums = counts();
        for (Kind& kind : known_) {
            for (std::size_t at = 0; at < sums.size(); ++at)
                sums[at] += kind.uses * kind.counts[at];
            kind.uses = 0;
        }
        std::memcpy(static_cast<void*>(&counters_), sums.data(), sizeof sums);
    }

private:
    static constexpr std::uint64_t longest = 64;

    static_assert(std::has_unique_object_representations_v<MemoryCounters>, "counts alone");
    using Counts = std::array<std::uint64_t, sizeof(MemoryCounters) / sizeof(std::uint64_t)>;

    struct Kind {
        std::uint64_t uses = 0;           ///< not yet counted
        std::uint64_t address_limit = 0;  ///< it lies in the memory if it starts below this
        std::uint64_t word_mask = 0;      ///< a bit for each word
        Tick latency = 0;
        Timeline::Load load;
        Counts counts{};  ///< what one use adds
    };

    Counts counts() const {
        Counts counts;
        std::memcpy(counts.data(), &counters_, sizeof counts);
        return counts;
    }
    std::uint64_t key_of(bool write, std::uint64_t address, std::uint64_t length) const {
        return ((address & offset_mask_) * longest + (length - 1)) * 2 +
               static_cast<std::uint64_t>(write);
    }
    unsigned words_of(const Transfer& transfer) const {
        const std::uint64_t last = (transfer.address & offset_mask_) + transfer.length - 1;
        return static_cast<unsigned>(last >> word_shift_) + 1;
    }
    bool meets_touched(std::uint64_t address, std::uint64_t word_mask) const {
        return (touched_.members_from(address >> word_shift_) & word_mask) != 0;
    }

    unsigned word_shift_;
    std::uint64_t offset_mask_;
    Kind unknown_;  ///< no address lies below its limit
    std::vector<Kind*> by_key_;
    std::uint8_t* bytes_;
    const WordSet& touched_;
    Timeline& timeline_;
    std::uint64_t size_bytes_;
    MemoryCounters& counters_;
    std::deque<Kind> known_;
};

}  // namespace mbusim
