#include "word_set.hpp"

#include <algorithm>

namespace mbusim {

WordSet::WordSet(std::uint64_t words, bool full) : limbs_(divide_rounding_up(words, 64) + 1) {
    if (full) {
        std::fill_n(limbs_.begin(), words / 64, low_mask(64));
        limbs_[words / 64] = low_mask(words % 64);
    }
    if (words > 64) used_limbs_ = std::make_unique<WordSet>(limbs_.size() - 1, full);
}

void WordSet::insert(std::uint64_t word) {
    for (WordSet* set = this; set != nullptr; set = set->used_limbs_.get(), word /= 64) {
        set->limbs_[word / 64] |= bit_for(word);
    }
}

void WordSet::erase(std::uint64_t word) {
    std::uint64_t gone = bit_for(word);
    for (WordSet* set = this; set != nullptr; set = set->used_limbs_.get()) {
        word /= 64;
        set->limbs_[word] &= ~gone;
        gone = set->limbs_[word] == 0 ? bit_for(word) : 0;
    }
}

std::optional<std::uint64_t> WordSet::first_from(std::uint64_t word) const {
    const std::uint64_t index = word / 64;
    const std::uint64_t rest = limb(index) >> (word % 64);
    if (rest != 0) return word + lowest_bit(rest);
    if (!used_limbs_ || index + 1 == limbs_.size()) return std::nullopt;
    const auto used = used_limbs_->first_from(index + 1);
    if (!used) return std::nullopt;
    return *used * 64 + lowest_bit(limb(*used));
}

std::optional<std::uint64_t> WordSet::last_below(std::uint64_t word) const {
    const std::uint64_t index = word / 64;
    const std::uint64_t rest = limb(index) & low_mask(word % 64);
    if (rest != 0) return index * 64 + highest_bit(rest);
    if (!used_limbs_) return std::nullopt;
    const auto used = used_limbs_->last_below(index);
    if (!used) return std::nullopt;
    return *used * 64 + highest_bit(limb(*used));
}

}  // namespace mbusim
