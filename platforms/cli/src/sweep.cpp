#include <fmt/ranges.h>

#include <algorithm>
#include <csignal>
#include <functional>
#include <optional>

#include <mbusim/base/parsing.hpp>
#include <mbusim/command_line/figures.hpp>
#include <mbusim/sweep/collect.hpp>
#include <mbusim/sweep/evidence_text.hpp>
#include <mbusim/sweep/slurm.hpp>
#include <mbusim/text/words.hpp>

#include "commands.hpp"

namespace mbusim::commands {
namespace {

/// What one call of `mbusim sweep` did.
struct SweepOutcome {
    /// Of the whole sweep if its results were written, and else of this call's points.
    const std::vector<sweep::Failure>& failures() const {
        static const std::vector<sweep::Failure> none;
        return collected ? collected->failures : execution ? execution->failures : none;
    }
    /// Points that the written results lack, though they have not failed.
    std::size_t missing() const { return collected ? collected->missing : 0; }

    const sweep::Manifest& manifest;
    const sweep::Folder& folder;
    std::optional<sweep::Execution> execution;
    std::optional<sweep::SlurmJobs> jobs;
    std::optional<sweep::Collected> collected;
};

constexpr std::size_t most_front_rows = 60;
constexpr std::size_t most_failures_shown = 10;

std::string points_text(std::size_t count) {
    return format_count(count) + (count == 1 ? " point" : " points");
}

/// A user's text, which must neither steer the terminal nor flood the table.
std::string axis_cell(const std::string& value) {
    const bool plain =
        value.size() <= 40 && std::none_of(value.begin(), value.end(), [](char byte) {
            return static_cast<unsigned char>(byte) < ' ';
        });
    return plain ? value : quote(value);
}

std::string fit_text(const Estimate& fit) {
    return fit.value == 0 && fit.high > 0 ? "< " + upper_limit_text(fit.high, 3)
                                          : fmt::format("{:.3g}", fit.value);
}

struct FrontColumn {
    const char* heading;
    const char* objective;  ///< null if it does not count on the front
    std::function<std::string(const sweep::Design&)> cell;
};

std::vector<FrontColumn> front_columns(const sweep::Collected& collected, sweep::Halves halves) {
    using Of = const sweep::Design&;
    std::vector<FrontColumn> columns;
    if (collected.found_periods) {
        columns.push_back({">scrubbed every", nullptr, [](Of design) {
                               return design.scrub_period_seconds
                                          ? format_seconds(*design.scrub_period_seconds)
                                          : "off";
                           }});
    }
    if (halves != sweep::Halves::run) {
        columns.push_back({">FIT", "FIT", [](Of design) { return fit_text(design.fit); }});
        columns.push_back({"95% interval", nullptr, [](Of design) -> std::string {
                               const auto [value, low, high] = design.fit;
                               if (value == 0) return high > 0 ? "none seen" : "none possible";
                               return range_text(low, high, 3);
                           }});
    }
    if (halves != sweep::Halves::lifetime) {
        columns.push_back({">slowdown", "slowdown", [](Of design) {
                               return fmt::format("{}{:.3f}", design.estimated_delays ? "~" : "",
                                                  design.slowdown);
                           }});
    }
    if (collected.by_area) {
        columns.push_back({">mm2", "area", [](Of design) {
                               return fmt::format("{:.4g}", design.area_mm2.value_or(0));
                           }});
    } else {
        columns.push_back(
            {">cells", "cells", [](Of design) { return format_count(design.cells); }});
    }
    if (collected.by_power) {
        columns.push_back({">mW", "power", [](Of design) {
                               return fmt::format("{:.4g}", design.power_mw.value_or(0));
                           }});
    }
    return columns;
}

void print_front(const sweep::Collected& collected, const sweep::Manifest& manifest) {
    const std::vector<sweep::Design>& front = collected.front;
    const sweep::Space& space = manifest.space;
    // Conditions first, since the rows are grouped by them.
    std::vector<std::size_t> shown;
    for (const bool condition : {true, false}) {
        for (std::size_t axis = 0; axis < space.axes().size(); ++axis) {
            const sweep::Axis& about = space.axes()[axis];
            if (about.condition == condition && about.values.size() > 1) shown.push_back(axis);
        }
    }
    const std::vector<FrontColumn> columns = front_columns(collected, manifest.halves);
    std::vector<std::string> headings{">point"};
    std::vector<const char*> objectives;
    for (const std::size_t axis : shown) headings.push_back(space.axes()[axis].key);
    for (const FrontColumn& column : columns) {
        headings.emplace_back(column.heading);
        if (column.objective != nullptr) objectives.push_back(column.objective);
    }

    TextTable table(headings);
    bool estimated = false;
    for (std::size_t i = 0; i < std::min(front.size(), most_front_rows); ++i) {
        const std::vector<std::string> values = space.values(front[i].point);
        std::vector<std::string> row{std::to_string(front[i].point)};
        for (const std::size_t axis : shown) row.push_back(axis_cell(values[axis]));
        for (const FrontColumn& column : columns) row.push_back(column.cell(front[i]));
        table.add(std::move(row));
        estimated = estimated || front[i].estimated_delays;
    }
    const bool grouped = !shown.empty() && space.axes()[shown.front()].condition;
    fmt::print("\nPareto front of {} and interleaving{}{}: {}\n\n", fmt::join(objectives, ", "),
               collected.within_budget != 0 ? ", within the budget" : "",
               grouped ? ", under each condition" : "", points_text(front.size()));
    table.print();
    if (front.size() > most_front_rows) {
        fmt::print("and {} more\n", format_count(front.size() - most_front_rows));
    }
    if (estimated) fmt::print("~ rests on a codec's synthesised or estimated delay\n");
}

void print_budget_verdict(const sweep::Collected& collected, const sweep::Space& space) {
    if (const std::size_t within = collected.within_budget; within != 0) {
        fmt::print("{} of {} {} the budget.\n", format_count(within),
                   format_count(within + collected.over_budget), within == 1 ? "meets" : "meet");
        if (const auto proven = collected.proven_within_budget) {
            fmt::print(
                "The test events prove that for {}; results.csv has each design's evidence_fit.\n",
                *proven == 0 ? "none" : format_count(*proven));
        }
    } else if (const auto& least = collected.least_over_budget) {
        fmt::print("No design meets the budget. The least FIT is {}, at {}.\n",
                   fit_text(least->fit), space.describe(least->point));
    }
}

void print_smallest_design(const sweep::Design& design, const sweep::Space& space) {
    TextTable table;
    const auto add_rate = [&](const char* name, const Estimate& fit, const char* remark = "") {
        table.add(
            {name, fit_text(fit),
             fit.value == 0 ? "" : "95% interval " + range_text(fit.low, fit.high, 3) + remark});
    };
    const auto add_proof = [&](const char* name, double Evidence::*limit) {
        if (!design.evidence) return;
        table.add({name, "< " + upper_limit_text(*design.evidence.*limit, 3),
                   sweep::condition_of(*design.evidence)});
    };
    const std::optional<double> budget = design.budget_fit;
    if (budget) table.add({"  budget in FIT", fmt::format("{:.3g}", *budget), ""});
    add_rate(design.idle_fit ? "  FIT under the workload" : "  FIT", design.fit);
    if (const auto idle = design.idle_fit) {
        add_rate("  FIT when idle", *idle,
                 budget && idle->low > *budget ? ", which misses the budget" : "");
    }
    if (budget || !design.silent_budget_fit)
        add_proof("  FIT that the test events prove", &Evidence::fit);
    if (const auto silent_budget = design.silent_budget_fit) {
        table.add({"  SDC budget in FIT", fmt::format("{:.3g}", *silent_budget), ""});
        add_rate("  SDC FIT", design.silent_fit);
        add_proof("  SDC FIT that the test events prove", &Evidence::silent_fit);
    }
    fmt::print("\nThe smallest design that meets the budget is {}\n", space.describe(design.point));
    table.print();
}

Json point_json(const sweep::Space& space, std::size_t point) {
    Json values = Json::object();
    for (const std::string& value : space.values(point)) {
        const std::string& key = space.axes()[values.size()].key;
        values[key] = value;
    }
    return {{"point", point}, {"values", values}};
}

void print_sweep_tables(const SweepOutcome& outcome) {
    const auto& [manifest, folder, done, jobs, collected] = outcome;
    std::string summary = points_text(manifest.space.size());
    if (done) {
        if (done->points != manifest.space.size()) {
            summary += fmt::format(", {} in this shard", format_count(done->points));
        }
        summary += fmt::format(": {} computed, {} reused",
                               format_count(done->points - done->reused - done->failures.size()),
                               format_count(done->reused));
    }
    if (!outcome.failures().empty()) {
        summary += fmt::format(", {} failed", format_count(outcome.failures().size()));
    }
    if (outcome.missing() != 0)
        summary += fmt::format(", {} missing", format_count(outcome.missing()));
    fmt::print("{}\n", summary);
    if (!collected) {
        fmt::print("The last {} to finish writes {}\n", jobs ? "task" : "shard",
                   folder.results_csv().string());
        return;
    }
    print_budget_verdict(*collected, manifest.space);
    if (collected->smallest) print_smallest_design(*collected->smallest, manifest.space);
    if (!collected->front.empty()) print_front(*collected, manifest);
    if (const std::size_t warned = collected->warned; warned != 0) {
        fmt::print("\nThe report lists warnings for {}.\n", points_text(warned));
    }
    fmt::print("\nresults  {}\nreport   {}\n", folder.results_csv().string(),
               folder.report_html().string());
}

void print_sweep_json(const SweepOutcome& outcome) {
    const auto& [manifest, folder, done, jobs, collected] = outcome;
    Json document = new_document();
    document["fingerprint"] = manifest.fingerprint().hex();
    document["points"] = manifest.space.size();
    document["computed"] =
        done ? Json(done->points - done->reused - done->failures.size()) : Json();
    document["reused"] = done ? Json(done->reused) : Json();
    document["missing"] = collected ? Json(collected->missing) : Json();
    document["slurm_jobs"] = jobs ? Json(jobs->ids) : Json();
    document["results"] = collected ? Json(folder.results_csv().string()) : Json();
    document["report"] = collected ? Json(folder.report_html().string()) : Json();
    document["failures"] = Json::array();
    for (const auto& [point, reason] : outcome.failures()) {
        document["failures"].emplace_back(point_json(manifest.space, point))["error"] = reason;
    }
    document["front"] = collected ? Json::array() : Json();
    for (std::size_t i = 0; collected && i < collected->front.size(); ++i) {
        const sweep::Design& design = collected->front[i];
        const bool has_fit = manifest.halves != sweep::Halves::run;
        document["front"]
            .emplace_back(point_json(manifest.space, design.point))
            .update(
                Json{{"fit", {{"total", has_fit ? Json(design.fit.value) : Json()}}},
                     {"fit_interval",
                      {{"total", has_fit ? Json{design.fit.low, design.fit.high} : Json()}}},
                     {"slowdown",
                      manifest.halves != sweep::Halves::lifetime ? Json(design.slowdown) : Json()},
                     {"scrub_period_seconds", or_null(design.scrub_period_seconds)},
                     {"meets_budget", or_null(design.meets_budget)},
                     {"cells", design.cells},
                     {"interleave", design.interleave},
                     {"area_mm2", or_null(design.area_mm2)},
                     {"power_mw", or_null(design.power_mw)}});
    }
    print_json(document);
}

/// Goes to standard error.
void print_sweep_failures(const SweepOutcome& outcome) {
    const std::vector<sweep::Failure>& failures = outcome.failures();
    flush_results();
    for (std::size_t i = 0; i < std::min(failures.size(), most_failures_shown); ++i) {
        fmt::print(stderr, "failed: {}\n  {}\n", outcome.manifest.space.describe(failures[i].point),
                   failures[i].reason);
    }
    if (failures.size() > most_failures_shown) {
        fmt::print(stderr, "and {} more; results.csv gives each one's error\n",
                   format_count(failures.size() - most_failures_shown));
    }
    if (outcome.missing() != 0) {
        fmt::print(stderr, "no result yet for {}; run the sweep again\n",
                   points_text(outcome.missing()));
    }
}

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
    refuse_with("collect", {"set", "only", "shard", "slurm", "expect"});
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
    if (call.has("only")) request.command.push_back("--only=" + call.required("only"));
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
        const std::string tasks = format_count(jobs.tasks) + (jobs.tasks == 1 ? " task" : " tasks");
        if (jobs.submitted_earlier) {
            fmt::print(stderr,
                       "Submitted nothing, since the queue still holds {} of this sweep; "
                       "\"scancel {}{}\" stops them\n",
                       tasks, jobs.cluster.empty() ? "" : "-M " + jobs.cluster + " ",
                       fmt::join(jobs.ids, " "));
        } else {
            fmt::print(stderr, "Submitted {} as job {}; the logs go to {}\n", tasks,
                       fmt::join(jobs.ids, ", "), (folder.path() / "slurm").string());
        }
        if (call.has("no-wait")) return {manifest, folder, {}, jobs};
        counting("Slurm", "tasks", [&](const auto& show) { sweep::wait_for(jobs, show); });
    }
    return {manifest, folder, {}, jobs, sweep::collect(manifest, folder)};
}

