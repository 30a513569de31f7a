#pragma once

#include <unordered_map>

#include "../word_set.hpp"

namespace mbusim {

/// The touched words that the scrubber has not visited since they last changed. A word that stays
/// touched after a visit is rare, so those are the ones that are stored.
class UnseenWords {
public:
    UnseenWords(std::uint64_t words, const WordSet& touched);

    /// Returns whether the word was touched and seen until now.
    bool note_change(std::uint64_t word);
    void note_visit(std::uint64_t word);

    bool empty() const { return used_limbs_.empty(); }
    std::optional<std::uint64_t> first_from(std::uint64_t word) const;

private:
    std::uint64_t limb(std::uint64_t index) const;
    void update_used_limbs(std::uint64_t index);

    const WordSet& touched_;
    std::unordered_map<std::uint64_t, std::uint64_t> seen_;  ///< limbs that are not zero, by index
    WordSet used_limbs_;
};

}  // namespace mbusim
