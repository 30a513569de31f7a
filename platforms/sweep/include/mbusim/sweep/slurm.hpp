#pragma once

#include <optional>
#include <string>
#include <vector>

#include <mbusim/sweep/folder.hpp>
#include <mbusim/sweep/plan.hpp>

namespace mbusim::sweep {

struct SlurmRequest {
    /// The command that runs the whole sweep. A task adds its own options, and then `config`.
    std::vector<std::string> command;
    std::string config;
    std::vector<std::string> sbatch_options;
    /// How many shards to make. Default: one a point, but no more than one array holds.
    std::optional<std::size_t> tasks;
};

struct SlurmJobs {
    std::vector<std::string> ids;  ///< of the arrays
    std::string cluster;           ///< empty for the local one
    std::size_t tasks = 0;
    bool submitted_earlier = false;  ///< by another call, for the same sweep and folder
};

/// Throws InputError for an option that would undo the sweep's own.
void check_sbatch_options(const std::vector<std::string>& options);

/// Submits the shards that lack a result. If Slurm refuses one array, cancels the others and
/// throws. While tasks of this sweep are still in the queue, it submits nothing and gives those.
SlurmJobs submit(const SlurmRequest& request, const Manifest& manifest, const Folder& folder);

/// Returns when the queue holds none of the tasks. Ctrl-C and SIGTERM cancel them, unless another
/// call submitted them.
void wait_for(const SlurmJobs& jobs, const OnProgress& on_progress = {});

}  // namespace mbusim::sweep
