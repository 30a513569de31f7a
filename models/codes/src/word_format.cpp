#include <mbusim/codes/word_format.hpp>

#include <mbusim/base/input_error.hpp>

namespace mbusim {

WordFormat::WordFormat(CodePtr code, std::optional<unsigned> word_bits)
    : code_(std::move(code)),
      k_(code_->k()),
      word_bits_(word_bits.value_or(std::max(8U, 1U << highest_bit(k_)))),
      codewords_(static_cast<unsigned>(divide_rounding_up(word_bits_, k_))) {
    if (word_bits_ < 8 || word_bits_ > most_bits || !is_power_of_two(word_bits_)) {
        throw InputError("memory.word_bits", concat("a word cannot have ", word_bits_, " bits"),
                         concat("use a power of two from 8 to ", most_bits));
    }
}

}  // namespace mbusim
