#include "campaign.hpp"

#include <sys/mman.h>

#include <memory>
#include <new>
#include <stdexcept>
#include <type_traits>

#include <mbusim/base/input_error.hpp>
#include <mbusim/faults/strike_source.hpp>
#include <mbusim/process/fork_each.hpp>

namespace mbusim::riscv {
namespace {

/// An array in memory that forked processes share with their parent.
template <class Item>
std::shared_ptr<Item[]> shared_array(std::size_t count) {
    static_assert(std::is_trivially_copyable_v<Item>, "a pointer would lead into a child's heap");
    const std::size_t bytes = count * sizeof(Item);
    void* const memory =
        mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED) throw std::bad_alloc();
    std::uninitialized_value_construct_n(static_cast<Item*>(memory), count);
    return {static_cast<Item*>(memory), [bytes](Item* items) { munmap(items, bytes); }};
}

struct Trial {
    RunFigures figures;
    std::uint64_t output_hash = 0xcbf29ce484222325;  ///< FNV-1a
};

/// What a child leaves of a run without faults.
struct Reference {
    Trial trial;
    std::array<char, 512> ending{};
};

/// Returns how the run ended. The output is hashed, because a struck program may print without end.
std::string run_trial(const Firmware& firmware, const Experiment& experiment,
                      std::uint64_t most_cycles, Trial& trial) {
    const auto hash = [&trial](char byte) {
        trial.output_hash = (trial.output_hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
    };
    const RunReport report = simulate(firmware, experiment, most_cycles, {hash, [](char) {}});
    trial.figures = report.figures;
    return report.ending;
}

/// A run that the simulator could not finish has no outcome, and must not be counted as one.
void check_finished(const ChildEnd& end, const Experiment& experiment, std::uint64_t seed) {
    if (!end.exception && !end.crash) return;
    throw std::runtime_error(concat("the run of ", experiment.memory.code.name(), " with seed ",
                                    seed, " failed: ", end.exception.value_or(""),
                                    end.crash.value_or("")));
}

Experiment with_seed_moved_on(Experiment experiment, std::uint64_t steps) {
    experiment.memory.seed += steps;
    return experiment;
}

/// Each experiment runs twice, since an output that depends on the seed would pass for wrong.
std::vector<Trial> run_without_faults(const Firmware& firmware, const CampaignPlan& plan) {
    const std::size_t count = 2 * plan.experiments.size();
    const auto references = shared_array<Reference>(count);
    const auto work = [&](std::size_t item) {
        Experiment experiment = with_seed_moved_on(plan.experiments[item / 2], item % 2);
        stop_strikes(experiment.memory.faults);
        experiment.memory.upsets.clear();
        Reference& reference = references[item];
        run_trial(firmware, experiment, plan.most_fault_free_cycles, reference.trial)
            .copy(reference.ending.data(), reference.ending.size() - 1);
    };
    fork_each(count, plan.jobs, work, [&](const ChildEnd& end) {
        const Experiment& experiment = plan.experiments[end.item / 2];
        check_finished(end, experiment, experiment.memory.seed + end.item % 2);
    });

    std::vector<Trial> trials;
    for (std::size_t item = 0; item < count; ++item) {
        const Reference& reference = references[item];
        const std::string place = "with " + plan.experiments[item / 2].memory.code.name();
        if (reference.trial.figures.outcome != Verdict::right) {
            throw InputError(place,
                             concat("it fails even without faults: ", reference.ending.data()),
                             "a campaign needs firmware that ends with status 0");
        }
        if (item % 2 == 0) {
            trials.push_back(reference.trial);
        } else if (reference.trial.output_hash != trials.back().output_hash) {
            throw InputError(place, "its output changes with the seed even without faults",
                             "let it read no variable before it has written it");
        }
    }
    return trials;
}

void add_to_row(CampaignRow& row, std::uint64_t seed, const Trial& trial, const Trial& reference) {
    const RunFigures& figures = trial.figures;
    Verdict outcome = figures.outcome;
    if (outcome == Verdict::right && trial.output_hash != reference.output_hash) {
        outcome = Verdict::wrong;
        ++row.unnoticed;
    }
    row.seeds[static_cast<std::size_t>(outcome)].push_back(seed);
    if (outcome != Verdict::right) return;
    row.right.cycles += figures.cycles;
    row.right.strikes += figures.memory.strikes;
    row.right.interrupts += figures.interrupts;
    row.right.tally += figures.tally;
}

}  // namespace

std::vector<CampaignRow> run_campaign(const Firmware& firmware, const CampaignPlan& plan,
                                      const std::function<void(double)>& on_progress) {
    const std::vector<Trial> references = run_without_faults(firmware, plan);
    std::vector<CampaignRow> rows(plan.experiments.size());
    std::uint64_t done = 0;
    for (std::size_t number = 0; number < rows.size(); ++number) {
        CampaignRow& row = rows[number];
        const Experiment& experiment = row.experiment = plan.experiments[number];
        row.fault_free_cycles = references[number].figures.cycles;
        row.most_cycles = plan.most_cycles.value_or(hang_factor * row.fault_free_cycles);
        check_platform(experiment.memory, row.most_cycles);

        const auto trials = shared_array<Trial>(plan.runs);
        const auto work = [&](std::size_t run) {
            run_trial(firmware, with_seed_moved_on(experiment, run), row.most_cycles, trials[run]);
        };
        fork_each(plan.runs, plan.jobs, work, [&](const ChildEnd& end) {
            check_finished(end, experiment, experiment.memory.seed + end.item);
            on_progress(static_cast<double>(++done) / static_cast<double>(plan.runs * rows.size()));
        });
        for (std::uint64_t run = 0; run < plan.runs; ++run) {
            add_to_row(row, experiment.memory.seed + run, trials[run], references[number]);
        }
    }
    return rows;
}

}  // namespace mbusim::riscv
