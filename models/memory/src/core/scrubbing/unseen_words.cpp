#include "unseen_words.hpp"

namespace mbusim {

UnseenWords::UnseenWords(std::uint64_t words, const WordSet& touched)
    : touched_(touched), used_limbs_(divide_rounding_up(words, 64), false) {
    for (std::uint64_t index = 0; index * 64 < words; ++index) {
        if (touched.limb(index) != 0) used_limbs_.insert(index);
    }
}

std::uint64_t UnseenWords::limb(std::uint64_t index) const {
    const std::uint64_t touched = touched_.limb(index);
    if (touched == 0 || seen_.empty()) return touched;
    const auto seen = seen_.find(index);
    return seen == seen_.end() ? touched : touched & ~seen->second;
}

void UnseenWords::update_used_limbs(std::uint64_t index) {
    limb(index) != 0 ? used_limbs_.insert(index) : used_limbs_.erase(index);
}

bool UnseenWords::note_change(std::uint64_t word) {
    const auto seen = seen_.empty() ? seen_.end() : seen_.find(word / 64);
    const bool was_seen = seen != seen_.end() && (seen->second & WordSet::bit_for(word)) != 0;
    if (was_seen) {
        seen->second &= ~WordSet::bit_for(word);
        if (seen->second == 0) seen_.erase(seen);
    }
    touched_.contains(word) ? used_limbs_.insert(word / 64) : update_used_limbs(word / 64);
    return was_seen;
}

void UnseenWords::note_visit(std::uint64_t word) {
    if (!touched_.contains(word)) return;
    seen_[word / 64] |= WordSet::bit_for(word);
    update_used_limbs(word / 64);
}

std::optional<std::uint64_t> UnseenWords::first_from(std::uint64_t word) const {
    const std::uint64_t rest = limb(word / 64) >> (word % 64);
    if (rest != 0) return word + lowest_bit(rest);
    const auto used = used_limbs_.first_from(word / 64 + 1);
    if (!used) return std::nullopt;
    return *used * 64 + lowest_bit(limb(*used));
}

}  // namespace mbusim
