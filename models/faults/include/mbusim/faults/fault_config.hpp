#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <mbusim/faults/shape.hpp>

namespace mbusim {

constexpr double seconds_per_hour = 3600;
constexpr double seconds_per_day = 24 * seconds_per_hour;
constexpr double seconds_per_year = 365.25 * seconds_per_day;

enum class RateCounts {
    strikes,
    upsets,  ///< flipped cells, as most published rates do
};

enum class ShapeKind { cluster, burst, patterns };

struct WeightedShape {
    Shape shape;
    double weight = 1;
};

/// How far a cluster can reach from one of its cells, with either sign on each axis.
struct Step {
    unsigned columns = 0;
    unsigned rows = 0;
    double weight = 1;
};

/// The bytes from `start` up to, but not including, `end`.
struct AddressRange {
    std::uint64_t start = 0;
    std::uint64_t end = 0;
};

/// The acceleration from a moment of the simulation on.
struct AccelerationChange {
    double seconds = 0;
    double acceleration = 1;
};

struct FaultSource;
struct RateOrigin;

/// The radiation that a memory meets: the [faults] table.
struct FaultConfig {
    double rate_per_bit_second = 0;  ///< for each stored cell, check cells included
    RateCounts rate_counts = RateCounts::strikes;
    double acceleration = 1;  ///< multiplies the rate in a simulation, never in a lifetime estimate
    ShapeKind shape = ShapeKind::cluster;
    std::vector<double> sizes{1};  ///< relative weights of clusters or bursts of 1, 2, 3... cells
    std::vector<WeightedShape> patterns;
    std::vector<Step> steps;  ///< by which clusters grow; with none, all of a size are alike
    std::optional<std::uint64_t> observed;  ///< how many test events the weights come from
    std::vector<FaultSource> sources;       ///< they all strike at once, on top of the rate above
    std::string shapes_file;                ///< that the shapes were read from, for the record

    // These aim the random strikes of a simulation. A lifetime estimate ignores them.
    std::optional<AddressRange> region;  ///< only the words that it reaches are struck
    double start_seconds = 0;
    std::optional<double> stop_seconds;
    std::vector<AccelerationChange> schedule;  ///< in order of time
};

/// A kind of particle, with a rate and shapes of its own.
struct FaultSource {
    std::string name;
    FaultConfig faults;  ///< it has no sources, and the memory's acceleration counts for it
    std::shared_ptr<const RateOrigin> origin;  ///< what a configuration worked the rate out from
};

/// A share of a mission with its own radiation, such as a belt crossing.
struct MissionPhase {
    std::string name;
    double share = 1;
    FaultConfig faults;
};

/// The failures that a mission can afford.
struct Budget {
    double value = 0;
    bool in_fit = false;  ///< otherwise a probability over the mission
};

enum class MissionLoad {
    idle,      ///< no accesses, and every word holds live data
    workload,  ///< the masters' workloads repeat for the whole mission
};

/// The [mission] table. Time that the phases leave over has the memory's own FaultConfig.
struct Mission {
    double duration_seconds = 5 * seconds_per_year;
    std::vector<MissionPhase> phases;
    MissionLoad load = MissionLoad::idle;
    std::optional<Budget> budget;
    std::optional<Budget> silent_budget;
};

}  // namespace mbusim
