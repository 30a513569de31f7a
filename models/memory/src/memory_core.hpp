#pragma once

#include <functional>
#include <optional>
#include <vector>

#include <mbusim/memory/counters.hpp>
#include <mbusim/memory/events.hpp>

#include "codec/coded_array.hpp"
#include "controller/controller.hpp"
#include "controller/register_file.hpp"
#include "fast_path.hpp"
#include "injector/injector.hpp"
#include "scrubber/lazy_scrubber.hpp"

namespace mbusim {

/// The units of a protected memory, joined by plain calls and with no SystemC. Strikes and scrub
/// steps are applied lazily, in time order, when something looks at the memory. On a tie the order
/// is strike, scrub step, request.
class MemoryCore {
public:
    struct Observers {
        std::vector<AccessCallback> access;
        std::function<void(std::uint64_t word)> touched;
        std::function<void(Tick time, bool level)> interrupt;
    };

    MemoryCore(const MemoryConfig& config, MemoryPlan plan, Tick clock, ControllerPolicy* policy);
    MemoryCore(const MemoryCore&) = delete;
    MemoryCore& operator=(const MemoryCore&) = delete;

    /// Throws std::overflow_error if the access might outlast simulated time.
    Response serve(const Transfer& transfer, Tick arrival);
    /// The same for nearly every request with no byte enables and no streaming, with less work.
    /// Returns the latency, or 0 if serve() must take it.
    [[gnu::always_inline]] Tick serve_fast(bool write, std::uint64_t address, std::uint8_t* data,
                                           unsigned length, Tick arrival) {
        if (arrival < present_ || arrival >= horizon_) return 0;
        FastPath::Kind* const kind = fast_path_.find(write, address, length);
        if (kind == nullptr) return 0;
        present_ = arrival;
        const Tick latency =
            fast_path_.replay(*kind, timeline_, write, address, data, length, arrival);
        if (latency == 0) __builtin_unreachable();  // or the caller would test it again
        return latency;
    }
    /// Makes serve_fast() decline until the memory has next advanced.
    void close_fast_path() { horizon_ = 0; }

    /// Takes no time and counts nothing. A read gives corrected data; a write always succeeds.
    void serve_debug(const Transfer& transfer, Tick now);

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
    Injector& injector() { return injector_; }
    CellArray& array() { return cells_.array(); }
    Observers& observers() { return observers_; }

private:
    /// The controller's way to the codec and the array.
    struct Datapath {
        Tick present() const { return core.present_; }
        std::uint8_t* intact(std::uint64_t word) const {
            return core.array().touched().contains(word) ? nullptr : core.array().written(word);
        }
        void peek(std::uint64_t word, DecodedWord& into) const {
            core.cells_.decode(word, into, core.registers_.checking());
        }
        Tick read(std::uint64_t word, AccessKind kind, DecodedWord* into, Tick ready) const {
            if (into == nullptr) return timeline->read(ready);
            peek(word, *into);
            core.report(word, kind, *into);
            return timeline->read(ready, into->extended());
        }
        void store(std::uint64_t word, const DecodedWord& from, const WordSlice* slice) const {
            slice != nullptr ? core.cells_.write(*slice, from) : core.cells_.write_back(word, from);
        }
        Tick write(std::uint64_t /*word*/, Tick ready) const { return timeline->write(ready); }
        bool holds(const WordSlice& slice, const std::uint8_t* bytes) const {
            return core.array().holds(slice, bytes);
        }

        MemoryCore& core;
        Timeline* timeline;
    };

    void inject(const Transfer& write);
    void report(std::uint64_t word, AccessKind kind, const DecodedWord& decoded);
    void scrub_until(Tick limit);
    void scrub_many_until(Tick limit);
    void scrub_next_word();
    void count_skipped_steps();
    void update_horizon();
    void update_interrupt();

    MemoryPlan plan_;
    Tick present_ = 0;
    Tick horizon_ = 0;  ///< nothing is due before this, so the fast path may serve
    Timeline timeline_;
    std::optional<Timeline> late_timeline_;
    MemoryCounters counters_;
    CodedArray cells_;
    FastPath fast_path_;
    Injector injector_;
    LazyScrubber scrubber_;
    RegisterFile registers_;
    Datapath path_{*this, &timeline_};
    Controller<Datapath> controller_;
    bool interrupt_level_ = false;
    Observers observers_;
};

}  // namespace mbusim
