#include "ratio.hpp"

#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <vector>

namespace mbusim::bench {
namespace {

struct Round {
    double baseline;
    double ours;

    bool operator<(const Round& other) const {
        return ours / baseline < other.ours / other.baseline;
    }
};

void measure(benchmark::State& state, const Ratio& ratio) {
    std::vector<Round> rounds;
    while (state.KeepRunning()) rounds.push_back({ratio.baseline(), ratio.ours()});
    std::sort(rounds.begin(), rounds.end());
    const auto [baseline, ours] = rounds[rounds.size() / 2];
    const bool speed = ratio.kind == Ratio::Kind::speed_at_least;
    const double value = speed ? baseline / ours : ours / baseline;
    const bool met = speed ? value >= ratio.target : value <= ratio.target;
    state.counters["ours"] = ours;
    state.counters["baseline"] = baseline;
    state.counters["ratio"] = value;
    state.SetLabel(
        fmt::format("target {} {}: {}", speed ? ">=" : "<=", ratio.target, met ? "met" : "MISSED"));
}

}  // namespace

void compare(const Ratio& ratio) {
    benchmark::RegisterBenchmark(ratio.name.c_str(), measure, ratio)
        ->Iterations(ratio.rounds)
        ->Unit(benchmark::kMillisecond);
}

Measure mean_of(unsigned rounds, Measure measure) {
    return [rounds, measure = std::move(measure)] {
        double sum = 0;
        for (unsigned round = 0; round < rounds; ++round) sum += measure();
        return sum / rounds;
    };
}

double seconds_of(const std::function<void()>& work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

}  // namespace mbusim::bench

// SystemC's library refers to sc_main even when a program has a main of its own.
extern "C" int sc_main(int /*argc*/, char* /*argv*/[]) {
    return 1;
}

int main(int argc, char* argv[]) {
    benchmark::Initialize(&argc, argv);
    if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
    mbusim::bench::register_ratios();
    benchmark::RunSpecifiedBenchmarks();
    return 0;
}
