// The main example's trace, 800,000 lines of gzip at work, repeated to each length. Times are
// processor times.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <ctime>
#include <stdexcept>
#include <string>
#include <vector>

#include <mbusim/workloads/workload.hpp>

#include "harness/script.hpp"

namespace mbusim::bench {
namespace {

constexpr const char* run_trace = R"("$1" run --json --set memory.size=1MiB --set workload.file=)";

/// From the file to requests that are ready to issue.
Measure reading_seconds(const std::string& path) {
    return [=] {
        WorkloadConfig config;
        config.kind = "trace";
        config.file = path;
        const std::clock_t start = std::clock();
        const auto workload = make_workload(config, {std::uint64_t{1} << 20, 4});
        for (Request request; workload->next(request);) {
        }
        return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    };
}

/// Four million random accesses, shared among blocking masters.
Measure running(int masters) {
    const std::vector<std::string> tables(masters,
                                          fmt::format("{{accesses = {}}}", 4'000'000 / masters));
    return script_seconds(
        fmt::format(R"("$1" run --json --set 'workload=[{}]')", fmt::join(tables, ", ")));
}

}  // namespace

void register_ratios() {
    compare({"run with eight lt masters, beside one", running(8), running(1),
             Ratio::Kind::speed_at_least, 0.5, 11});

    constexpr auto at_most = Ratio::Kind::cost_at_most;
    const std::string once = printed_by(R"(gzip -dc "$2")");
    const std::string ten_times = printed_by(copies_of(once, 10));
    const auto piped = [&](int copies) { return copies_of(once, copies) + '|' + run_trace + '-'; };

    const Measure awk = script_seconds("mawk '{n+=NF}' " + ten_times);
    compare({"reading lackey, against awk", reading_seconds(ten_times), awk, at_most, 1, 5});
    compare({"reading and simulating lackey, against awk", script_seconds(run_trace + ten_times),
             awk, at_most, 1, 5});
    compare({"time for 100 million lines, against 20 million", script_seconds(piped(125)),
             mean_of(5, script_seconds(piped(25))), at_most, 5.5, 3});
    compare({"memory for 100 million lines, against 800,000", script_peak_bytes(piped(125)),
             script_peak_bytes(piped(1)), at_most, 1.1, 1});
}

}  // namespace mbusim::bench
