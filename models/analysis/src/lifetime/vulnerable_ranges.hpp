#pragma once

#include <algorithm>
#include <map>
#include <vector>

#include "sampling.hpp"

namespace mbusim::lifetime {

/// Where the trials' failures showed: the heaviest runs of addresses that fail about equally often.
inline std::vector<LifetimeEstimate::AddressRange> vulnerable_ranges(const Strata& strata,
                                                                     unsigned word_bytes) {
    constexpr std::size_t most_ranges = 10;
    constexpr double trials_per_bin = 50;

    std::map<std::uint64_t, long double> by_word;
    long double all = 0;
    long double squares = 0;
    for (const Stratum* stratum : strata) {
        double listed = 0;
        for (const auto& [word, weight] : stratum->tally.victims) listed += weight;
        for (const auto& [word, weight] : stratum->tally.victims) {
            const long double hazard =
                stratum->mass * stratum->means[failed].value * weight / listed;
            by_word[word] += hazard;
            all += hazard;
            squares += hazard * hazard;
        }
    }
    if (!(all > 0)) return {};

    // Bins are as narrow as the trials allow.
    const long double most_bins = std::max(8.0L, all * all / squares / trials_per_bin);
    std::vector<LifetimeEstimate::AddressRange> bins;
    unsigned shift = 0;
    for (;; ++shift, bins.clear()) {
        for (const auto& [word, hazard] : by_word) {
            if (bins.empty() || bins.back().first >> shift != word >> shift) bins.push_back({word});
            bins.back().last = word;
            bins.back().share += static_cast<double>(hazard / all);
        }
        if (static_cast<long double>(bins.size()) <= most_bins) break;
    }

    std::vector<LifetimeEstimate::AddressRange> ranges;
    for (const auto& bin : bins) {
        if (!ranges.empty() && (ranges.back().last >> shift) + 1 == bin.first >> shift) {
            auto& range = ranges.back();
            const double mean =
                range.share / static_cast<double>((bin.first >> shift) - (range.first >> shift));
            if (bin.share < 2 * mean && mean < 2 * bin.share) {
                range = {range.first, bin.last, range.share + bin.share};
                continue;
            }
        }
        ranges.push_back(bin);
    }
    std::stable_sort(ranges.begin(), ranges.end(),
                     [](const auto& one, const auto& other) { return one.share > other.share; });
    ranges.resize(std::min(ranges.size(), most_ranges));
    for (auto& [first, last, share] : ranges) {
        first *= word_bytes;
        last = (last + 1) * word_bytes - 1;
        share = std::min(share, 1.0);
    }
    return ranges;
}

}  // namespace mbusim::lifetime
