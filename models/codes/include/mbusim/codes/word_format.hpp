#pragma once

#include <algorithm>
#include <optional>

#include <mbusim/base/input_error.hpp>
#include <mbusim/codes/code.hpp>

namespace mbusim {

/// How a memory word is spread over codewords. Each takes the next k bits of the word; data cells
/// that the word leaves spare are stored as zero, and can still be struck.
class WordFormat {
public:
    static constexpr unsigned most_bits = 4096;

    /// Without `word_bits`, the largest power of two that the code holds, and at least a byte.
    /// Throws InputError unless the width is a power of two from 8 to `most_bits`.
    explicit WordFormat(CodePtr code, std::optional<unsigned> word_bits = std::nullopt)
        : code_(std::move(code)),
          k_(code_->k()),
          word_bits_(word_bits.value_or(std::max(8U, 1U << highest_bit(k_)))),
          codewords_(static_cast<unsigned>(divide_rounding_up(word_bits_, k_))) {
        if (word_bits_ < 8 || word_bits_ > most_bits || !is_power_of_two(word_bits_)) {
            throw InputError("memory.word_bits", concat("a word cannot have ", word_bits_, " bits"),
                             concat("use a power of two from 8 to ", most_bits));
        }
    }

    const Code& code() const { return *code_; }
    const CodePtr& shared_code() const { return code_; }
    unsigned word_bits() const { return word_bits_; }
    unsigned word_bytes() const { return word_bits_ / 8; }
    unsigned codewords_per_word() const { return codewords_; }

    /// Which bits of the word its `slot`th codeword holds, in D0 and up.
    unsigned first_bit(unsigned slot) const { return slot * k_; }
    unsigned live_bits(unsigned slot) const { return std::min(k_, word_bits_ - first_bit(slot)); }
    unsigned slot_of_bit(unsigned bit) const { return bit / k_; }

    Bits data_of(const std::uint8_t* word, unsigned slot) const {
        return Bits::from_bytes(word, first_bit(slot), live_bits(slot));
    }
    void set_data(std::uint8_t* word, unsigned slot, const Bits& data) const {
        data.to_bytes(word, first_bit(slot), live_bits(slot));
    }

private:
    CodePtr code_;
    unsigned k_;
    unsigned word_bits_;
    unsigned codewords_;
};

}  // namespace mbusim
