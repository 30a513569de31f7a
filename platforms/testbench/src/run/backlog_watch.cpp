#include "backlog_watch.hpp"

#include <mbusim/base/input_error.hpp>
#include <mbusim/text/quantity.hpp>

namespace mbusim::testbench {
namespace {

/// A read with a second pass, and a write.
double cycles_of_slowest_word(const StageCycles& cycles) {
    return static_cast<double>(cycles.read) + cycles.decode + cycles.second_pass + cycles.encode +
           cycles.write;
}

}  // namespace

BacklogWatch::BacklogWatch(const MemoryPlan& plan)
    : plan_(plan),
      words_in_byte_(1.0 / plan.format.word_bytes()),
      slowest_word_cycles_(cycles_of_slowest_word(plan.cycles)),
      longest_explained_(2 * slowest_word_cycles_ * static_cast<double>(plan.words)) {}

void BacklogWatch::refuse(std::uint64_t latency) const {
    const double slowest_pass =
        slowest_word_cycles_ * static_cast<double>(plan_.words) * plan_.clock_period_seconds();
    throw InputError("scrub.period",
                     concat("with its second passes and write-backs the scrubber cannot keep it, "
                            "so latencies grow without end (one has reached ",
                            format_count(latency), " cycles)"),
                     "lengthen it; a pass takes at most " + format_seconds(slowest_pass));
}

}  // namespace mbusim::testbench
