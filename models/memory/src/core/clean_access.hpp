#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include <mbusim/memory/counters.hpp>
#include <mbusim/memory/memory_plan.hpp>

#include "timeline.hpp"

namespace mbusim {

/// A kind of short read or write of untouched words: its command, its length and where in a word
/// it starts. What it costs follows from those.
struct CleanAccess {
    /// Returns when it is done.
    Tick book(Timeline& timeline, Tick arrival) const;

    std::uint64_t uses = 0;           ///< not yet counted
    std::uint64_t address_limit = 0;  ///< it lies in the memory if it starts below this
    std::uint64_t word_mask = 0;      ///< a bit for each word
    Timeline::Load idle_load;         ///< on an idle memory; its end is the latency

    unsigned words = 0;
    bool write = false;
    bool merges_first = false;  ///< its first word takes a read-modify-write
    bool merges_last = false;   ///< its last one does, and is not the first
};

/// The kinds met so far. Finding one takes no branch on the command or the alignment, which the
/// host could not predict.
class CleanAccesses {
public:
    CleanAccesses(const MemoryPlan& plan, const Stages& stages);
    CleanAccesses(const CleanAccesses&) = delete;
    CleanAccesses& operator=(const CleanAccesses&) = delete;

    static bool is_short(std::uint64_t length) { return length - 1 < longest; }
    bool fits(std::uint64_t address, std::uint64_t length) const {
        return is_short(length) && address < size_bytes_ && address + length <= size_bytes_;
    }

    std::uint64_t word_of(std::uint64_t address) const { return address >> word_shift_; }

    /// The length must be short. A kind that is not known yet has no address below its limit.
    CleanAccess& find(bool write, std::uint64_t address, std::uint64_t length) const {
        return *by_key_[key_of(write, address, length)];
    }
    /// Works out a new kind too, unless that has too many words. The access must fit.
    CleanAccess& learn(bool write, std::uint64_t address, std::uint64_t length) {
        CleanAccess& access = find(write, address, length);
        return &access == &unknown_ ? work_out(write, address, length) : access;
    }

    /// Moves the uses of every kind into the counters.
    void count_uses(MemoryCounters& counters);

private:
    static constexpr std::uint64_t longest = 64;

    CleanAccess& work_out(bool write, std::uint64_t address, std::uint64_t length);
    std::uint64_t key_of(bool write, std::uint64_t address, std::uint64_t length) const {
        return ((address & offset_mask_) * longest + (length - 1)) * 2 +
               static_cast<std::uint64_t>(write);
    }

    unsigned word_shift_;
    std::uint64_t offset_mask_;
    std::uint64_t size_bytes_;
    CleanAccess unknown_;
    std::vector<CleanAccess*> by_key_;
    std::deque<CleanAccess> known_;
    const WordFormat& format_;
    const Stages& stages_;
};

}  // namespace mbusim
