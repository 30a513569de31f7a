#pragma once

#include <string>
#include <vector>

#include <mbusim/sweep/slurm.hpp>

namespace mbusim::sweep {

/// The script of every task. Its argument, added to the task's index, gives the shard.
std::string batch_script(const SlurmRequest& request, const Fingerprint& expected,
                         std::size_t shards);

/// The tasks of one sbatch call.
struct JobArray {
    std::size_t first_shard = 0;
    std::string indices;  ///< as "0-4,7"
};

/// Spreads shards, in rising order, over arrays whose indices stay below `limit`.
std::vector<JobArray> job_arrays(const std::vector<std::size_t>& shards, std::size_t limit);

}  // namespace mbusim::sweep
