#include "queue.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstring>

#include <mbusim/text/words.hpp>

#include "store/results_files.hpp"

namespace mbusim::sweep {
namespace {

using Seconds = std::chrono::duration<double>;

/// A controller that restarts is back sooner.
constexpr Seconds longest_silence{600};

/// Users set SQUEUE_* and SCANCEL_* as filters, which can hide our jobs. Their SBATCH_* choose an
/// account or a partition, and stay.
bool is_in_the_way(std::string_view variable, std::string_view command) {
    if (command == "scontrol") return false;
    // The second is that of a job that we run in, which our tasks would take for their own.
    if (command == "sbatch") return variable == "SBATCH_WAIT" || variable == "SLURM_CPUS_PER_TASK";
    return starts_with(variable, "SQUEUE_") || starts_with(variable, "SCANCEL_") ||
           variable == "SLURM_CLUSTERS";
}

std::vector<std::string> on_cluster(const SlurmJobs& jobs, std::vector<std::string> arguments) {
    if (!jobs.cluster.empty()) arguments.insert(arguments.begin(), "--clusters=" + jobs.cluster);
    return arguments;
}

/// Nothing if the controller does not answer.
std::optional<std::size_t> tasks_in_queue(const SlurmJobs& jobs) {
    const ProcessResult listed =
        run_slurm("squeue", on_cluster(jobs, {"--noheader", "--array", "--format=%i",
                                              fmt::format("--jobs={}", fmt::join(jobs.ids, ","))}));
    // Slurm forgets a job some minutes after its end.
    if (listed.err.find("Invalid job id") != std::string::npos) return 0;
    if (listed.status != 0) return std::nullopt;
    std::size_t tasks = 0;
    for (std::string_view lines = listed.out; !lines.empty();) {
        const std::string_view line = trim(take_line(lines));
        tasks += !line.empty() && is_digit(line.front()) ? 1 : 0;
    }
    return tasks;
}

/// Returns false if Slurm has been out of reach for too long.
bool watch_queue(const SlurmJobs& jobs, const DeferredInterrupts& interrupts,
                 const OnProgress& on_progress) {
    const auto start = std::chrono::steady_clock::now();
    for (auto answered = start;;) {
        const std::optional<std::size_t> left = tasks_in_queue(jobs);
        const auto now = std::chrono::steady_clock::now();
        if (left == 0U) return true;
        if (left) answered = now;
        if (left && on_progress) on_progress(jobs.tasks - std::min(*left, jobs.tasks), jobs.tasks);
        if (now - answered > longest_silence) return false;
        // A cluster's controller serves everybody, so a long sweep asks seldom.
        interrupts.sleep(std::clamp(Seconds(now - start).count() / 10, 0.5, 30.0));
    }
}

}  // namespace

ProcessResult run_slurm(const std::string& command, const std::vector<std::string>& arguments) {
    find_program({command, "slurm-client"});
    std::vector<std::string> words;
    for (char** entry = environ; *entry != nullptr; ++entry) {
        const std::string variable(*entry, std::strcspn(*entry, "="));
        if (is_in_the_way(variable, command)) words.insert(words.end(), {"-u", variable});
    }
    words.push_back(command);
    words.insert(words.end(), arguments.begin(), arguments.end());
    return run_process({"/usr/bin/env", "coreutils"}, words);
}

void record_jobs(const SlurmJobs& jobs, const std::filesystem::path& record) {
    write_file(record, fmt::format("{}\n{}\n", fmt::join(jobs.ids, " "), jobs.cluster));
}

SlurmJobs still_queued(const std::filesystem::path& record) {
    const std::string text = text_in(record).value_or("");
    std::string_view lines = text;
    std::string_view ids = take_line(lines);
    SlurmJobs jobs{{}, std::string(take_line(lines)), 0, true};
    for (std::string_view id; !(id = take_word(ids)).empty();) jobs.ids.emplace_back(id);
    if (jobs.ids.empty()) return jobs;
    const std::optional<std::size_t> left = tasks_in_queue(jobs);
    if (!left) {
        throw std::runtime_error(
            fmt::format("squeue does not say whether job {} of this sweep has ended; try again, or "
                        "delete {} if it has",
                        fmt::join(jobs.ids, ", "), record.string()));
    }
    jobs.tasks = *left;
    return jobs;
}

void cancel(const SlurmJobs& jobs) {
    if (jobs.ids.empty()) return;
    try {
        const SetAsideInterrupts set_aside;
        if (run_slurm("scancel", on_cluster(jobs, jobs.ids)).status == 0) return;
    } catch (const std::exception& error) {
        fmt::print(stderr, "{}\n", error.what());
    }
    fmt::print(stderr, "Jobs may still be queued: scancel {}\n", fmt::join(jobs.ids, " "));
}

void wait_for(const SlurmJobs& jobs, const OnProgress& on_progress) {
    if (jobs.ids.empty()) return;
    const DeferredInterrupts interrupts;
    try {
        if (watch_queue(jobs, interrupts, on_progress)) return;
    } catch (const Interrupted& interrupted) {
        // A lost connection is no wish to stop: the last task writes the results without us.
        if (interrupted.signal() != SIGHUP && !jobs.submitted_earlier) cancel(jobs);
        throw;
    }
    throw std::runtime_error(
        "squeue has not answered for ten minutes; the jobs go on, and the last writes the results");
}

}  // namespace mbusim::sweep
