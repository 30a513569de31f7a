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

/// Serves short requests for untouched words, by replaying what the Controller
/// did for the first of their kind: the same command and length, from the same place in a word. It
/// has no rule of its own, so it follows any change to the Controller's bookings or counts.
class FastPath {
public:
    static_assert(std::has_unique_object_representations_v<MemoryCounters>, "counts alone");
    using Counts = std::array<std::uint64_t, sizeof(MemoryCounters) / sizeof(std::uint64_t)>;

    struct Kind {
        std::uint64_t uses = 0;           ///< not yet counted
        std::uint64_t address_limit = 0;  ///< it lies in the memory if it starts below this
        std::uint64_t word_mask = 0;      ///< a bit for each word
        Timeline::Unhindered unhindered;  ///< all zero if its words may lie in several banks
        Itinerary itinerary;
        Counts counts{};  ///< what one use adds
    };

    FastPath(CellArray& array, unsigned word_bytes, MemoryCounters& counters)
        : word_shift_(lowest_bit(word_bytes)),
          offset_mask_(word_bytes - 1),
          by_key_(2 * longest * word_bytes, &unknown_),
          bytes_(array.bytes()),
          touched_(array.touched().window()),
          size_bytes_(array.words() * word_bytes),
          counters_(counters) {}
    FastPath(const FastPath&) = delete;
    FastPath& operator=(const FastPath&) = delete;

    /// Null if the Controller must serve it. Neither this nor copy() branches on the command or
    /// the alignment, which the host could not predict.
    [[gnu::always_inline]] Kind* find(bool write, std::uint64_t address, unsigned length) const {
        if (length - 1 >= longest) return nullptr;
        Kind& kind = *by_key_[key_of(write, address, length)];
        return address >= kind.address_limit || meets_touched(address, kind.word_mask) ? nullptr
                                                                                       : &kind;
    }

    /// Books it on a lone bank that is idle.
    [[gnu::always_inline]] static void repeat(Kind& kind, Timeline& timeline, Tick arrival) {
        timeline.lone().repeat(kind.unhindered.load, arrival);
        ++kind.uses;
    }

    /// Books it in any case. Returns the latency.
    [[gnu::always_inline]] Tick book(Kind& kind, Timeline& timeline, std::uint64_t address,
                                     Tick arrival) const {
        if (timeline.lone().end() > arrival) return replay(kind, timeline, address, arrival);
        repeat(kind, timeline, arrival);
        return kind.unhindered.latency;
    }

    [[gnu::always_inline]] void copy(bool write, std::uint64_t address, std::uint8_t* data,
                                     unsigned length) const {
        // A write swaps the two ends in registers.
        const auto bus = reinterpret_cast<std::uintptr_t>(data);
        const auto cells = reinterpret_cast<std::uintptr_t>(bytes_ + address);
        const std::uintptr_t swap = (bus ^ cells) & -static_cast<std::uintptr_t>(write);
        copy_bytes(reinterpret_cast<std::uint8_t*>(bus ^ swap),    // NOLINT(*-no-int-to-ptr)
                   reinterpret_cast<std::uint8_t*>(cells ^ swap),  // NOLINT(*-no-int-to-ptr)
                   length);
    }

    /// Whether it is the first of a kind that can be replayed.
    bool should_record(const Transfer& transfer) const {
        return transfer.is_plain() && transfer.length <= longest &&
               by_key_[key_of(transfer)] == &unknown_ &&
               words_of(transfer) <= WordSet::Window::words &&
               !meets_touched(transfer.address, low_mask(words_of(transfer)));
    }

    /// `serve()` carries the request out.
    template <class Serve>
    void record(Timeline& timeline, const Transfer& transfer, Serve&& serve) {
        Kind& kind = known_.emplace_back();
        const Counts before = counts();
        serve();
        kind.counts = counts();
        for (std::size_t at = 0; at < before.size(); ++at) kind.counts[at] -= before[at];
        kind.itinerary = timeline.itinerary();
        if (timeline.banks().count == 1 || words_of(transfer) == 1) {
            kind.unhindered = timeline.unhindered(kind.itinerary);
        }
        kind.address_limit = size_bytes_ - transfer.length + 1;
        kind.word_mask = low_mask(words_of(transfer));
        by_key_[key_of(transfer)] = &kind;
    }

    /// Replays are counted only when someone looks at the counters.
    void count_replays(Timeline& timeline) {
        Counts sums = counts();
        for (Kind& kind : known_) {
            for (std::size_t at = 0; at < sums.size(); ++at)
                sums[at] += kind.uses * kind.counts[at];
            timeline.causes().add_own_share(kind.unhindered.spent, kind.uses);
            kind.uses = 0;
        }
        std::memcpy(static_cast<void*>(&counters_), sums.data(), sizeof sums);
    }

private:
    static constexpr std::uint64_t longest = 64;

    [[gnu::noinline]] Tick replay(Kind& kind, Timeline& timeline, std::uint64_t address,
                                  Tick arrival) const {
        ++kind.uses;
        const std::uint64_t word = address >> word_shift_;
        const Tick latency = kind.unhindered.latency;
        return latency != 0 ? timeline.replay(kind.itinerary, latency, word, arrival)
                            : timeline.replay(kind.itinerary, word, arrival);
    }

    Counts counts() const {
        Counts counts;
        std::memcpy(counts.data(), &counters_, sizeof counts);
        return counts;
    }
    std::uint64_t key_of(bool write, std::uint64_t address, unsigned length) const {
        return ((address & offset_mask_) * longest + (length - 1)) * 2 +
               static_cast<std::uint64_t>(write);
    }
    std::uint64_t key_of(const Transfer& transfer) const {
        return key_of(transfer.write, transfer.address, static_cast<unsigned>(transfer.length));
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
    WordSet::Window touched_;
    std::uint64_t size_bytes_;
    MemoryCounters& counters_;
    std::deque<Kind> known_;
};

}  // namespace mbusim
