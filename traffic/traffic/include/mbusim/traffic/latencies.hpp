#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <vector>

namespace mbusim {

/// In cycles; all zero where there was no access. A percentile is a latency that occurred: the
/// least that so many of the accesses did not exceed.
struct LatencySummary {
    double mean = 0;
    std::uint64_t p50 = 0;
    std::uint64_t p99 = 0;
    std::uint64_t max = 0;
};

/// Exact statistics from a count for each latency, so their size does not grow with a run's length.
class Latencies {
public:
    void add(std::uint64_t cycles, std::uint64_t times = 1) {
        (cycles < short_.size() ? short_[cycles] : long_[cycles]) += times;
        longest_ = std::max(longest_, cycles);
    }
    Latencies& operator+=(const Latencies& other);

    std::uint64_t longest() const { return longest_; }
    std::uint64_t sum() const;
    LatencySummary summary() const;

private:
    /// The count of each latency that occurred.
    std::map<std::uint64_t, std::uint64_t> counts() const;

    std::vector<std::uint64_t> short_ = std::vector<std::uint64_t>(256);
    std::map<std::uint64_t, std::uint64_t> long_;
    std::uint64_t longest_ = 0;
};

}  // namespace mbusim
