#include "batch_script.hpp"

#include <fmt/format.h>

namespace mbusim::sweep {
namespace {

std::string shell_word(const std::string& text) {
    std::string word = "'";
    for (const char letter : text) {
        // A carriage return is closed off too: sbatch refuses a script with one before a newline.
        word += letter == '\'' ? "'\\''" : letter == '\r' ? "\r''" : std::string(1, letter);
    }
    return word + "'";
}

}  // namespace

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

}  // namespace mbusim::sweep