int report_sweep(const Invocation& call, const SweepOutcome& outcome) {
    (call.json() ? print_sweep_json : print_sweep_tables)(outcome);
    if (outcome.collected) {
        for (const std::string& notice : outcome.collected->notices) warn(notice);
    }
    print_sweep_failures(outcome);
    return outcome.failures().empty() && outcome.missing() == 0 ? 0 : 1;
}

int run_sweep(const Invocation& call) {
    check_sweep_options(call);
    // A limit on file sizes then shows as a full disk does, and not as a point's crash.
    std::signal(SIGXFSZ, SIG_IGN);
    const sweep::Folder folder(call.required("out"));
    if (call.has("collect")) {
        const sweep::Manifest manifest = folder.manifest();
        return report_sweep(call, {manifest, folder, {}, {}, sweep::collect(manifest, folder)});
    }
    const unsigned jobs = call.jobs();
    const sweep::Shard shard = call.parsed("shard", sweep::Shard::parse).value_or(sweep::Shard{});
    const auto request = call.has("slurm") ? std::optional(slurm_request(call)) : std::nullopt;

    const auto only = call.parsed("only", [](const std::string& word) {
        return index_of_name({"lifetime", "run"}, lower_case(word), "half") == 0
                   ? sweep::Halves::lifetime
                   : sweep::Halves::run;
    });

    const sweep::Plan plan = counting("checking", "points", [&](const auto& show) {
        return sweep::Plan(call.settings(), std::filesystem::path(call.operands()[0]).filename(),
                           show, only.value_or(sweep::Halves::both));
    });
    const sweep::Manifest& manifest = plan.manifest();
    if (call.has("expect") && call.text("expect") != manifest.fingerprint().hex()) {
        throw InputError("--expect", "the configuration, one of its files or mbusim has changed",
                         "submit the sweep again");
    }
    for (const std::string& warning : plan.warnings()) warn(warning);
    if (manifest.space.axes().empty()) warn("there is no [sweep] list, so this is one point");
    if (const auto notice = folder.adopt(manifest)) warn(*notice);
    if (request) return report_sweep(call, sweep_on_slurm(call, *request, manifest, folder));

    SweepOutcome outcome{manifest, folder};
    outcome.execution = counting("sweeping", "points", [&](const auto& show) {
        return sweep::execute(plan, folder, shard, jobs, show);
    });
    if (shard.count == 1 || sweep::is_settled(manifest, folder)) {
        outcome.collected = sweep::collect(manifest, folder);
    }
    return report_sweep(call, outcome);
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
         {"only", "HALF", "\"lifetime\" or \"run\": skip the other half of each point"},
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
