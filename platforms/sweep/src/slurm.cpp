#include <mbusim/sweep/slurm.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <charconv>
#include <chrono>
#include <cstring>
#include <future>
#include <set>

#include <mbusim/process/process.hpp>
#include <mbusim/text/atomic_file.hpp>
#include <mbusim/text/words.hpp>

#include "execute/pieces.hpp"
#include "store/sharing.hpp"

namespace mbusim::sweep {
namespace {

constexpr std::size_t default_array_limit = 1001;
constexpr const char* fewer_tasks = "each task counts as a job, and --tasks N makes only N of them";

/// Users set SQUEUE_* and SCANCEL_* as filters, which can hide our jobs. Their SBATCH_* choose an
/// account or a partition, and stay.
bool is_in_the_way(std::string_view variable, std::string_view command) {
    if (command == "scontrol") return false;
    // The second is that of a job that we run in, which our tasks would take for their own.
    if (command == "sbatch") return variable == "SBATCH_WAIT" || variable == "SLURM_CPUS_PER_TASK";
    return starts_with(variable, "SQUEUE_") || starts_with(variable, "SCANCEL_") ||
           variable == "SLURM_CLUSTERS";
}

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

/// Notes the jobs in a file, so that a later call does not submit them again.
void record_jobs(const SlurmJobs& jobs, const std::filesystem::path& record) {
    write_file(record, fmt::format("{}\n{}\n", fmt::join(jobs.ids, " "), jobs.cluster));
}

/// The jobs of a record, with the number of their tasks that have not ended.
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

/// Works even while Ctrl-C is pending. If it fails, it says so on standard error.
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

void watch_queue(const SlurmJobs& jobs, const DeferredInterrupts& interrupts,
                 const OnProgress& on_progress) {
    const auto start = std::chrono::steady_clock::now();
    for (auto answered = start;;) {
        const std::optional<std::size_t> left = tasks_in_queue(jobs);
        const auto now = std::chrono::steady_clock::now();
        if (left == 0U) return;
        if (left) answered = now;
        if (left && on_progress) on_progress(jobs.tasks - std::min(*left, jobs.tasks), jobs.tasks);
        // A controller that restarts is back sooner.
        if (now - answered > std::chrono::minutes(10)) {
            throw std::runtime_error(
                "squeue has not answered for ten minutes; the jobs go on, and the last writes the "
                "results");
        }
        // A cluster's controller serves everybody, so a long sweep asks seldom.
        interrupts.sleep(
            std::clamp(std::chrono::duration<double>(now - start).count() / 10, 0.5, 30.0));
    }
}

std::string shell_word(std::string text) {
    boost::replace_all(text, "'", "'\\''");
    // A carriage return is closed off too: sbatch refuses a script with one before a newline.
    return "'" + boost::replace_all_copy(text, "\r", "\r''") + "'";
}

/// The script of every task. Its argument, added to the task's index, gives the shard.
std::string batch_script(const SlurmRequest& request, const Fingerprint& expected,
                         std::size_t shards) {
    std::string command;
    for (const std::string& word : request.command) command += shell_word(word) + " \\\n    ";
    command += "--expect " + expected.hex() + " \\\n    ";
    // sbatch reads no #SBATCH line after the first command, so no name below can pose as one.
    return fmt::format(
        "#!/bin/sh\n"
        "# One shard of an mbusim sweep.\n"
        "set -eu\n"
        "cd {}\n"
        "exec {}--shard \"$(($1 + SLURM_ARRAY_TASK_ID))/{}\" --jobs "
        "\"${{SLURM_CPUS_PER_TASK:-1}}\" "
        "\\\n    -- {}\n",
        shell_word(std::filesystem::current_path()), command, shards, shell_word(request.config));
}

/// The tasks of one sbatch call.
struct JobArray {
    std::size_t first_shard = 0;
    std::string indices;  ///< as "0-4,7"
};

/// Spreads shards over arrays whose indices stay below `limit`.
std::vector<JobArray> job_arrays(const std::set<std::size_t>& shards, std::size_t limit) {
    std::vector<JobArray> arrays;
    for (const std::size_t shard : shards) {
        if (arrays.empty() || shard - arrays.back().first_shard >= limit) {
            arrays.push_back({shard, "0"});
            continue;
        }
        const std::size_t index = shard - arrays.back().first_shard;
        const bool starts_range = shards.count(shard - 1) == 0;
        const bool ends_range = index + 1 == limit || shards.count(shard + 1) == 0;
        if (starts_range || ends_range)
            arrays.back().indices += concat(starts_range ? ',' : '-', index);
    }
    return arrays;
}

/// The number that follows `name` and an equals sign in the output of "scontrol show config".
std::optional<std::size_t> slurm_setting(const std::string& config, const char* name) {
    const std::size_t start = config.find(name);
    if (start == std::string::npos) return std::nullopt;
    const std::size_t digits =
        std::min(config.find_first_not_of("= ", config.find('=', start)), config.size());
    std::size_t value = 0;
    const auto read = std::from_chars(config.data() + digits, config.data() + config.size(), value);
    return read.ec == std::errc{} ? std::optional(value) : std::nullopt;
}

std::string slurm_config() {
    try {
        return run_slurm("scontrol", {"show", "config"}).out;
    } catch (const MissingProgram&) {
        return "";  // some sites hide it from users
    }
}

std::size_t array_limit(const std::string& config) {
    const std::size_t size = slurm_setting(config, "MaxArraySize").value_or(default_array_limit);
    const std::size_t limit =
        std::min(size, slurm_setting(config, "max_array_tasks").value_or(size));
    if (limit == 0) {
        throw std::runtime_error("this cluster allows no job arrays; submit jobs that use --shard");
    }
    return limit;
}

/// A log for each task. Slurm expands no % in a path that has a backslash, so there they share one.
std::string log_pattern(const std::string& folder) {
    return folder.find('\\') == std::string::npos
               ? boost::replace_all_copy(folder, "%", "%%") + "/%A_%a.log"
               : boost::replace_all_copy(folder, "\\", "\\\\") + "/tasks.log";
}

/// How many letters of a word such as "-HQp" are the dash and sbatch's flags that take no value.
std::size_t short_flags_in(const std::string& word) {
    if (!starts_with(word, "-") || starts_with(word, "--")) return 0;
    return std::min(word.find_first_not_of("HOQsvW", 1), word.size());
}

/// sbatch takes any beginning of an option's name, if no other has it too.
bool abbreviates(std::string_view word, std::string_view option, std::size_t least) {
    word = word.substr(0, word.find('='));
    return word.size() >= least && starts_with(option, word);
}

/// Leaves out --quiet and --wait. With the one sbatch does not name its job, and with the other not
/// before the job's end, so we could neither follow nor cancel it.
std::vector<std::string> options_for_sbatch(const std::vector<std::string>& given) {
    std::vector<std::string> options;
    for (std::string word : given) {
        const auto flags_end = word.begin() + static_cast<std::ptrdiff_t>(short_flags_in(word));
        const auto is_unwanted = [](char flag) { return flag == 'Q' || flag == 'W'; };
        const bool had_flags = word.size() > 1;
        word.erase(std::remove_if(word.begin(), flags_end, is_unwanted), flags_end);
        if ((had_flags && word == "-") || abbreviates(word, "--quiet", 4) || word == "--wait") {
            continue;
        }
        options.push_back(std::move(word));
    }
    return options;
}

/// On a full cluster sbatch retries for two minutes, and we would hear why only afterwards.
ProcessResult run_sbatch(const std::vector<std::string>& arguments) {
    auto answer = std::async(std::launch::async, [&] { return run_slurm("sbatch", arguments); });
    if (answer.wait_for(std::chrono::seconds(3)) == std::future_status::timeout) {
        fmt::print(stderr,
                   "Waiting for sbatch, which tries for two minutes if the cluster is at its "
                   "MaxJobCount; {}\n",
                   fewer_tasks);
    }
    return answer.get();
}

[[noreturn]] void report_refusal(const ProcessResult& answer) {
    std::string said = answer.err + answer.out;
    said.erase(said.find_last_not_of('\n') + 1);
    if (answer.status == 0) {
        throw std::runtime_error("sbatch named no job; if squeue shows one, it goes on:\n" + said);
    }
    // MaxJobCount, in Slurm's newer words and in its older ones; then MaxSubmitJobs and its kin.
    for (const char* limit :
         {"MaxJobCount", "temporarily unable to accept job", "SubmitJob", "job submit limit"}) {
        if (said.find(limit) == std::string::npos) continue;
        said += concat("\nIf the limit is on the number of jobs (MaxJobCount, MaxSubmitJobs): ",
                       fewer_tasks);
        break;
    }
    throw std::runtime_error("sbatch did not take the sweep:\n" + said);
}

void submit_array(SlurmJobs& jobs, const JobArray& array, const SlurmRequest& request,
                  const std::filesystem::path& script) {
    std::vector<std::string> arguments{"--parsable", "--job-name=mbusim", "--open-mode=append",
                                       "--output=" + log_pattern(script.parent_path().string()),
                                       "--array=" + array.indices};
    for (std::string& option : options_for_sbatch(request.sbatch_options)) {
        arguments.push_back(std::move(option));
    }
    // Given a choice of clusters, sbatch would choose anew for each array.
    if (!jobs.cluster.empty()) arguments.push_back("--clusters=" + jobs.cluster);
    arguments.insert(arguments.end(), {script.string(), std::to_string(array.first_shard)});
    const ProcessResult answer = run_sbatch(arguments);

    // The last line is "id" or "id;cluster"; a site's plugins may print others before it.
    std::string_view line;
    for (std::string_view lines = answer.out; !lines.empty();) line = take_line(lines);
    const std::size_t digits = std::min(line.find_first_not_of("0123456789"), line.size());
    if (answer.status != 0 || digits == 0) report_refusal(answer);
    jobs.ids.emplace_back(line.substr(0, digits));
    if (starts_with(line.substr(digits), ";")) jobs.cluster = line.substr(digits + 1);
}

}  // namespace

void check_sbatch_options(const std::vector<std::string>& options) {
    if (!options.empty() && !starts_with(options.front(), "-")) {
        throw InputError("--slurm", quote(options.front()) + " is no option of sbatch",
                         "give them after --, as in: --slurm -- --time=2:00:00");
    }
    for (const std::string& option : options) {
        const std::size_t flags = short_flags_in(option);
        if (abbreviates(option, "--array", 4) || abbreviates(option, "--wrap", 4) ||
            (flags != 0 && option[flags] == 'a')) {
            throw InputError("--slurm", quote(option) + " would replace the sweep's own tasks",
                             "leave it out; --tasks sets their number");
        }
    }
}

SlurmJobs submit(const SlurmRequest& request, const Manifest& manifest, const Folder& folder) {
    const std::filesystem::path own = std::filesystem::absolute(folder.path()) / "slurm";
    std::filesystem::create_directories(own);
    const FolderLock one_at_a_time(own);
    const std::filesystem::path record = own / ("jobs-" + manifest.fingerprint().hex() + ".txt");
    if (SlurmJobs queued = still_queued(record); queued.tasks != 0) return queued;

    const std::string config = slurm_config();
    const std::size_t limit = array_limit(config);
    const std::size_t count = std::min(request.tasks.value_or(limit), manifest.space.size());
    std::set<std::size_t> shards;
    for (const std::size_t point : unfinished_points(manifest, folder))
        shards.insert(point % count);
    SlurmJobs jobs{{}, "", shards.size()};
    if (shards.empty()) return jobs;
    if (const auto most = slurm_setting(config, "MaxJobCount"); most && jobs.tasks > *most) {
        throw std::runtime_error(concat("the sweep has ", jobs.tasks, " tasks, and the cluster's ",
                                        "MaxJobCount is ", *most, "; ", fewer_tasks));
    }

    const std::filesystem::path script = own / "task.sh";
    write_file(script, batch_script(request, manifest.fingerprint(), count));
    const DeferredInterrupts until_cancelled;
    try {
        for (const JobArray& array : job_arrays(shards, limit)) {
            submit_array(jobs, array, request, script);
            record_jobs(jobs, record);
        }
    } catch (const std::exception&) {
        cancel(jobs);
        throw;
    }
    return jobs;
}

void wait_for(const SlurmJobs& jobs, const OnProgress& on_progress) {
    if (jobs.ids.empty()) return;
    const DeferredInterrupts interrupts;
    try {
        watch_queue(jobs, interrupts, on_progress);
    } catch (const Interrupted& interrupted) {
        // A lost connection is no wish to stop: the last task writes the results without us.
        if (interrupted.signal() != SIGHUP && !jobs.submitted_earlier) cancel(jobs);
        throw;
    }
}

}  // namespace mbusim::sweep
