#pragma once

#include <boost/multi_index/identity.hpp>
#include <boost/multi_index/ranked_index.hpp>
#include <boost/multi_index_container.hpp>
#include <cstdint>
#include <optional>

namespace mbusim {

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
