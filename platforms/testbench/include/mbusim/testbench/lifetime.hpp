#pragma once

#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <vector>

#include <mbusim/analysis/lifetime.hpp>
#include <mbusim/config/experiment.hpp>

namespace mbusim {

struct LifetimeOptions {
    LifetimeEffort effort;
    /// Also find the longest scrub period that keeps the probability of failure within this.
    std::optional<double> target;
};

struct LifetimeResult {
    double mission_seconds = 0;
    std::optional<double> scrub_period_seconds;
    bool upper_bound = false;  ///< the decoder is a bound on what the cells allow, with no circuit
    LifetimeEstimate estimate;
    /// Sought if no configured shape defeats the design alone.
    std::optional<DefeatingShape> smallest_defeating_shape;
    std::optional<ScrubAdvice> advice;
    std::vector<std::string> warnings;
};

/// Failure rates at the true strike rate. Uses no SystemC and prints nothing. Throws InputError.
LifetimeResult estimate_lifetime(const Experiment& experiment, const LifetimeOptions& options = {});

/// The mean time to failure at a rate; nothing if it is zero, or too small to invert.
std::optional<double> mttf_hours(double fit);

/// The fields of `mbusim lifetime --json` that follow "config". docs/results.md lists them.
nlohmann::ordered_json json_of(const LifetimeResult& result);

}  // namespace mbusim
