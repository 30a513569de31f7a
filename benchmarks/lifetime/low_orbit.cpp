#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <algorithm>

#include <mbusim/analysis/lifetime.hpp>
#include <mbusim/config/settings.hpp>
#include <mbusim/memory/memory_plan.hpp>

#include "harness/ratio.hpp"
#include "scaling.hpp"

namespace mbusim::bench {
namespace {

constexpr unsigned most_cells = 132;
constexpr double target_seconds = 5;
constexpr double target_half_width = 0.05;

std::vector<Settings> designs_of(const std::string& code) {
    const Settings orbit(MBUSIM_SOURCE_DIR "/configs/leo.toml", {"ecc.code=" + code});
    std::vector<Settings> designs;
    for (const char* layout : {"memory.layout=tile", "memory.layout=line"}) {
        for (const char* interleave : {"memory.interleave=1", "memory.interleave=4"}) {
            for (const char* size : {"memory.size=64KiB", "memory.size=64MiB"}) {
                designs.push_back(orbit.with(layout).with(interleave).with(size));
            }
        }
    }
    return designs;
}

/// The worst of a code's designs, on one core.
void estimate_designs(benchmark::State& state, const std::string& code) {
    double slowest = 0;
    double widest = 0;
    while (state.KeepRunning()) {
        for (const Settings& design : designs_of(code)) {
            const Experiment experiment = design.experiment();
            const MemoryConfig& memory = experiment.memory;
            const MemoryPlan plan(memory);
            Estimate fit;
            slowest = std::max(
                slowest, seconds_of([&] {
                    fit = estimate_lifetime({plan.format, plan.geometry, memory.faults,
                                             experiment.mission, memory.scrub_period_seconds})
                              .fit.total;
                }));
            widest = std::max(widest, (fit.high - fit.low) / 2 / fit.value);
        }
    }
    state.counters["slowest_s"] = slowest;
    state.counters["widest_%"] = 100 * widest;
    const bool met = slowest <= target_seconds && widest <= target_half_width;
    state.SetLabel(fmt::format("target {:g}% in {:g} s: {}", 100 * target_half_width,
                               target_seconds, met ? "met" : "MISSED"));
}

}  // namespace

void register_ratios() {
    register_scaling();
    const Catalogue catalogue = Catalogue::standard();
    for (const std::string& code : catalogue.names()) {
        if (CodeChoice(code).resolve()->n() > most_cells) continue;
        benchmark::RegisterBenchmark(("low_orbit/" + code).c_str(), estimate_designs, code)
            ->Iterations(1)
            ->Unit(benchmark::kMillisecond);
    }
}

}  // namespace mbusim::bench
