#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <csignal>

#include <mbusim/command_line/invocation.hpp>
#include <mbusim/command_line/terminal.hpp>
#include <mbusim/text/quantity.hpp>

#include "commands.hpp"
#include "output.hpp"

namespace mbusim::commands {
namespace {

/// What `work` gives, with a line of progress while it lasts.
template <class Work>
auto counting(const char* what, const char* unit, Work work) {
    Progress progress(what);
    return work([&](std::size_t done, std::size_t total) {
        progress.show(fmt::format("{} of {} {}", format_count(done), format_count(total), unit));
    });
}

void check_sweep_options(const Invocation& call) {
    const auto refuse_with = [&](const char* option, std::initializer_list<const char*> others) {
        for (const char* other : others) {
            if (!call.has(option) || !call.has(other)) continue;
            throw InputError(concat("--", other), concat("it does not go with --", option),
                             "keep one");
        }
    };
    refuse_with("collect", {"set", "shard", "slurm", "expect"});
    refuse_with("slurm", {"shard"});
    for (const char* option : {"tasks", "no-wait"}) {
        if (call.has(option) && !call.has("slurm")) {
            throw InputError(concat("--", option), "it is for Slurm", "add --slurm");
        }
    }
    const std::vector<std::string>& operands = call.operands();
    if (call.has("collect") && !operands.empty()) {
        throw InputError("--collect", "it reads only the folder",
                         "leave out " + quote(operands[0]));
    }
    if (!call.has("collect") && operands.empty()) {
        throw InputError("mbusim sweep", "CONFIG is missing", "see \"mbusim sweep --help\"");
    }
    if (operands.size() < 2) return;
    if (!call.has("slurm")) {
        throw InputError("mbusim sweep", "unexpected " + quote(operands[1]),
                         "name one configuration; options for sbatch need --slurm");
    }
    sweep::check_sbatch_options({operands.begin() + 1, operands.end()});
}

sweep::SlurmRequest slurm_request(const Invocation& call) {
    sweep::SlurmRequest request{
        {std::filesystem::read_symlink("/proc/self/exe"), "sweep", "--out=" + call.required("out")},
        call.operands().front(),
        {call.operands().begin() + 1, call.operands().end()},
        call.count("tasks", 1, sweep::most_points)};
    for (const std::string& assignment : call.texts("set")) {
        request.command.push_back("--set=" + assignment);
    }
    if (call.has("jobs")) {
        request.sbatch_options.insert(request.sbatch_options.begin(),
                                      concat("--cpus-per-task=", call.jobs()));
    }
    return request;
}

SweepOutcome sweep_on_slurm(const Invocation& call, const sweep::SlurmRequest& request,
                            const sweep::Manifest& manifest, const sweep::Folder& folder) {
    const sweep::SlurmJobs jobs = sweep::submit(request, manifest, folder);
    if (jobs.tasks != 0) {
        fmt::print(stderr, "Submitted {} task{} as job {}; the logs go to {}\n",
                   format_count(jobs.tasks), jobs.tasks == 1 ? "" : "s", fmt::join(jobs.ids, ", "),
                   (folder.path() / "slurm").string());
        if (call.has("no-wait")) return {std::nullopt, jobs, std::nullopt};
        counting("Slurm", "tasks", [&](const auto& show) { sweep::wait_for(jobs, show); });
    }
    return {std::nullopt, jobs, sweep::collect(manifest, folder)};
}

int report_sweep(const Invocation& call, const SweepOutcome& outcome,
                 const sweep::Manifest& manifest, const sweep::Folder& folder) {
    (call.json() ? print_sweep_json : print_sweep_tables)(outcome, manifest, folder);
    print_sweep_failures(outcome, manifest.space);
    return outcome.failures().empty() && outcome.missing() == 0 ? 0 : 1;
}

int run_sweep(const Invocation& call) {
    check_sweep_options(call);
    // A limit on file sizes then shows as a full disk does, and not as a point's crash.
    std::signal(SIGXFSZ, SIG_IGN);
    const sweep::Folder folder(call.required("out"));
    if (call.has("collect")) {
        const sweep::Manifest manifest = folder.manifest();
        return report_sweep(call, {std::nullopt, std::nullopt, sweep::collect(manifest, folder)},
                            manifest, folder);
    }
    const unsigned jobs = call.jobs();
    const sweep::Shard shard = call.parsed("shard", sweep::Shard::parse).value_or(sweep::Shard{});
    const auto request = call.has("slurm") ? std::optional(slurm_request(call)) : std::nullopt;

    const sweep::Plan plan = counting("checking", "points", [&](const auto& show) {
        return sweep::Plan(call.settings(), std::filesystem::path(call.operands()[0]).filename(),
                           show);
    });
    const sweep::Manifest& manifest = plan.manifest();
    if (call.has("expect") && call.text("expect") != manifest.fingerprint().hex()) {
        throw InputError("--expect", "the configuration, one of its files or mbusim has changed",
                         "submit the sweep again");
    }
    if (manifest.space.axes().empty()) warn("there is no [sweep] list, so this is one point");
    if (const auto notice = folder.adopt(manifest)) warn(*notice);
    if (request) {
        return report_sweep(call, sweep_on_slurm(call, *request, manifest, folder), manifest,
                            folder);
    }

    SweepOutcome outcome{counting("sweeping", "points", [&](const auto& show) {
        return sweep::execute(plan, folder, shard, jobs, show);
    })};
    if (shard.count == 1 || sweep::is_settled(manifest, folder)) {
        outcome.collected = sweep::collect(manifest, folder);
    }
    return report_sweep(call, outcome, manifest, folder);
}

}  // namespace

Command sweep_command() {
    return {
        "sweep",
        "run every point of [sweep], and write results.csv and report.html",
        {"CONFIG", 0, Operands::any_number},
        {{"out", "DIR", "the folder for the results; the same command resumes in it"},
         set_option(),
         jobs_option(),
         {"shard", "I/N", "run every Nth point, for I from 1 to N; the last writes the results"},
         {"slurm", "", "run as Slurm job arrays; options for sbatch go last, after --"},
         {"tasks", "N", "Slurm tasks to make (default: one a point, up to one array's worth)"},
         {"no-wait", "", "return once Slurm has taken the jobs"},
         {"expect", "FINGERPRINT", "refuse to start if the sweep's inputs have changed"},
         {"collect", "", "with no CONFIG: write the results again from what DIR holds"}},
        {"mbusim sweep configs/leo.toml --out sweep --set 'sweep.memory.interleave=[1, 2, 4, 8]'",
         "mbusim sweep configs/leo.toml --out sweep --set 'sweep.seed=[1, 2]' --slurm -- "
         "--time=10"},
        run_sweep};
}

}  // namespace mbusim::commands
