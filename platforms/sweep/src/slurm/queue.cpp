#include "queue.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <chrono>

#include <mbusim/text/words.hpp>

namespace mbusim::sweep {
namespace {

using Seconds = std::chrono::duration<double>;

/// A controller that restarts is back sooner.
constexpr Seconds longest_silence{600};

std::vector<std::string> on_cluster(const SlurmJobs& jobs, std::vector<std::string> arguments) {
    if (!jobs.cluster.empty()) arguments.insert(arguments.begin(), "--clusters=" + jobs.cluster);
    return arguments;
}

/// Nothing if the controller does not answer.
std::optional<std::size_t> tasks_in_queue(const SlurmJobs& jobs) {
    const ProcessResult listed =
        run_process(slurm_program("squeue"),
                    on_cluster(jobs, {"--noheader", "--array", "--format=%i",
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

void cancel(const SlurmJobs& jobs) {
    if (jobs.ids.empty()) return;
    try {
        const SetAsideInterrupts set_aside;
        if (run_process(slurm_program("scancel"), on_cluster(jobs, jobs.ids)).status == 0) return;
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
        if (interrupted.signal() != SIGHUP) cancel(jobs);
        throw;
    }
    throw std::runtime_error(
        "squeue has not answered for ten minutes; the jobs go on, and the last writes the results");
}

}  // namespace mbusim::sweep
