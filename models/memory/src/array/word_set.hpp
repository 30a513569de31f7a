#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <memory>
#include <optional>
#include <vector>

#include <mbusim/base/integers.hpp>

namespace mbusim {

/// A set of word numbers as a bitmap. The limbs that are not zero form another such set, so a
/// search crosses any empty stretch in a few steps.
class WordSet {
public:
    WordSet(std::uint64_t words, bool full) : limbs_(divide_rounding_up(words, 64) + 1) {
        if (full) {
            std::fill_n(limbs_.begin(), words / 64, low_mask(64));
            limbs_[words / 64] = low_mask(words % 64);
        }
        if (words > 64) used_limbs_ = std::make_unique<WordSet>(limbs_.size() - 1, full);
    }

    bool contains(std::uint64_t word) const { return (limb(word / 64) & bit_for(word)) != 0; }
    bool empty() const { return used_limbs_ ? used_limbs_->empty() : limb(0) == 0; }

    /// A view of the set's members near a word, in one load.
    struct Window {
        static constexpr unsigned words = 57;

        /// Bit i, below `words`, tells whether `word + i` is a member.
        std::uint64_t members_from(std::uint64_t word) const {
            static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);
            std::uint64_t bits = 0;
            std::memcpy(&bits, bytes + word / 8, sizeof bits);
            return bits >> (word % 8);
        }

        const char* bytes;
    };
    Window window() const { return {reinterpret_cast<const char*>(limbs_.data())}; }

    /// Whether it has a member from `first` up to, but not including, `end`.
    bool meets(std::uint64_t first, std::uint64_t end) const {
        if (end - first > Window::words) return first_from(first).value_or(end) < end;
        return (window().members_from(first) & low_mask(static_cast<unsigned>(end - first))) != 0;
    }

    /// Bit i tells whether 64 * index + i is.
    std::uint64_t limb(std::uint64_t index) const { return limbs_[index]; }
    static std::uint64_t bit_for(std::uint64_t word) { return std::uint64_t{1} << (word % 64); }

    void insert(std::uint64_t word) {
        for (WordSet* set = this; set != nullptr; set = set->used_limbs_.get(), word /= 64) {
            set->limbs_[word / 64] |= bit_for(word);
        }
    }

    void erase(std::uint64_t word) {
        std::uint64_t gone = bit_for(word);
        for (WordSet* set = this; set != nullptr; set = set->used_limbs_.get()) {
            word /= 64;
            set->limbs_[word] &= ~gone;
            gone = set->limbs_[word] == 0 ? bit_for(word) : 0;
        }
    }

    /// `word` may be one past the last.
    std::optional<std::uint64_t> first_from(std::uint64_t word) const {
        const std::uint64_t index = word / 64;
        const std::uint64_t rest = limb(index) >> (word % 64);
        if (rest != 0) return word + lowest_bit(rest);
        if (!used_limbs_ || index + 1 == limbs_.size()) return std::nullopt;
        const auto used = used_limbs_->first_from(index + 1);
        if (!used) return std::nullopt;
        return *used * 64 + lowest_bit(limb(*used));
    }

    /// `word` must lie in the set's range.
    std::optional<std::uint64_t> last_below(std::uint64_t word) const {
        const std::uint64_t index = word / 64;
        const std::uint64_t rest = limb(index) & low_mask(word % 64);
        if (rest != 0) return index * 64 + highest_bit(rest);
        if (!used_limbs_) return std::nullopt;
        const auto used = used_limbs_->last_below(index);
        if (!used) return std::nullopt;
        return *used * 64 + highest_bit(limb(*used));
    }

private:
    std::vector<std::uint64_t> limbs_;     ///< and an empty one after them
    std::unique_ptr<WordSet> used_limbs_;  ///< null if there is only one
};

}  // namespace mbusim
