#pragma once

#include <boost/multi_index/identity.hpp>
#include <boost/multi_index/ranked_index.hpp>
#include <boost/multi_index_container.hpp>
#include <cstdint>
#include <optional>
#include <unordered_map>

#include "array/word_set.hpp"

namespace mbusim {

/// The touched words that the scrubber has not visited since they last changed. A word that stays
/// touched after a visit is rare, so those are the ones that are stored.
class UnseenWords {
public:
    UnseenWords(std::uint64_t words, const WordSet& touched)
        : touched_(touched), used_limbs_(divide_rounding_up(words, 64), false) {
        for (std::uint64_t index = 0; index * 64 < words; ++index) {
            if (touched.limb(index) != 0) used_limbs_.insert(index);
        }
    }

    /// Returns whether the word was touched and seen until now.
    bool note_change(std::uint64_t word) {
        const auto seen = seen_.empty() ? seen_.end() : seen_.find(word / 64);
        const bool was_seen = seen != seen_.end() && (seen->second & WordSet::bit_for(word)) != 0;
        if (was_seen) {
            seen->second &= ~WordSet::bit_for(word);
            if (seen->second == 0) seen_.erase(seen);
        }
        touched_.contains(word) ? used_limbs_.insert(word / 64) : update_used_limbs(word / 64);
        return was_seen;
    }

    void note_visit(std::uint64_t word) {
        if (!touched_.contains(word)) return;
        seen_[word / 64] |= WordSet::bit_for(word);
        update_used_limbs(word / 64);
    }

    bool empty() const { return used_limbs_.empty(); }
    std::optional<std::uint64_t> first_from(std::uint64_t word) const {
        const std::uint64_t rest = limb(word / 64) >> (word % 64);
        if (rest != 0) return word + lowest_bit(rest);
        const auto used = used_limbs_.first_from(word / 64 + 1);
        if (!used) return std::nullopt;
        return *used * 64 + lowest_bit(limb(*used));
    }

private:
    std::uint64_t limb(std::uint64_t index) const {
        const std::uint64_t touched = touched_.limb(index);
        if (touched == 0 || seen_.empty()) return touched;
        const auto seen = seen_.find(index);
        return seen == seen_.end() ? touched : touched & ~seen->second;
    }

    void update_used_limbs(std::uint64_t index) {
        limb(index) != 0 ? used_limbs_.insert(index) : used_limbs_.erase(index);
    }

    const WordSet& touched_;
    std::unordered_map<std::uint64_t, std::uint64_t> seen_;  ///< limbs that are not zero, by index
    WordSet used_limbs_;
};

/// A set of words, and how many of the scrubber's steps fell on its members. Step s falls on word
/// s modulo the number of words, so the count is worked out when asked for, and steps cost nothing.
/// Each `step` is the next one that the scrubber will take.
class VisitTally {
public:
    explicit VisitTally(std::uint64_t words) : words_(words) {}

    bool empty() const { return members_.empty(); }
    bool contains(std::uint64_t word) const { return members_.find(word) != members_.end(); }
    std::optional<std::uint64_t> first_from(std::uint64_t word) const {
        const auto member = members_.lower_bound(word);
        return member == members_.end() ? std::nullopt : std::optional(*member);
    }

    void insert(std::uint64_t word, std::uint64_t step) {
        if (members_.insert(word).second) excluded_ += steps_on(word, step);
    }
    void erase(std::uint64_t word, std::uint64_t step) {
        if (members_.erase(word) != 0) excluded_ -= steps_on(word, step);
    }

    /// The count since the last call.
    std::uint64_t take(std::uint64_t step) {
        const std::uint64_t all =
            step / words_ * members_.size() + members_.lower_bound_rank(step % words_);
        const std::uint64_t count = all - excluded_;
        excluded_ = all;
        return count;
    }

private:
    std::uint64_t steps_on(std::uint64_t word, std::uint64_t step) const {
        return step / words_ + (word < step % words_ ? 1 : 0);
    }

    std::uint64_t words_;
    boost::multi_index_container<std::uint64_t,
                                 boost::multi_index::indexed_by<boost::multi_index::ranked_unique<
                                     boost::multi_index::identity<std::uint64_t>>>>
        members_;
    /// What to subtract from the steps, since step 0, on today's members. It may wrap round.
    std::uint64_t excluded_ = 0;
};

}  // namespace mbusim
