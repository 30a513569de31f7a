#pragma once

#include <optional>
#include <string>
#include <vector>

#include <mbusim/analysis/lifetime.hpp>
#include <mbusim/sweep/execute.hpp>

namespace mbusim::sweep {

/// What the choice between finished points rests on.
struct Design {
    std::size_t point = 0;
    Estimate fit;
    double slowdown = 1;
    std::uint64_t cells = 0;
    unsigned interleave = 1;
    bool estimated_delays = false;  ///< no paper and no author gives the codec's
    std::optional<double> area_mm2;
    std::optional<double> power_mw;
    std::optional<double> scrub_period_seconds;
    std::optional<bool> meets_budget;
    std::optional<bool> proven;  ///< whether test events prove that it does, if there are any
    Estimate silent_fit;
    std::optional<double> budget_fit;
    std::optional<double> silent_budget_fit;
    std::optional<Evidence> evidence;  ///< upper limits of total and silent FIT, and their terms
    std::optional<Estimate> idle_fit;  ///< if `fit` is under a workload
};

struct Collected {
    std::vector<Design> front;  ///< grouped by their conditions, the most reliable first
    std::vector<Failure> failures;
    std::size_t missing = 0;  ///< points that have no result yet
    std::size_t warned = 0;   ///< points with a warning
    /// For the user: the codes' caveats, and word of outdated results or of others set aside.
    std::vector<std::string> notices;
    // Each counts on the front if all that may be on it have it, under whatever conditions.
    // Area then stands in for cells.
    bool by_area = false;
    bool by_power = false;

    bool found_periods = false;  ///< some point's scrub period was "auto"
    // A design that misses its budget is not on the front.
    std::size_t within_budget = 0;
    std::size_t over_budget = 0;
    std::optional<Design> least_over_budget;
    std::optional<std::size_t> proven_within_budget;
    /// Of the front within the budget, the smallest; of those, the least interleaved and fastest.
    /// Under several conditions there are several answers, and so nothing here.
    std::optional<Design> smallest;
};

/// Writes results.csv and report.html from the stored pieces, whichever release stored them.
/// Results that differ from these move to previous/.
Collected collect(const Manifest& manifest, const Folder& folder);

}  // namespace mbusim::sweep
