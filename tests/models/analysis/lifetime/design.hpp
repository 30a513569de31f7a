#pragma once

#include <gmock/gmock.h>

#include <cmath>
#include <utility>

#include <mbusim/analysis/lifetime.hpp>
#include <mbusim/memory/memory_plan.hpp>

namespace mbusim::test {

constexpr double mission_seconds = 1e-3;

inline const std::vector<double> sizes_at_65_nm{73.6, 14.0, 5.6,  3.0,  1.5,  1.0, 0.5,
                                                0.32, 0.22, 0.13, 0.06, 0.05, 0,   0.02,
                                                0,    0.01, 0.01, 0,    0.01};

inline const std::vector<Step> steps_at_65_nm{
    {0, 1, 567.6}, {1, 0, 116.9}, {0, 2, 112}, {1, 1, 83.2}, {0, 3, 78.5}, {1, 2, 19.9},
    {1, 3, 19.2},  {2, 3, 0.3},   {3, 0, 0.1}, {3, 2, 1.2},  {3, 3, 1}};

/// A memory in which each cell expects `dose` strikes during the mission.
inline MemoryConfig design(const char* code, std::uint64_t bytes, double dose,
                           std::vector<double> sizes = {1}, Layout layout = Layout::tile,
                           unsigned interleave = 1) {
    MemoryConfig config;
    config.code = code;
    config.size_bytes = bytes;
    config.layout = layout;
    config.interleave = interleave;
    config.faults.rate_per_bit_second = dose / mission_seconds;
    config.faults.sizes = std::move(sizes);
    return config;
}

inline MemoryConfig scrubbed(MemoryConfig config, double passes) {
    config.scrub_period_seconds = mission_seconds / passes;
    return config;
}

inline MemoryConfig with_pattern(MemoryConfig config, const std::vector<std::string>& picture) {
    config.faults.shape = ShapeKind::patterns;
    config.faults.patterns = {{shape_from_picture(picture), 1}};
    return config;
}

inline MemoryConfig with_steps(MemoryConfig config, std::vector<Step> steps) {
    config.faults.steps = std::move(steps);
    return config;
}

inline MemoryConfig with_source(MemoryConfig config, const char* name, const MemoryConfig& other) {
    config.faults.sources.push_back({name, other.faults});
    return config;
}

inline LifetimeProblem problem_of(MemoryConfig config) {
    const std::optional<double> period = std::exchange(config.scrub_period_seconds, std::nullopt);
    const MemoryPlan plan(config);
    return {plan.format, plan.geometry, config.faults, {mission_seconds, {}}, period, config.seed};
}

/// -ln(1 - P), from FIT.
inline Estimate hazard_of(const Estimate& fit) {
    const double scale = mission_seconds / seconds_per_hour / fit_hours;
    return {scale * fit.value, scale * fit.low, scale * fit.high};
}

inline LifetimeEffort precise_to(double precision) {
    LifetimeEffort effort;
    effort.precision = precision;
    return effort;
}

MATCHER_P2(IsWithin, share, exact, "") {
    return std::abs(arg - exact) <= share * exact;
}

}  // namespace mbusim::test
