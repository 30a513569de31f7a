// What a sweep costs beyond its points' own work, through the command, from start to report.

#include <fmt/format.h>

#include <stdexcept>

#include <mbusim/process/process.hpp>
#include <mbusim/text/atomic_file.hpp>

#include "harness/ratio.hpp"

namespace mbusim::bench {
namespace {

/// Each point has its own seed, so it shares neither its run, its baseline nor its lifetime.
Measure sweep_of(unsigned points, unsigned accesses, unsigned jobs) {
    return [=] {
        std::string config =
            fmt::format("memory.size = '1 KiB'\nworkload.accesses = {}\nsweep.seed = [", accesses);
        for (unsigned seed = 0; seed < points; ++seed) config += fmt::format("{},\n", seed);
        const TemporaryFolder folder;
        write_file(folder.path() / "sweep.toml", config + "]\n");
        return seconds_of([&] {
            const ProcessResult result =
                run_process({MBUSIM_PROGRAM, "mbusim"},
                            {"sweep", "sweep.toml", "--out=out", fmt::format("--jobs={}", jobs)},
                            folder.path());
            if (result.status != 0) throw std::runtime_error(result.err);
        });
    };
}

}  // namespace

void register_ratios() {
    constexpr unsigned points = 1000;
    constexpr double allowed_seconds_a_point = 5e-3;
    // Points of one access and no radiation are nothing but overhead.
    compare({"sweep/overhead of 1000 points, against 5 ms each", sweep_of(points, 1, 1),
             [] { return points * allowed_seconds_a_point; }, Ratio::Kind::cost_at_most, 1, 3});
    compare({"sweep/two cores, against one", sweep_of(points, 10'000, 2),
             sweep_of(points, 10'000, 1), Ratio::Kind::speed_at_least, 1.7, 3});
    compare({"sweep/ten times the points", sweep_of(10 * points, 1, 2),
             mean_of(10, sweep_of(points, 1, 2)), Ratio::Kind::cost_at_most, 11, 3});
}

}  // namespace mbusim::bench
