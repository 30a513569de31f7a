#pragma once

#include <optional>
#include <string>
#include <vector>

#include <mbusim/faults/step_law.hpp>
#include <mbusim/faults/strike_model.hpp>

namespace mbusim {

/// What results call the strikes that belong to no [[faults.source]].
constexpr const char* own_source_name = "faults.rate";

/// A rate and its shapes, checked.
struct StrikeSource {
    /// Leaves the configuration's sources aside. Throws InputError, with a key of `table`.
    StrikeSource(std::string source_name, const FaultConfig& config, const std::string& table);

    double mean_cells() const;
    double upsets_per_cell_second() const { return strikes_per_cell_second * mean_cells(); }
    /// Whether it has strikes of several cells that are known only by size.
    bool models_shapes() const { return shape != ShapeKind::patterns && classes.back().cells > 1; }
    Shape draw_shape(Random& random) const;

    std::string name;
    ShapeKind shape;
    std::vector<StrikeModel::ShapeClass> classes;  ///< those with a weight above zero
    std::optional<StepLaw> steps;                  ///< of its clusters
    double strikes_per_cell_second = 0;
    double share = 1;  ///< of the model's strikes
    std::optional<std::uint64_t> observed;
};

/// The configuration's sources, and then its own rate as one more, whether they strike or not.
/// Throws InputError, with a key of `table`.
std::vector<StrikeSource> sources_of(const FaultConfig& config,
                                     const std::string& table = "faults");

/// Whether any rate is above zero.
bool has_strikes(const FaultConfig& config);

/// Whether a region, a start, a stop or a schedule narrows the strikes of a simulation.
bool is_aimed(const FaultConfig& config);

/// The key to lower if a simulation has too many strikes.
const char* key_behind_rate(const FaultConfig& config);

void stop_strikes(FaultConfig& config);

}  // namespace mbusim
