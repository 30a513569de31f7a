#pragma once

#include <optional>

#include <mbusim/sweep/collect.hpp>
#include <mbusim/sweep/slurm.hpp>

namespace mbusim::commands {

/// What one call of `mbusim sweep` did.
struct SweepOutcome {
    /// Of the whole sweep if its results were written, and else of this call's points.
    const std::vector<sweep::Failure>& failures() const;
    /// Points that the written results lack, though they have not failed.
    std::size_t missing() const { return collected ? collected->missing : 0; }

    std::optional<sweep::Execution> execution;
    std::optional<sweep::SlurmJobs> jobs;
    std::optional<sweep::Collected> collected;
};

void print_sweep_tables(const SweepOutcome& outcome, const sweep::Manifest& manifest,
                        const sweep::Folder& folder);
void print_sweep_json(const SweepOutcome& outcome, const sweep::Manifest& manifest,
                      const sweep::Folder& folder);

/// Goes to standard error.
void print_sweep_failures(const SweepOutcome& outcome, const sweep::Space& space);

}  // namespace mbusim::commands
