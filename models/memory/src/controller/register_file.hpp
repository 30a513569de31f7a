#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include <mbusim/memory/events.hpp>
#include <mbusim/memory/memory_plan.hpp>
#include <mbusim/memory/register_map.hpp>

#include "codec/decoded_word.hpp"

namespace mbusim {

/// The state of the control registers. In the wide ones, the codewords of a word follow each other:
/// its data cells in the order D0, D1... and its check cells in the grid's order.
class RegisterFile {
public:
    RegisterFile(const MemoryPlan& plan, std::uint64_t base_address);

    void reset();

    std::uint32_t read(std::uint32_t offset) const { return words_[offset / 4]; }
    /// False, with nothing changed, if the scrubber would have less time than one pass takes.
    bool write(std::uint32_t offset, const std::uint32_t* values, unsigned count);

    bool checking() const { return at(Register::checking) != 0; }
    bool is_set(std::uint32_t status_bit) const { return (at(Register::status) & status_bit) != 0; }
    bool interrupt_enabled() const { return at(Register::interrupt_enable) != 0; }
    bool interrupt() const { return is_set(at(Register::interrupt_enable)); }
    /// Nothing while the scrubber is off, or has no decoder to work with.
    std::optional<std::uint64_t> scrub_period_cycles() const;

    bool injection_armed() const { return injection_armed_; }
    std::vector<unsigned> injected_cells(unsigned slot) const;
    void clear_injection();

    /// Notes a word that was not clean.
    void report(std::uint64_t word, AccessKind kind, const DecodedWord& decoded);
    /// Adds to a saturating count.
    void count(Register counter, std::uint64_t events);
    void set_scrub_progress(std::uint64_t passes, std::uint64_t word);

private:
    std::uint32_t& at(Register first, unsigned word = 0) {
        return words_[static_cast<std::uint32_t>(first) / 4 + word];
    }
    std::uint32_t at(Register first, unsigned word = 0) const {
        return read(static_cast<std::uint32_t>(first) + 4 * word);
    }
    std::uint64_t wide(Register first) const {
        return std::uint64_t{at(first, 1)} << 32 | at(first);
    }
    void set_wide(Register first, std::uint64_t value);
    void write_word(std::uint32_t offset, std::uint32_t value);
    void capture(Register target, const std::vector<unsigned>& cells, const DecodedWord& decoded);

    const MemoryPlan& plan_;
    std::uint64_t base_address_;
    std::array<std::uint32_t, register_space_bytes / 4> words_{};
    bool injection_armed_ = false;
};

}  // namespace mbusim
