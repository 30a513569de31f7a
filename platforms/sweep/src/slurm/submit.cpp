#include <algorithm>
#include <charconv>
#include <set>

#include <mbusim/text/atomic_file.hpp>
#include <mbusim/text/words.hpp>

#include "batch_script.hpp"
#include "execute/backlog.hpp"
#include "queue.hpp"

namespace mbusim::sweep {
namespace {

constexpr std::size_t default_array_limit = 1001;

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

std::size_t array_limit() {
    std::string config;
    try {
        config = run_process(slurm_program("scontrol"), {"show", "config"}).out;
    } catch (const MissingProgram&) {
        return default_array_limit;  // some sites hide it from users
    }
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

void submit_array(SlurmJobs& jobs, const JobArray& array, const SlurmRequest& request,
                  const std::filesystem::path& script) {
    std::vector<std::string> arguments{"--parsable", "--job-name=mbusim", "--open-mode=append",
                                       "--output=" + log_pattern(script.parent_path().string()),
                                       "--array=" + array.indices};
    arguments.insert(arguments.end(), request.sbatch_options.begin(), request.sbatch_options.end());
    arguments.insert(arguments.end(), {script.string(), std::to_string(array.first_shard)});
    const ProcessResult answer = run_process(slurm_program("sbatch"), arguments);

    // The last line is "id" or "id;cluster"; a site's plugins may print others before it.
    std::string_view line;
    for (std::string_view lines = answer.out; !lines.empty();) line = take_line(lines);
    const std::size_t digits = std::min(line.find_first_not_of("0123456789"), line.size());
    if (answer.status != 0 || digits == 0) {
        std::string said = answer.err + answer.out;
        said.erase(said.find_last_not_of('\n') + 1);
        throw std::runtime_error("sbatch did not take the sweep:\n" + said);
    }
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
        if (starts_with(option, "--array") || starts_with(option, "-a") ||
            starts_with(option, "--wrap")) {
            throw InputError("--slurm", quote(option) + " would replace the sweep's own tasks",
                             "leave it out; --tasks sets their number");
        }
    }
}

SlurmJobs submit(const SlurmRequest& request, const Manifest& manifest, const Folder& folder) {
    const std::size_t limit = array_limit();
    const std::size_t count = std::min(request.tasks.value_or(limit), manifest.space.size());
    const std::vector<std::size_t> shards = unfinished_shards(manifest, folder, count);
    SlurmJobs jobs{{}, "", shards.size()};
    if (shards.empty()) return jobs;

    const std::filesystem::path script = std::filesystem::absolute(folder.path()) / "slurm/task.sh";
    std::filesystem::create_directories(script.parent_path());
    write_file(script, batch_script(request, manifest.fingerprint(), count));
    const DeferredInterrupts until_cancelled;
    try {
        for (const JobArray& array : job_arrays(shards, limit)) {
            submit_array(jobs, array, request, script);
        }
    } catch (const std::exception&) {
        cancel(jobs);
        throw;
    }
    return jobs;
}

}  // namespace mbusim::sweep
