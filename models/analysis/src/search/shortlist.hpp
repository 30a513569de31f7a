#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <vector>

#include "generation.hpp"

namespace mbusim::search {

struct Candidate {
    std::int64_t key;  ///< the cost plus chance, in units too fine for ties to matter
    int cost;
    Generation::Child child;
};

/// The candidates with the lowest keys. They stay in the order of offering, so that no result
/// depends on how the standard library selects.
class Shortlist {
public:
    explicit Shortlist(std::size_t places) : places_(places) {}

    void offer(const Candidate& candidate) {
        if (candidate.key > bar_) return;
        candidates_.push_back(candidate);
        if (candidates_.size() > 2 * places_) cut();
    }

    std::vector<Candidate> take() {
        if (candidates_.size() > places_) cut();
        return std::move(candidates_);
    }

private:
    void cut() {
        keys_.clear();
        for (const Candidate& candidate : candidates_) keys_.push_back(candidate.key);
        const auto last_place = keys_.begin() + static_cast<std::ptrdiff_t>(places_) - 1;
        std::nth_element(keys_.begin(), last_place, keys_.end());
        bar_ = *last_place;
        const auto is_out = [&](const Candidate& candidate) { return candidate.key > bar_; };
        candidates_.erase(std::remove_if(candidates_.begin(), candidates_.end(), is_out),
                          candidates_.end());
    }

    std::size_t places_;
    std::int64_t bar_ = std::numeric_limits<std::int64_t>::max();
    std::vector<Candidate> candidates_;
    std::vector<std::int64_t> keys_;
};

}  // namespace mbusim::search
