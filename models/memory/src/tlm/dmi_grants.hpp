#pragma once

#include <cstdint>
#include <map>
#include <tlm>

#include "memory_core.hpp"
#include "payload.hpp"

namespace mbusim {

/// Direct pointers into the flat array. A grant covers untouched words only, and is withdrawn
/// when a flip is about to land in it.
class DmiGrants {
public:
    DmiGrants(MemoryCore& core, bool enabled)
        : core_(core),
          enabled_(enabled),
          write_latency_(sc_core::sc_time::from_value(core.write_latency())) {}

    /// Also tells of the grants that were withdrawn during elaboration.
    void report_to(tlm::tlm_bw_transport_if<>& initiator) {
        initiator_ = &initiator;
        if (owes_invalidation_)
            initiator.invalidate_direct_mem_ptr(0, core_.plan().size_bytes() - 1);
    }

    bool enabled() const { return enabled_; }
    /// Whether a request for this address is likely to succeed: the payload's DMI hint.
    bool would_grant(std::uint64_t address) const {
        return enabled_ && address < core_.plan().size_bytes() &&
               !core_.registers().injection_armed() &&
               !core_.array().touched().contains(address >>
                                                 lowest_bit(core_.plan().format.word_bytes()));
    }

    bool grant(std::uint64_t address, tlm::tlm_dmi& dmi) {
        core_.advance(kernel_time());
        const MemoryPlan& plan = core_.plan();
        const unsigned word_bytes = plan.format.word_bytes();
        const std::uint64_t word = address / word_bytes;

        // A refusal, too, names the kinds of access and the range that it is about.
        dmi.init();
        dmi.allow_read_write();
        if (!enabled_) return false;
        if (!would_grant(address) || strike_is_imminent()) {
            dmi.set_start_address(word * word_bytes);
            dmi.set_end_address(word * word_bytes + (word_bytes - 1));
            return false;
        }
        const WordSet& touched = core_.array().touched();
        const auto touched_below = touched.last_below(word);
        const std::uint64_t first = touched_below ? *touched_below + 1 : 0;
        const std::uint64_t end = touched.first_from(word).value_or(plan.words);
        remember(first, end);

        const Stages& stages = core_.stages();
        dmi.set_dmi_ptr(core_.array().written(first));
        dmi.set_start_address(first * word_bytes);
        dmi.set_end_address(end * word_bytes - 1);
        dmi.set_read_latency(sc_core::sc_time::from_value(stages.read.latency +
                                                          stages.decode(Decoding::clean).latency));
        dmi.set_write_latency(write_latency_);
        return true;
    }

    void withdraw_around(std::uint64_t word) {
        auto grant = granted_.upper_bound(word);
        if (grant == granted_.begin() || word >= (--grant)->second) return;
        const auto [first, end] = *grant;
        granted_.erase(grant);
        if (initiator_ == nullptr) {
            owes_invalidation_ = true;
            return;
        }
        const unsigned word_bytes = core_.plan().format.word_bytes();
        initiator_->invalidate_direct_mem_ptr(first * word_bytes, end * word_bytes - 1);
    }

    /// Withdraws what the next tick, or armed injection, makes unsafe. Returns when to call again.
    Tick keep_safe() {
        while (!granted_.empty() && core_.registers().injection_armed()) {
            withdraw_around(granted_.begin()->first);
        }
        const Tick strike = core_.injector().next_time();
        if (granted_.empty() || strike == never) return never;
        if (!strike_is_imminent()) return strike - 1;
        for (const CellAddress& cell : core_.injector().next_cells()) {
            withdraw_around(cell.codeword / core_.plan().format.codewords_per_word());
        }
        return strike;
    }

private:
    /// Processes of one tick run in any order, so an initiator that wakes in a strike's own tick
    /// must have lost its pointer in the tick before.
    bool strike_is_imminent() const {
        return core_.injector().next_time() - 1 <= kernel_time() ||
               core_.injector().next_time() == 0;
    }

    void remember(std::uint64_t first_word, std::uint64_t end_word) {
        // A grant is a whole run of untouched words, so it contains every earlier one that it
        // overlaps.
        granted_.erase(granted_.lower_bound(first_word), granted_.lower_bound(end_word));
        granted_.emplace(first_word, end_word);
    }

    MemoryCore& core_;
    bool enabled_;
    sc_core::sc_time write_latency_;
    tlm::tlm_bw_transport_if<>* initiator_ = nullptr;
    bool owes_invalidation_ = false;
    std::map<std::uint64_t, std::uint64_t> granted_;  ///< first word to end word; disjoint
};

}  // namespace mbusim
