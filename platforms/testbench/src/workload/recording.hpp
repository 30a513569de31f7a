#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <mbusim/analysis/access_history.hpp>
#include <mbusim/config/experiment.hpp>

namespace mbusim::testbench {

/// What the masters' workloads do to a memory that is never struck.
struct Recording {
    std::shared_ptr<const AccessHistory> history;
    /// Of an idle scrubber: the shortest period that the masters leave it cycles for, or infinity.
    std::optional<double> shortest_scrub_period_seconds;
    std::vector<std::uint64_t> trace_pages;  ///< of a lone master
    std::vector<std::string> warnings;
};

/// Simulates the workloads in a child process, until they have shown all that they will do.
/// `rules` are those of the controller. Throws InputError.
Recording record_workloads(const Experiment& experiment, AccessHistory::Setup rules,
                           double precision);

}  // namespace mbusim::testbench
