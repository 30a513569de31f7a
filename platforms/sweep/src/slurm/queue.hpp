#pragma once

#include <mbusim/process/process.hpp>
#include <mbusim/sweep/slurm.hpp>

namespace mbusim::sweep {

inline Program slurm_program(const char* name) {
    return {name, "slurm-client"};
}

/// Takes the jobs out of the queue, even while Ctrl-C is pending. If it cannot, it says so on
/// standard error.
void cancel(const SlurmJobs& jobs);

}  // namespace mbusim::sweep
