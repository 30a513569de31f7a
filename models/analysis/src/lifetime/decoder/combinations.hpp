#pragma once

#include <vector>

namespace mbusim::lifetime {

/// The number of ways to choose `count` of `cells`.
inline long double combination_count(unsigned cells, unsigned count) {
    long double ways = 1;
    for (unsigned taken = 0; taken < count; ++taken) ways = ways * (cells - taken) / (taken + 1);
    return ways;
}

/// Offers `accept` each of those ways until it refuses one, and tells whether it took them all.
template <class Accept>
bool all_combinations(unsigned cells, unsigned count, Accept accept) {
    std::vector<unsigned> pattern;
    for (unsigned next = 0;;) {
        while (pattern.size() < count) pattern.push_back(next++);
        if (!accept(pattern)) return false;
        do {
            if (pattern.empty()) return true;
            next = pattern.back() + 1;
            pattern.pop_back();
        } while (next + count - pattern.size() > cells);
    }
}

}  // namespace mbusim::lifetime
