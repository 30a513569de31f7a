// Beam logs drawn from measured steps, and the example's ions. Times are processor times.

#include <fmt/os.h>

#include <cmath>

#include <mbusim/faults/strike_model.hpp>

#include "harness/script.hpp"

namespace mbusim::bench {
namespace {

constexpr std::uint64_t side = 4096;

/// Each `per_batch` events have one number in the first column. With no header, it is a logical
/// log.
std::string drawn_log(const char* header, unsigned events, unsigned per_batch) {
    FaultConfig part;
    part.sizes = {6150, 1169, 469, 250, 124, 82, 42, 27, 18, 11, 5, 4};
    part.steps = {{0, 1, 568}, {1, 0, 117}, {0, 2, 112}, {1, 1, 83},
                  {0, 3, 79},  {1, 2, 20},  {3, 2, 1}};
    const StrikeModel strikes(part);
    Random random(1, Stream::test_vectors);
    std::string path = printed_by("true");
    auto file = fmt::output_file(path);
    if (header != nullptr) file.print("{},x,y\n", header);
    for (unsigned event = 0; event < events; ++event) {
        const std::uint64_t left = random.below(side - 64);
        const std::uint64_t top = random.below(side - 64);
        for (const auto& [row, column] : strikes.draw_shape(random)) {
            const std::uint64_t cell = (top + row) * side + left + column;
            if (header != nullptr) {
                file.print("{},{},{}\n", event / per_batch, cell % side, cell / side);
            } else {
                file.print("{},{},0,{}\n", cell / 8, 1 << cell % 8, event / per_batch);
            }
        }
    }
    return path;
}

Measure grouping(const std::string& log, const char* options = "") {
    return script_seconds(fmt::format(R"("$1" events {} --size 2MiB --json {})", log, options));
}

}  // namespace

void register_ratios() {
    constexpr auto at_most = Ratio::Kind::cost_at_most;
    const Measure a_second = [] { return 1.0; };
    for (const auto& [header, per_batch] : {std::pair{"event", 1U}, {"round", 100U}}) {
        const std::string log = drawn_log(header, 200'000, per_batch);
        compare({fmt::format("seconds for 200,000 events, by {}", header), grouping(log), a_second,
                 at_most, 5, 3});
        compare({fmt::format("200,000 events by {}, against 20,000", header), grouping(log),
                 mean_of(10, grouping(drawn_log(header, 20'000, per_batch))), at_most, 12, 5});
        compare({fmt::format("2,000,000 events by {}, against 200,000", header),
                 grouping(drawn_log(header, 2'000'000, per_batch)), mean_of(10, grouping(log)),
                 at_most, 12, 3});
    }
    compare({"seconds to fit steps to 200,000 events",
             grouping(drawn_log("event", 200'000, 1), "--model"), a_second, at_most, 5, 3});
    compare({"seconds for a logical log of 200,000 events",
             grouping(drawn_log(nullptr, 200'000, 100)), a_second, at_most, 5, 3});
    const std::string ions = printed_by("true");
    auto spectrum = fmt::output_file(ions);
    spectrum.print("LET (MeV cm2/g),flux (/m2/s/sr)\n");
    for (int bin = 0; bin < 1002; ++bin)
        spectrum.print("{},{}\n", std::pow(1.0116, bin), 1e5 * std::pow(1.0116, -2 * bin));
    spectrum.close();
    compare({"seconds for an IRPP rate over 1,002 bins",
             script_seconds(
                 fmt::format(R"("$1" rate "{}/configs/leo.toml" --set faults.source.2.spectrum={})",
                             MBUSIM_SOURCE_DIR, ions)),
             a_second, at_most, 5, 3});
}

}  // namespace mbusim::bench
