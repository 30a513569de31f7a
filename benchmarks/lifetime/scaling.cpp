// How the cost of an estimate follows its workload and its radiation.

#include "scaling.hpp"

#include <fmt/ranges.h>

#include <cmath>
#include <vector>

#include "harness/script.hpp"

namespace mbusim::bench {
namespace {

std::string mbusim_on_gzip(const char* command, const std::string& keys) {
    return fmt::format(R"("$1" {} "{}/configs/gzip.toml" --json {})", command, MBUSIM_SOURCE_DIR,
                       keys);
}

std::string estimate(const std::string& keys) {
    return mbusim_on_gzip("lifetime --jobs 1", keys);
}

void compare_with_run_and_idle(const std::string& name, const std::string& keys) {
    compare({"workload estimate over run and idle estimate: " + name,
             script_seconds(estimate(keys + " --set mission.load=workload")),
             script_seconds("(" + mbusim_on_gzip("run", keys) + "; " + estimate(keys) + ")"),
             Ratio::Kind::cost_at_most, 3, 5});
}

/// `list(count)` gives the keys for so many.
void compare_ten_times(const std::string& what, unsigned few,
                       const std::function<std::string(unsigned)>& list) {
    compare({fmt::format("{} {} over {}", 10 * few, what, few),
             script_seconds(estimate(list(10 * few))), script_seconds(estimate(list(few))),
             Ratio::Kind::cost_at_most, 11, 3});
    compare({fmt::format("host memory for {} {} over 500 MB", 10 * few, what),
             script_peak_bytes(estimate(list(10 * few))), [] { return 500e6; },
             Ratio::Kind::cost_at_most, 1, 1});
}

std::string list_of(unsigned count, const std::function<std::string(unsigned)>& item) {
    std::vector<std::string> items;
    for (unsigned number = 1; number <= count; ++number) items.push_back(item(number));
    return fmt::format("[{}]", fmt::join(items, ","));
}

std::string sizes(unsigned count) {
    return "--set 'faults.sizes=" +
           list_of(count,
                   [](unsigned cells) { return fmt::format("{:.3g}", std::pow(cells, -3)); }) +
           "'";
}

}  // namespace

void register_scaling() {
    // With one source of equal clusters, so that a list of sizes or patterns is all that strikes.
    const std::string secded =
        "--set ecc.code=secded-39-32 --set scrub.period=1h --set faults.rate=4e-7/bit/day --set "
        "'faults.source=[]' --set 'faults.steps=[]' ";
    const auto long_trace = [](int copies) {
        return "--set workload.format=lackey --set workload.file=" +
               printed_by(copies_of("\"$2\"", copies));
    };
    const std::string short_one = long_trace(8);
    compare_with_run_and_idle("gzip", "");
    compare_with_run_and_idle("gzip, piling up", secded + "--set memory.interleave=16");
    compare_with_run_and_idle("gzip eight times as long", short_one);
    compare_with_run_and_idle("random", "--set workload.kind=random");
    compare({"host memory for 17 million accesses over 1.7 million",
             script_peak_bytes(estimate(long_trace(80) + " --set mission.load=workload")),
             script_peak_bytes(estimate(short_one + " --set mission.load=workload")),
             Ratio::Kind::cost_at_most, 1.1, 1});

    compare_ten_times("phases", 25, [&](unsigned count) {
        return secded + "--set memory.interleave=16 --set 'mission.phase=" +
               list_of(count,
                       [&](unsigned phase) {
                           return fmt::format(R"({{share={},rate="{}e-7/bit/day"}})", 0.9 / count,
                                              phase);
                       }) +
               "'";
    });
    compare_ten_times("cluster sizes", 10, [&](unsigned count) {
        return secded + "--set memory.interleave=32 " + sizes(count);
    });
    compare_ten_times("burst sizes", 100, [&](unsigned count) {
        return secded + "--set memory.interleave=32 --set faults.shape=burst " + sizes(count);
    });
    compare_ten_times("patterns", 200, [&](unsigned count) {
        return secded + "--set memory.interleave=4 --set 'faults.patterns=" +
               list_of(count,
                       [](unsigned number) {
                           std::string row = fmt::format("{:b}#", number);
                           for (char& cell : row) cell = cell == '0' ? '.' : '#';
                           return R"({cells=[")" + row + R"("]})";
                       }) +
               "'";
    });
    // Both the trials that it needs and the work of each grow with a shape's height.
    const auto column = [&](unsigned cells) {
        const std::string rows = list_of(cells, [](unsigned) { return "\"#\""; });
        return script_seconds(estimate(secded + "--set 'faults.patterns=[{cells=" + rows + "}]'"));
    };
    compare({"a column of 500 cells over one of 50", column(500), column(50),
             Ratio::Kind::cost_at_most, 100, 3});
}

}  // namespace mbusim::bench
