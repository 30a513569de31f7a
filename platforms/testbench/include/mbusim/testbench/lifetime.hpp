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
    std::optional<double> target_fit;  ///< the same, for total FIT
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

    Estimate idle_fit;  ///< total FIT with no workload
    /// What the estimate took for `scrub_period_seconds`, which an idle scrubber may not keep.
    std::optional<double> achieved_scrub_period_seconds;
    std::optional<ScrubAdvice::Verdict> auto_scrub;  ///< how the search for an "auto" period ended
    /// If a lone master's trace was packed: for each 4 KiB of the memory, its address in the trace.
    std::vector<std::uint64_t> trace_pages;
};

/// Failure rates at the true strike rate. It prints nothing, and uses SystemC only in a child
/// process, for a mission whose load is the workload. Throws InputError.
LifetimeResult estimate_lifetime(const Experiment& experiment, const LifetimeOptions& options = {});

/// The experiment with the period that "auto" stands for, as estimate_lifetime() finds it, and a
/// warning if none meets the budgets. Throws InputError.
Experiment with_scrub_period_found(Experiment experiment, const LifetimeEffort& effort = {});

/// The mean time to failure at a rate; nothing if it is zero, or too small to invert.
std::optional<double> mttf_hours(double fit);

/// The fields of `mbusim lifetime --json` that follow "config". docs/results.md lists them.
nlohmann::ordered_json json_of(const LifetimeResult& result);

}  // namespace mbusim
