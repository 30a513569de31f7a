#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "simulation.hpp"

namespace mbusim::riscv {

/// A run hangs if it takes this many times the cycles that it does without faults.
constexpr std::uint64_t hang_factor = 10;

struct CampaignPlan {
    std::vector<Experiment> experiments;  ///< each is run with its seed and those that follow
    std::uint64_t runs = 0;
    std::uint64_t most_fault_free_cycles = 0;
    std::optional<std::uint64_t> most_cycles;  ///< instead of the rule of `hang_factor`
    unsigned jobs = 1;
};

/// The runs of one experiment.
struct CampaignRow {
    const std::vector<std::uint64_t>& seeds_that_ended(Verdict outcome) const {
        return seeds[static_cast<std::size_t>(outcome)];
    }

    /// Of one of the sums in `right`.
    std::optional<double> mean(std::uint64_t sum) const {
        const std::size_t runs = seeds_that_ended(Verdict::right).size();
        if (runs == 0) return std::nullopt;
        return static_cast<double>(sum) / static_cast<double>(runs);
    }

    Experiment experiment;
    std::uint64_t fault_free_cycles = 0;
    std::uint64_t most_cycles = 0;
    std::array<std::vector<std::uint64_t>, outcome_names.size()> seeds;  ///< by Verdict, in order
    std::uint64_t unnoticed = 0;  ///< wrong answers with an exit status of 0

    /// Sums over the runs that ended right, since the others end early or late.
    struct {
        std::uint64_t cycles = 0;
        std::uint64_t strikes = 0;
        std::uint64_t interrupts = 0;
        std::uint64_t tally = 0;
    } right;
};

/// Runs each experiment without faults, which gives the right output, and then with them, each run
/// in a process of its own. Throws InputError if the firmware has no one right output.
std::vector<CampaignRow> run_campaign(const Firmware& firmware, const CampaignPlan& plan,
                                      const std::function<void(double share_done)>& on_progress);

}  // namespace mbusim::riscv
