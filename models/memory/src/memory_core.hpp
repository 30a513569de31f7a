#pragma once

#include <functional>
#include <optional>
#include <set>
#include <stdexcept>
#include <vector>

#include <mbusim/memory/counters.hpp>
#include <mbusim/memory/events.hpp>

#include "codec/coded_array.hpp"
#include "controller/controller.hpp"
#include "controller/register_file.hpp"
#include "injector/injector.hpp"
#include "scrubber/bank_scrubbers.hpp"
#include "timing/fast_path.hpp"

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

    MemoryCore(const MemoryConfig& config, MemoryPlan plan, Tick clock, ControllerPolicy* policy)
        : plan_(std::move(plan)),
          timeline_(Stages(plan_.cycles, clock), plan_.banks, config.write_buffer),
          cells_(config, plan_),
          fast_path_(array(), plan_.format.word_bytes(), counters_),
          injector_(config, plan_, clock, array(), counters_),
          scrubber_(plan_, array().touched(), timeline_, mending_under(config.scrub_policy)),
          registers_(plan_, config),
          controller_(path_, config, plan_, clock, policy, counters_) {
        array().on_change = [this](std::uint64_t word) {
            scrubber_.note_change(word, present_);
            if (observers_.touched && array().touched().contains(word)) observers_.touched(word);
        };
        if (config.scrub_policy == ScrubPolicy::idle && config.scrub_period_seconds) {
            for (unsigned bank = 0; bank < plan_.banks.count; ++bank)
                crowded_banks_.push_back(bank);
        }
        reset();
    }

    MemoryCore(const MemoryCore&) = delete;
    MemoryCore& operator=(const MemoryCore&) = delete;

    /// Throws std::overflow_error if the access might outlast simulated time.
    [[gnu::always_inline]] Response serve(const Transfer& transfer, Tick arrival) {
        // A delay that overflowed must not bring down every strike to the end of time.
        if (arrival != never) advance(arrival);
        if (transfer.is_plain()) {
            // What was due may have been all that closed the fast path.
            const Tick latency = serve_fast(transfer.write, transfer.address, transfer.data,
                                            static_cast<unsigned>(transfer.length), arrival);
            if (latency != 0) return {arrival + latency};
        }
        if (!timeline_.has_room_for(transfer.length, arrival)) {
            throw std::overflow_error(
                "simulated time would overflow; use a coarser time resolution");
        }
        const bool late = arrival < present_;  // and so sees the present cells
        counters_.late_accesses += late ? 1 : 0;
        timeline_.begin(transfer.write, arrival, late);
        const std::uint64_t refusals = counters_.failed_writes;
        Response response{};
        if (fast_path_.should_record(transfer)) {
            fast_path_.record(timeline_, transfer, [&] { response = controller_.serve(transfer); });
        } else {
            response = controller_.serve(transfer);
        }
        if (registers_.injection_armed() && transfer.write && counters_.failed_writes == refusals) {
            inject(transfer);
        }
        return response;
    }

    /// The same for nearly every request with no byte enables and no streaming, with less work.
    /// Returns the latency, or 0 if serve() must take it.
    [[gnu::always_inline]] Tick serve_fast(bool write, std::uint64_t address, std::uint8_t* data,
                                           unsigned length, Tick arrival) {
        if (arrival < present_) return 0;
        if (__builtin_expect(arrival >= horizon_, 0) && !passes_scrubber(arrival)) return 0;
        FastPath::Kind* const kind = fast_path_.find(write, address, length);
        if (kind == nullptr) return 0;
        present_ = arrival;
        const Tick latency = fast_path_.book(*kind, timeline_, address, arrival);
        if (latency == 0) __builtin_unreachable();  // or the caller would test it again
        fast_path_.copy(write, address, data, length);
        return latency;
    }

    /// The commonest case of serve_fast(), in steps that call nothing: no step or strike is due,
    /// and the memory is idle. Null for any other. Otherwise repeat() and copy() must follow.
    [[gnu::always_inline]] FastPath::Kind* find_unhindered(bool write, std::uint64_t address,
                                                           unsigned length, Tick arrival) {
        if (arrival < present_ || timeline_.lone().end() > arrival) return nullptr;
        if (__builtin_expect(arrival >= horizon_, 0) && !starves_scrubber(arrival)) return nullptr;
        return fast_path_.find(write, address, length);
    }
    [[gnu::always_inline]] void repeat(FastPath::Kind& kind, Tick arrival) {
        present_ = arrival;
        FastPath::repeat(kind, timeline_, arrival);
    }
    const FastPath& fast_path() const { return fast_path_; }

    /// Makes both decline until the memory has next advanced.
    void close_fast_path() { horizon_ = starving_horizon_ = scrubbing_horizon_ = 0; }

    /// Takes no time and counts nothing. A read gives corrected data; a write always succeeds.
    void serve_debug(const Transfer& transfer, Tick now) {
        // A write comes before the upsets of its own tick, so that loading a program at time 0 does
        // not wipe the upsets chosen for cycle 0.
        if (!transfer.write) {
            advance(now);
        } else if (now != 0) {
            advance(now - 1);
        }
        cells_.serve_debug(transfer);
    }

    std::uint32_t read_register(std::uint32_t offset) {
        count_skipped_steps();
        registers_.set_scrub_progress(scrubber_.passes(), scrubber_.position());
        return registers_.read(offset);
    }

    /// False if the registers refuse the values.
    bool write_registers(std::uint32_t offset, const std::uint32_t* values, unsigned count) {
        count_skipped_steps();
        const auto period = registers_.scrub_period_cycles();
        if (!registers_.write(offset, values, count)) return false;
        if (registers_.scrub_period_cycles() != period) {
            scrubber_.set_period(registers_.scrub_period_cycles(), present_);
        }
        update_interrupt();
        update_horizon();
        return true;
    }

    void reset() {
        count_skipped_steps();
        registers_.reset();
        scrubber_.rewind();
        scrubber_.set_period(registers_.scrub_period_cycles(), present_);
        update_interrupt();
        update_horizon();
    }

    /// Applies all that is due up to `time`, or up to the present if that is later.
    void advance(Tick time) {
        time = std::clamp(time, present_, never - 1);
        if (!crowded_banks_.empty()) note_room_for_scrubber(time);
        while (injector_.next_time() <= time) {
            if (injector_.next_time() != 0) scrub_until(injector_.next_time() - 1);
            present_ = injector_.next_time();
            injector_.strike();
        }
        scrub_until(time);
        present_ = time;
        update_horizon();
    }

    void add_upset(Tick time, std::vector<CellAddress> cells) {
        injector_.add(std::max(time, present_), std::move(cells));
        update_horizon();
    }

    void set_acceleration(Tick time, double acceleration) {
        advance(time);
        injector_.set_acceleration(present_, acceleration);
        update_horizon();
    }

    /// The earliest time at which the memory, left alone, could meet a strike or an error.
    Tick next_chance_of_event() const {
        return std::min(injector_.next_time(), scrubber_.next_visit_time(true));
    }

    /// The earliest time at which the memory, left alone, could raise its interrupt.
    Tick next_chance_of_interrupt() const {
        // With no request, only the scrubber finds errors; a strike may give it one to find.
        if (interrupt_level_ || !registers_.interrupt_enabled() || !scrubber_.any().running())
            return never;
        return std::min(injector_.next_time(),
                        scrubber_.next_visit_time(!registers_.is_set(status_uncorrectable)));
    }

    const MemoryPlan& plan() const { return plan_; }
    const Stages& stages() const { return timeline_.stages(); }
    const MemoryCounters& counters() {
        count_skipped_steps();
        fast_path_.count_replays(timeline_);
        timeline_.causes().report(counters_);
        return counters_;
    }
    std::optional<double> achieved_scrub_period_cycles() const {
        return scrubber_.achieved_period_cycles(present_);
    }
    bool scrubber_had_room() const { return crowded_banks_.empty(); }
    /// What a write of one whole word takes in an idle memory.
    Tick write_latency() {
        return timeline_.unhindered({true, {{0, std::nullopt, 0, true}}}).latency;
    }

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
        Tick start(std::uint64_t word) const { return core.timeline_.start(word); }
        Tick read(std::uint64_t word, AccessKind kind, DecodedWord* into, Tick ready) const {
            if (into == nullptr) return core.timeline_.read(ready, Decoding::clean);
            peek(word, *into);
            core.report(word, kind, *into);
            if (kind != AccessKind::scrub) return core.timeline_.read(ready, into->decoding());
            return books_scrubbing() ? bank_of(word).scrub(ready, into->decoding()) : ready;
        }
        void store(std::uint64_t word, const DecodedWord& from, const WordSlice* slice) const {
            slice != nullptr ? core.cells_.write(*slice, from) : core.cells_.write_back(word, from);
        }
        void lose(const WordSlice& slice) const { core.cells_.lose(slice); }
        Tick write(std::uint64_t /*word*/, Tick ready) const { return core.timeline_.write(ready); }
        void finish(Tick done) const { core.timeline_.finish(done); }
        Tick answer() const { return core.timeline_.answer(); }
        void write_back(std::uint64_t word, AccessKind kind, Tick ready) const {
            if (kind != AccessKind::scrub) return core.timeline_.write_back(word, ready);
            if (books_scrubbing()) bank_of(word).write(ready);
        }
        bool holds(const WordSlice& slice, const std::uint8_t* bytes) const {
            return core.array().holds(slice, bytes);
        }

        bool books_scrubbing() const { return !core.scrubber_.any().is_idle(); }
        BankTimeline& bank_of(std::uint64_t word) const {
            return core.timeline_.bank(core.plan_.banks.bank_of(word));
        }

        MemoryCore& core;
    };

    LazyScrubber::Mending mending_under(ScrubPolicy policy) {
        if (policy != ScrubPolicy::idle) return nullptr;
        return [this, found = DecodedWord(plan_.format)](std::uint64_t word) mutable {
            cells_.decode(word, found);
            const auto is_corrected = [](const DecodedWord::Slot& slot) {
                return slot.decoded.status == Status::corrected;
            };
            const bool mends =
                std::any_of(found.slots().begin(), found.slots().end(), is_corrected);
            return mends ? std::optional(found.decoding()) : std::nullopt;
        };
    }

    /// Whether nothing is due but an idle scrubber's step, for which the request leaves no room.
    [[gnu::always_inline]] bool starves_scrubber(Tick arrival) {
        return arrival < starving_horizon_ && arrival < timeline_.lone().end() + plain_step_;
    }

    /// Whether nothing is due but scrub steps that starve, or that find nothing and are now taken.
    [[gnu::always_inline]] bool passes_scrubber(Tick arrival) {
        if (arrival >= scrubbing_horizon_) return starves_scrubber(arrival);
        if (!scrubber_.skip_few_steps(arrival)) return false;
        present_ = arrival;
        horizon_ = std::min(scrubbing_horizon_, scrubber_.next_time());
        return true;
    }

    void note_room_for_scrubber(Tick time) {
        const auto has_room = [&](unsigned bank) {
            return timeline_.bank(bank).end() + scrubber_.any().plain_step() <= time;
        };
        crowded_banks_.erase(std::remove_if(crowded_banks_.begin(), crowded_banks_.end(), has_room),
                             crowded_banks_.end());
    }

    /// Flips the cells that firmware chose: in the first word of a write or, if held, in each.
    void inject(const Transfer& write) {
        const unsigned slots = plan_.format.codewords_per_word();
        std::set<std::uint64_t> injected;  // streaming comes back to a word
        for_each_word(write, plan_.format.word_bytes(), [&](const WordSlice& slice) {
            if (!registers_.injection_armed() || !injected.insert(slice.word()).second) return;
            for (unsigned slot = 0; slot < slots; ++slot) {
                for (const unsigned cell : registers_.injected_cells(slot)) {
                    array().flip({slice.word() * slots + slot, cell});
                }
            }
            if (!registers_.holds_injection()) registers_.clear_injection();
        });
        update_horizon();
    }

    void report(std::uint64_t word, AccessKind kind, const DecodedWord& decoded) {
        const Status status = decoded.status();
        if (status != Status::clean) {
            registers_.report(word, kind, decoded);
            update_interrupt();
        }
        if (observers_.access.empty()) return;
        const bool silent =
            outcome_of_read(status, !array().holds(word, decoded.bytes())) == Outcome::silent;
        // The scrubber skips valid codewords, so it would name a wrong one only now and then.
        if (status == Status::clean && (!silent || kind == AccessKind::scrub)) return;
        const AccessEvent event{present_, kind,   word * plan_.format.word_bytes(),
                                status,   silent, decoded.extended()};
        for (const AccessCallback& callback : observers_.access) callback(event);
    }

    void scrub_until(Tick limit) {
        if (scrubber_.next_time() <= limit && !scrubber_.skip_few_steps(limit))
            scrub_many_until(limit);
    }

    void scrub_many_until(Tick limit) {
        // Whether meeting a known uncorrectable word again does more than add to the counts.
        const auto repeats_matter = [this] {
            return !registers_.is_set(status_uncorrectable) || !observers_.access.empty();
        };
        for (;;) {
            const BankScrubbers::Visit visit = scrubber_.skip_to_visit(limit, repeats_matter());
            if (visit.scrubber == nullptr) return;
            present_ = visit.time;
            scrub(visit.word, *visit.scrubber);
        }
    }

    void scrub(std::uint64_t word, LazyScrubber& scrubber) {
        const DecodedWord& found = controller_.scrub(word, present_);
        // Only the standard policy is known to do the same on every pass.
        if (!controller_.has_standard_policy() && found.status() != Status::clean) {
            return scrubber.note_inconclusive_visit(present_);
        }
        // Only the uncorrectable codewords are left to set EXTEND on later passes.
        const auto& slots = found.slots();
        const bool extended = std::any_of(slots.begin(), slots.end(), [](const auto& slot) {
            return slot.decoded.extended && slot.decoded.status == Status::uncorrectable;
        });
        scrubber.note_visit(present_, found.status() == Status::uncorrectable, extended);
    }

    /// Skipped steps are counted only when someone may look at the counts.
    void count_skipped_steps() {
        const LazyScrubber::Skipped skipped = scrubber_.take_skipped();
        counters_.scrub.words += skipped.words;
        counters_.words_read += skipped.words;
        counters_.scrub.uncorrectable += skipped.uncorrectable;
        counters_.second_passes += skipped.extended;
        registers_.count(Register::uncorrectable_count, skipped.uncorrectable);
        registers_.count(Register::scrub_uncorrectable, skipped.uncorrectable);
    }

    void update_horizon() {
        // Only serve() guards against overflow, so it takes the second half of time.
        const Tick others =
            std::min(injector_.next_time(), registers_.injection_armed() ? 0 : never / 2);
        horizon_ = crowded_banks_.empty() ? std::min(others, scrubber_.next_time()) : 0;
        starving_horizon_ = plain_step_ != 0 ? others : 0;
        scrubbing_horizon_ = scrubber_.any().is_idle() ? 0 : others;
    }

    void update_interrupt() {
        if (registers_.interrupt() == interrupt_level_) return;
        interrupt_level_ = !interrupt_level_;
        if (observers_.interrupt) observers_.interrupt(present_, interrupt_level_);
    }

    MemoryPlan plan_;
    Tick present_ = 0;
    Tick horizon_ = 0;            ///< nothing is due before this, so the fast path may serve
    Tick starving_horizon_ = 0;   ///< the same, if an idle scrubber is left aside
    Tick scrubbing_horizon_ = 0;  ///< the same, if a fixed one is
    Timeline timeline_;
    MemoryCounters counters_;
    CodedArray cells_;
    FastPath fast_path_;
    Injector injector_;
    BankScrubbers scrubber_;
    /// Of the idle scrubber of a lone bank, or else 0.
    Tick plain_step_ =
        scrubber_.any().is_idle() && plan_.banks.count == 1 ? scrubber_.any().plain_step() : 0;
    std::vector<unsigned> crowded_banks_;  ///< have not yet left an idle scrubber room for a step
    RegisterFile registers_;
    Datapath path_{*this};
    Controller<Datapath> controller_;
    bool interrupt_level_ = false;
    Observers observers_;
};

}  // namespace mbusim
