#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <chrono>
#include <future>
#include <set>

#include <mbusim/text/words.hpp>

#include "execute/backlog.hpp"
#include "queue.hpp"
#include "store/results_files.hpp"

namespace mbusim::sweep {
namespace {

constexpr std::size_t default_array_limit = 1001;
constexpr const char* fewer_tasks = "each task counts as a job, and --tasks N makes only N of them";

std::string shell_word(const std::string& text) {
    std::string word = "'";
    for (const char letter : text) {
        // A carriage return is closed off too: sbatch refuses a script with one before a newline.
        word += letter == '\'' ? "'\\''" : letter == '\r' ? "\r''" : std::string(1, letter);
    }
    return word + "'";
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

/// Spreads shards, in rising order, over arrays whose indices stay below `limit`.
std::vector<JobArray> job_arrays(const std::vector<std::size_t>& shards, std::size_t limit) {
    std::vector<JobArray> arrays;
    for (std::size_t next = 0; next < shards.size();) {
        if (arrays.empty() || shards[next] - arrays.back().first_shard >= limit) {
            arrays.push_back({shards[next], ""});
        }
        JobArray& array = arrays.back();
        const std::size_t first = shards[next++] - array.first_shard;
        std::size_t last = first;
        while (next < shards.size() && shards[next] - array.first_shard == last + 1 &&
               last + 1 < limit) {
            ++last;
            ++next;
        }
        array.indices += fmt::format("{}{}", array.indices.empty() ? "" : ",", first);
        if (last != first) array.indices += fmt::format("-{}", last);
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

std::vector<std::size_t> unfinished_shards(const Manifest& manifest, const Folder& folder,
                                           std::size_t count) {
    std::set<std::size_t> shards;
    const Backlog backlog(manifest, folder, {});
    for (const std::size_t point : backlog.unfinished) shards.insert(point % count);
    return {shards.begin(), shards.end()};
}

/// A log for each task. Slurm expands no % in a path that has a backslash, so there they share one.
std::string log_pattern(const std::string& folder) {
    const char special = folder.find('\\') == std::string::npos ? '%' : '\\';
    std::string pattern;
    for (const char letter : folder) pattern.append(letter == special ? 2 : 1, letter);
    return pattern + (special == '%' ? "/%A_%a.log" : "/tasks.log");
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
    const LockFile one_at_a_time(own / ".lock");
    const std::filesystem::path record = own / ("jobs-" + manifest.fingerprint().hex() + ".txt");
    if (SlurmJobs queued = still_queued(record); queued.tasks != 0) return queued;

    const std::string config = slurm_config();
    const std::size_t limit = array_limit(config);
    const std::size_t count = std::min(request.tasks.value_or(limit), manifest.space.size());
    const std::vector<std::size_t> shards = unfinished_shards(manifest, folder, count);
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

}  // namespace mbusim::sweep
