#pragma once

#include <cstdint>

#include <mbusim/memory/memory_plan.hpp>
#include <mbusim/traffic/tally.hpp>
#include <mbusim/workloads/workload.hpp>

namespace mbusim::testbench {

/// Ends a run whose scrubber cannot keep its period. Second passes and write-backs can make a pass
/// outlast a period that suits clean words. Each wait then breeds a longer one, without end.
///
/// A scrubber that keeps up can only put off the requests' own work, so no latency exceeds all of
/// that and a pass or two.
class BacklogWatch {
public:
    explicit BacklogWatch(const MemoryPlan& plan);

    /// Before each request of any master, with that master's tally. Throws InputError.
    void add(const Request& request, const Tally& tally) {
        longest_explained_ += slowest_word_cycles_ * (words_in_byte_ * request.size + 2);
        const auto longest =
            std::max(tally.read_latencies.longest(), tally.write_latencies.longest());
        if (static_cast<double>(longest) > longest_explained_) refuse(longest);
    }

private:
    [[noreturn]] void refuse(std::uint64_t latency) const;

    const MemoryPlan& plan_;
    double words_in_byte_;
    double slowest_word_cycles_;
    double longest_explained_;
};

}  // namespace mbusim::testbench
