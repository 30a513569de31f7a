#pragma once

#include <mbusim/process/process.hpp>
#include <mbusim/sweep/slurm.hpp>

namespace mbusim::sweep {

/// Runs one of Slurm's commands, without the variables that would keep it from serving a sweep.
ProcessResult run_slurm(const std::string& command, const std::vector<std::string>& arguments);

/// Notes the jobs in a file, so that a later call does not submit them again.
void record_jobs(const SlurmJobs& jobs, const std::filesystem::path& record);
/// The jobs of a record, with the number of their tasks that have not ended. Throws if Slurm does
/// not say.
SlurmJobs still_queued(const std::filesystem::path& record);

/// Takes the jobs out of the queue, even while Ctrl-C is pending. If it cannot, it says so on
/// standard error.
void cancel(const SlurmJobs& jobs);

}  // namespace mbusim::sweep
