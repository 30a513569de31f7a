#pragma once

#include <array>
#include <functional>
#include <unordered_set>
#include <vector>

#include <mbusim/memory/counters.hpp>
#include <mbusim/memory/events.hpp>

#include "cell_store.hpp"
#include "clean_access.hpp"
#include "register_file.hpp"
#include "scrubbing/lazy_scrubber.hpp"
#include "transfer.hpp"
#include "upset_queue.hpp"

namespace mbusim {

/// A protected memory without SystemC: cells, strikes, scrubber and registers on one timeline.
/// Strikes and scrub steps are applied lazily, in time order, when something looks at the memory.
/// On a tie the order is strike, scrub step, request.
class MemoryCore {
public:
    struct Result {
        Tick latency = 0;
        Status status = Status::clean;
        unsigned second_passes = 0;
    };

    struct Observers {
        std::vector<StrikeCallback> strike;
        std::vector<AccessCallback> access;
        std::function<void(std::uint64_t word)> before_flip;
        std::function<void(Tick time, bool level)> interrupt;
    };

    MemoryCore(const MemoryConfig& config, MemoryPlan plan, Tick clock);
    MemoryCore(const MemoryCore&) = delete;
    MemoryCore& operator=(const MemoryCore&) = delete;

    /// A short read or write with no byte enables and no streaming.
    struct Plain {
        bool write;
        std::uint64_t address;
        std::uint8_t* data;
        std::uint64_t length;
    };

    // Three ways to serve a request, with equal results. The first two are short cuts for untouched
    // words: they return the latency, or 0 if the request must take the next way.

    /// For nearly every access: the memory is idle, and nothing is due first.
    Tick serve_idle(const Plain& request, Tick arrival);
    Tick serve_clean(const Plain& request, Tick arrival);
    /// Throws std::overflow_error if the access might outlast simulated time.
    Result serve(const Transfer& transfer, Tick arrival);
    /// Makes serve_idle() decline until another way has served a request.
    void close_short_cut() { horizon_ = 0; }

    /// Takes no time and counts nothing. A read gives corrected data; a write always succeeds.
    void serve_debug(const Transfer& transfer, Tick now);
    void load(std::uint64_t address, const std::vector<std::uint8_t>& bytes, Tick now);

    std::uint32_t read_register(std::uint32_t offset);
    /// False if the registers refuse the values.
    bool write_registers(std::uint32_t offset, const std::uint32_t* values, unsigned count);
    void reset();

    /// Applies all that is due up to `time`, or up to the present if that is later.
    void advance(Tick time);
    void add_upset(Tick time, std::vector<CellAddress> cells);
    /// The earliest time at which the memory, left alone, could raise its interrupt.
    Tick next_chance_of_interrupt() const;

    const MemoryPlan& plan() const { return plan_; }
    const Stages& stages() const { return timeline_.stages(); }
    const MemoryCounters& counters();
    const RegisterFile& registers() const { return registers_; }
    const UpsetQueue& upsets() const { return upsets_; }
    CellStore& cells() { return cells_; }
    Observers& observers() { return observers_; }

private:
    /// Only serve() guards against overflow, so it takes the second half of time.
    static constexpr Tick guarded_time = never / 2;

    // What happens by itself: memory_core.cpp.
    void apply(const StrikeEvent& strike);
    void scrub_until(Tick limit);
    void scrub_next_word();
    void count_skipped_steps();
    bool scrub_untouched_words_until(Tick limit);
    Tick end_of_calm() const;
    bool repeats_matter() const;
    void update_horizon();
    void update_interrupt();

    // What a request does: memory_access.cpp.
    bool is_clean(const CleanAccess& access, std::uint64_t address) const;
    void copy(const Plain& request);
    Result read(const Transfer& transfer, Tick arrival, Timeline& timeline);
    Result write(const Transfer& transfer, Tick arrival, Timeline& timeline);
    bool meets_uncorrectable(const WordSlice& slice);
    void store(const WordSlice& slice, bool merge);
    void inject(std::uint64_t word);
    void note_failed(std::uint64_t word);

    // What both do with a word.
    void decode(std::uint64_t word);
    void fetch(std::uint64_t word, AccessKind kind);
    bool rewrite_corrected(std::uint64_t word);

    MemoryPlan plan_;
    Tick present_ = 0;
    Tick horizon_ = 0;  ///< serve_idle() works for arrivals from the timeline's end up to here
    Timeline timeline_;
    CleanAccesses clean_accesses_;
    CellStore cells_;
    MemoryCounters counters_;

    bool write_back_;
    bool interrupt_level_ = false;
    UpsetQueue upsets_;
    LazyScrubber scrubber_;
    RegisterFile registers_;
    DecodedWord decoded_;
    std::vector<Tick> write_backs_ready_;
    std::unordered_set<std::uint64_t> failed_words_;
    Observers observers_;
};

inline bool MemoryCore::is_clean(const CleanAccess& access, std::uint64_t address) const {
    return address < access.address_limit &&
           (cells_.touched().members_from(clean_accesses_.word_of(address)) & access.word_mask) ==
               0;
}

[[gnu::always_inline]] inline void MemoryCore::copy(const Plain& request) {
    // An index, because the host cannot predict a branch on the command.
    const std::array<std::uint8_t*, 2> ends{request.data, cells_.bytes() + request.address};
    const auto to = static_cast<std::size_t>(request.write);
    copy_bytes(ends[to], ends[to ^ 1], request.length);
}

[[gnu::always_inline]] inline Tick MemoryCore::serve_idle(const Plain& request, Tick arrival) {
    if (!timeline_.idle_at(arrival) || arrival >= horizon_) return 0;
    if (!CleanAccesses::is_short(request.length)) return 0;
    CleanAccess& access = clean_accesses_.find(request.write, request.address, request.length);
    if (!is_clean(access, request.address)) return 0;

    const Tick latency = access.idle_load.end;
    if (latency == 0) __builtin_unreachable();  // or the caller would test it again
    present_ = arrival;
    timeline_.repeat(access.idle_load, arrival);
    ++access.uses;
    copy(request);
    return latency;
}

}  // namespace mbusim
