#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <tlm>

#include "memory_core.hpp"
#include "payload.hpp"

namespace mbusim {

/// Direct pointers into the flat array. A grant is a run of whole blocks with no touched word. It
/// is withdrawn when a flip is about to land in it, or when a longer grant takes its place.
class DmiGrants {
public:
    DmiGrants(MemoryCore& core, bool enabled)
        : core_(core),
          enabled_(enabled),
          block_words_(std::min(core.plan().dmi_block_words, core.plan().words)),
          write_latency_(sc_core::sc_time::from_value(core.write_latency())) {}

    /// Also tells of the grants that were withdrawn during elaboration.
    void report_to(tlm::tlm_bw_transport_if<>& initiator) {
        initiator_ = &initiator;
        if (owes_invalidation_)
            initiator.invalidate_direct_mem_ptr(0, core_.plan().size_bytes() - 1);
    }

    /// Whether a request would be likely to gain a grant for all these bytes: the DMI hint. If it
    /// were set for a part of them, the initiator might ask again for a grant that it holds.
    bool would_grant(std::uint64_t address, std::uint64_t length) const {
        if (!enabled_ || address >= core_.plan().size_bytes()) return false;
        return !core_.registers().injection_armed() &&
               !core_.array().touched().meets(block_of(address).first,
                                              block_of(address + length - 1).end);
    }
    /// The same, for bytes whose own words are untouched.
    bool would_grant_untouched(std::uint64_t address, std::uint64_t length) const {
        return has_large_blocks() ? would_grant(address, length) : enabled_;
    }
    bool enabled() const { return enabled_; }
    bool has_large_blocks() const { return block_words_ != 1; }

    bool grant(std::uint64_t address, tlm::tlm_dmi& dmi) {
        core_.advance(kernel_time());
        const unsigned word_bytes = core_.plan().format.word_bytes();

        // A refusal, too, names the kinds of access and the range that it is about.
        dmi.init();
        dmi.allow_read_write();
        if (!enabled_) return false;
        if (address >= core_.plan().size_bytes()) {
            dmi.set_start_address(core_.plan().size_bytes());
            return false;
        }
        const bool granted = would_grant(address, 1) && !strike_is_imminent();
        const WordRange words = granted ? run_around(block_of(address)) : block_of(address);
        dmi.set_start_address(words.first * word_bytes);
        dmi.set_end_address(words.end * word_bytes - 1);
        if (!granted) return false;
        remember(words);

        const Stages& stages = core_.stages();
        dmi.set_dmi_ptr(core_.array().written(words.first));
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

    /// The last block ends with the memory.
    WordRange block_of(std::uint64_t address) const {
        const std::uint64_t word = address >> lowest_bit(core_.plan().format.word_bytes());
        const std::uint64_t first = start_of_block(word);
        return {first, std::min(first + block_words_, core_.plan().words)};
    }
    std::uint64_t start_of_block(std::uint64_t word) const {
        return block_words_ == 1 ? word : word - word % block_words_;
    }

    /// All the untouched blocks that adjoin this one.
    WordRange run_around(const WordRange& block) const {
        const WordSet& touched = core_.array().touched();
        const auto below = touched.last_below(block.first);
        const auto above = touched.first_from(block.end);
        return {below ? start_of_block(*below) + block_words_ : 0,
                above ? start_of_block(*above) : core_.plan().words};
    }

    /// A whole run contains every live grant that it overlaps. Those go first, since an initiator's
    /// table of ranges may refuse an overlap. The very same grant stays: a second initiator shares
    /// it.
    void remember(const WordRange& run) {
        for (;;) {
            const auto live = granted_.lower_bound(run.first);
            if (live == granted_.end() || live->first >= run.end) break;
            if (live->first == run.first && live->second == run.end) return;
            withdraw_around(live->first);
        }
        granted_.emplace(run.first, run.end);
    }

    MemoryCore& core_;
    bool enabled_;
    std::uint64_t block_words_;
    sc_core::sc_time write_latency_;
    tlm::tlm_bw_transport_if<>* initiator_ = nullptr;
    bool owes_invalidation_ = false;
    std::map<std::uint64_t, std::uint64_t> granted_;  ///< first word to end word; disjoint
};

}  // namespace mbusim
