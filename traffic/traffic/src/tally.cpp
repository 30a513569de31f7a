#include <mbusim/traffic/tally.hpp>

#include <algorithm>

#include <mbusim/base/integers.hpp>

namespace mbusim {

Latencies& Latencies::operator+=(const Latencies& other) {
    for (const auto& [cycles, times] : other.counts()) add(cycles, times);
    return *this;
}

std::uint64_t Latencies::sum() const {
    std::uint64_t cycles = 0;
    for (const auto& [latency, count] : counts()) cycles += latency * count;
    return cycles;
}

LatencySummary Latencies::summary() const {
    const std::map<std::uint64_t, std::uint64_t> all = counts();
    if (all.empty()) return {};
    Uint128 accesses = 0;
    Uint128 total_cycles = 0;
    for (const auto& [cycles, times] : all) {
        accesses += times;
        total_cycles += Uint128{cycles} * times;
    }
    const auto percentile = [&](unsigned percent) {
        auto entry = all.begin();
        for (Uint128 seen = entry->second; 100 * seen < percent * accesses;) {
            seen += (++entry)->second;
        }
        return entry->first;
    };
    return {static_cast<double>(total_cycles) / static_cast<double>(accesses), percentile(50),
            percentile(99), all.rbegin()->first};
}

std::map<std::uint64_t, std::uint64_t> Latencies::counts() const {
    std::map<std::uint64_t, std::uint64_t> all = long_;
    for (std::uint64_t cycles = 0; cycles < short_.size(); ++cycles) {
        if (short_[cycles] != 0) all[cycles] = short_[cycles];
    }
    return all;
}

Tally& Tally::operator+=(const Tally& other) {
    cycles = std::max(cycles, other.cycles);
    reads += other.reads;
    writes += other.writes;
    bytes += other.bytes;
    read_latencies += other.read_latencies;
    write_latencies += other.write_latencies;
    outcomes += other.outcomes;
    failed_writes += other.failed_writes;
    if (other.first_failure_cycle) note_failure(*other.first_failure_cycle);
    return *this;
}

void Tally::note_failure(std::uint64_t cycle) {
    first_failure_cycle = std::min(cycle, first_failure_cycle.value_or(cycle));
}

}  // namespace mbusim
