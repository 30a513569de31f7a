#include <mbusim/analysis/coverage/counts.hpp>

namespace mbusim {

CoverageCounts& CoverageCounts::operator+=(const CoverageCounts& other) {
    patterns += other.patterns;
    data_intact += other.data_intact;
    noticed += other.noticed;
    corrected += other.corrected;
    uncorrectable += other.uncorrectable;
    silent += other.silent;
    two_passes += other.two_passes;
    return *this;
}

Rate Coverage::rate(std::uint64_t CoverageCounts::*count) const {
    const double share = static_cast<double>(counts.*count) / static_cast<double>(counts.patterns);
    const bool certain = exact() || (guaranteed && count != &CoverageCounts::two_passes);
    return {share,
            certain ? Interval{share, share} : binomial_interval(counts.*count, counts.patterns)};
}

}  // namespace mbusim
