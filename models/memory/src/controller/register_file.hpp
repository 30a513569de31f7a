#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <optional>

#include <mbusim/base/integers.hpp>
#include <mbusim/memory/events.hpp>
#include <mbusim/memory/memory_plan.hpp>
#include <mbusim/memory/register_map.hpp>

#include "codec/decoded_word.hpp"

namespace mbusim {

/// The state of the control registers. In the wide ones, the codewords of a word follow each other:
/// its data cells in the order D0, D1... and its check cells in the grid's order.
class RegisterFile {
public:
    RegisterFile(const MemoryPlan& plan, const MemoryConfig& config)
        : plan_(plan),
          base_address_(config.base_address),
          most_corrected_(static_cast<std::uint32_t>(low_mask(config.counter_bits))),
          holds_injection_at_reset_(config.hold_injection) {
        reset();
    }

    void reset() {
        words_ = {};
        injection_armed_ = false;
        at(Register::checking) = 1;
        at(Register::word_bytes) = plan_.format.word_bytes();
        at(Register::inject_hold) = holds_injection_at_reset_ ? 1 : 0;
        at(Register::scrub_enable) = plan_.scrub_period_cycles ? 1 : 0;
        set_wide(Register::scrub_period, plan_.scrub_period_cycles.value_or(0));
    }

    std::uint32_t read(std::uint32_t offset) const { return words_[offset / 4]; }
    /// False, with nothing changed, if the scrubber would have less time than one pass takes.
    bool write(std::uint32_t offset, const std::uint32_t* values, unsigned count) {
        const auto before = words_;
        for (unsigned i = 0; i < count; ++i) write_word(offset + 4 * i, values[i]);
        if (at(Register::scrub_enable) != 0 &&
            wide(Register::scrub_period) < plan_.shortest_scrub_period_cycles()) {
            words_ = before;
            return false;
        }
        injection_armed_ = false;
        for (const Register mask : {Register::inject_data, Register::inject_check}) {
            injection_armed_ |= std::any_of(&at(mask), &at(mask, words_in(mask)),
                                            [](std::uint32_t bits) { return bits != 0; });
        }
        return true;
    }

    bool checking() const { return at(Register::checking) != 0; }
    bool is_set(std::uint32_t status_bit) const { return (at(Register::status) & status_bit) != 0; }
    bool interrupt_enabled() const { return at(Register::interrupt_enable) != 0; }
    bool interrupt() const { return is_set(at(Register::interrupt_enable)); }
    /// Nothing while the scrubber is off, or has no decoder to work with.
    std::optional<std::uint64_t> scrub_period_cycles() const {
        if (at(Register::scrub_enable) == 0 || !checking()) return std::nullopt;
        return wide(Register::scrub_period);
    }

    bool injection_armed() const { return injection_armed_; }
    bool holds_injection() const { return at(Register::inject_hold) != 0; }
    std::vector<unsigned> injected_cells(unsigned slot) const {
        std::vector<unsigned> flips;
        const auto add = [&](Register mask, const std::vector<unsigned>& cells) {
            const unsigned mask_bits = 32 * words_in(mask);
            auto bit = static_cast<unsigned>(slot * cells.size());
            for (const unsigned cell : cells) {
                if (bit < mask_bits && ((at(mask, bit / 32) >> (bit % 32)) & 1) != 0) {
                    flips.push_back(cell);
                }
                ++bit;
            }
        };
        add(Register::inject_data, plan_.code().grid().data_cells());
        add(Register::inject_check, plan_.code().grid().check_cells());
        return flips;
    }

    void clear_injection() {
        for (const Register mask : {Register::inject_data, Register::inject_check}) {
            std::fill_n(&at(mask), words_in(mask), 0);
        }
        injection_armed_ = false;
    }

    /// Notes a word that was not clean.
    void report(std::uint64_t word, AccessKind kind, const DecodedWord& decoded) {
        const bool corrected = decoded.status() == Status::corrected;
        count(corrected ? Register::corrected_count : Register::uncorrectable_count, 1);
        if (kind == AccessKind::scrub) {
            count(corrected ? Register::scrub_corrected : Register::scrub_uncorrectable, 1);
        }

        const std::uint32_t bit = corrected ? status_corrected : status_uncorrectable;
        if (is_set(bit)) return;  // the first error stays frozen until firmware has seen it
        at(Register::status) |= bit;
        const Grid& grid = plan_.code().grid();
        capture(corrected ? Register::corrected_data : Register::uncorrectable_data,
                grid.data_cells(), decoded);
        capture(corrected ? Register::corrected_check : Register::uncorrectable_check,
                grid.check_cells(), decoded);
        set_wide(corrected ? Register::corrected_address : Register::uncorrectable_address,
                 base_address_ + word * plan_.format.word_bytes());
    }

    /// Adds to a saturating count.
    void count(Register counter, std::uint64_t events) {
        const std::uint32_t most = counter == Register::corrected_count
                                       ? most_corrected_
                                       : std::numeric_limits<std::uint32_t>::max();
        const std::uint32_t room = most - at(counter);
        at(counter) += static_cast<std::uint32_t>(std::min<std::uint64_t>(events, room));
    }

    void set_scrub_progress(std::uint64_t passes, std::uint64_t word) {
        at(Register::scrub_passes) = 0;
        count(Register::scrub_passes, passes);
        at(Register::scrub_position) = static_cast<std::uint32_t>(word * plan_.format.word_bytes());
    }

private:
    static unsigned words_in(Register first) {
        return find_register(static_cast<std::uint32_t>(first))->words;
    }

    std::uint32_t& at(Register first, unsigned word = 0) {
        return words_[static_cast<std::uint32_t>(first) / 4 + word];
    }
    std::uint32_t at(Register first, unsigned word = 0) const {
        return read(static_cast<std::uint32_t>(first) + 4 * word);
    }
    std::uint64_t wide(Register first) const {
        return std::uint64_t{at(first, 1)} << 32 | at(first);
    }
    void set_wide(Register first, std::uint64_t value) {
        at(first) = static_cast<std::uint32_t>(value);
        at(first, 1) = static_cast<std::uint32_t>(value >> 32);
    }

    void write_word(std::uint32_t offset, std::uint32_t value) {
        std::uint32_t& word = words_[offset / 4];
        switch (static_cast<Register>(offset)) {
            case Register::status: word &= ~value; break;
            case Register::interrupt_enable:
                word = value & (status_uncorrectable | status_corrected);
                break;
            case Register::corrected_count: word = value & most_corrected_; break;
            case Register::checking:
            case Register::inject_hold:
            case Register::scrub_enable: word = value & 1; break;
            default: word = value;
        }
    }

    void capture(Register target, const std::vector<unsigned>& cells, const DecodedWord& decoded) {
        const unsigned words = words_in(target);
        std::fill_n(&at(target), words, 0);
        unsigned bit = 0;
        for (const DecodedWord::Slot& slot : decoded.slots()) {
            for (const unsigned cell : cells) {
                if (bit / 32 < words && slot.cells.test(cell))
                    at(target, bit / 32) |= 1U << (bit % 32);
                ++bit;
            }
        }
    }

    const MemoryPlan& plan_;
    std::uint64_t base_address_;
    std::uint32_t most_corrected_;
    bool holds_injection_at_reset_;
    std::array<std::uint32_t, register_space_bytes / 4> words_{};
    bool injection_armed_ = false;
};

}  // namespace mbusim
