#include <mbusim/traffic/tally.hpp>

#include <algorithm>

namespace mbusim {

Tally& Tally::operator+=(const Tally& other) {
    cycles = std::max(cycles, other.cycles);
    reads += other.reads;
    writes += other.writes;
    bytes += other.bytes;
    read_latencies += other.read_latencies;
    write_latencies += other.write_latencies;
    outcomes.clean += other.outcomes.clean;
    outcomes.corrected += other.outcomes.corrected;
    outcomes.uncorrectable += other.outcomes.uncorrectable;
    outcomes.silent += other.outcomes.silent;
    failed_writes += other.failed_writes;
    if (other.first_failure_cycle) note_failure(*other.first_failure_cycle);
    return *this;
}

void Tally::note_failure(std::uint64_t cycle) {
    first_failure_cycle = std::min(cycle, first_failure_cycle.value_or(cycle));
}

}  // namespace mbusim
