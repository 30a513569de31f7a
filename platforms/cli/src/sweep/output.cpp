#include "output.hpp"

#include <fmt/format.h>

#include <algorithm>

#include <mbusim/command_line/figures.hpp>
#include <mbusim/command_line/json_output.hpp>
#include <mbusim/command_line/terminal.hpp>
#include <mbusim/text/quantity.hpp>

namespace mbusim::commands {
namespace {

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

std::vector<std::string> figures_of(const sweep::Design& design) {
    const auto [value, low, high] = design.fit;
    const bool none_seen = value == 0 && high > 0;
    const char* const no_failure = none_seen ? "none seen" : "none possible";
    return {none_seen ? "< " + upper_limit_text(high, 3) : fmt::format("{:.3g}", value),
            value == 0 ? std::string(no_failure) : range_text(low, high, 3),
            fmt::format("{}{:.3f}", design.estimated_delays ? "~" : "", design.slowdown),
            format_count(design.cells)};
}

void print_front(const std::vector<sweep::Design>& front, const sweep::Space& space) {
    // Conditions first, since the rows are grouped by them.
    std::vector<std::size_t> shown;
    for (const bool condition : {true, false}) {
        for (std::size_t axis = 0; axis < space.axes().size(); ++axis) {
            const sweep::Axis& about = space.axes()[axis];
            if (about.condition == condition && about.values.size() > 1) shown.push_back(axis);
        }
    }
    std::vector<std::string> headings{">point"};
    for (const std::size_t axis : shown) headings.push_back(space.axes()[axis].key);
    headings.insert(headings.end(), {">FIT", "95% interval", ">slowdown", ">cells"});

    TextTable table(headings);
    bool estimated = false;
    for (std::size_t i = 0; i < std::min(front.size(), most_front_rows); ++i) {
        const std::vector<std::string> values = space.values(front[i].point);
        std::vector<std::string> row{std::to_string(front[i].point)};
        for (const std::size_t axis : shown) row.push_back(axis_cell(values[axis]));
        for (std::string& figure : figures_of(front[i])) row.push_back(std::move(figure));
        table.add(std::move(row));
        estimated = estimated || front[i].estimated_delays;
    }
    const bool grouped = !shown.empty() && space.axes()[shown.front()].condition;
    fmt::print("\nPareto front of FIT, slowdown, cells and interleaving{}: {}\n\n",
               grouped ? ", under each condition" : "", points_text(front.size()));
    table.print();
    if (front.size() > most_front_rows) {
        fmt::print("and {} more\n", format_count(front.size() - most_front_rows));
    }
    if (estimated) fmt::print("~ rests on a codec's synthesised or estimated delay\n");
}

Json point_json(const sweep::Space& space, std::size_t point) {
    Json values = Json::object();
    for (const std::string& value : space.values(point)) {
        const std::string& key = space.axes()[values.size()].key;
        values[key] = value;
    }
    return {{"point", point}, {"values", values}};
}

}  // namespace

const std::vector<sweep::Failure>& SweepOutcome::failures() const {
    static const std::vector<sweep::Failure> none;
    return collected ? collected->failures : execution ? execution->failures : none;
}

void print_sweep_tables(const SweepOutcome& outcome, const sweep::Manifest& manifest,
                        const sweep::Folder& folder) {
    std::string summary = points_text(manifest.space.size());
    if (const auto& done = outcome.execution) {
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
    if (!outcome.collected) {
        fmt::print("The last {} to finish writes {}\n", outcome.jobs ? "task" : "shard",
                   folder.results_csv().string());
        return;
    }
    if (!outcome.collected->front.empty()) print_front(outcome.collected->front, manifest.space);
    if (const std::size_t warned = outcome.collected->warned; warned != 0) {
        fmt::print("\nThe report lists warnings for {}.\n", points_text(warned));
    }
    fmt::print("\nresults  {}\nreport   {}\n", folder.results_csv().string(),
               folder.report_html().string());
}

void print_sweep_json(const SweepOutcome& outcome, const sweep::Manifest& manifest,
                      const sweep::Folder& folder) {
    const auto& [done, jobs, collected] = outcome;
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
        document["front"]
            .emplace_back(point_json(manifest.space, design.point))
            .update(Json{{"fit", {{"total", design.fit.value}}},
                         {"fit_interval", {{"total", {design.fit.low, design.fit.high}}}},

                         {"slowdown", design.slowdown},
                         {"cells", design.cells},
                         {"interleave", design.interleave}});
    }
    print_json(document);
}

void print_sweep_failures(const SweepOutcome& outcome, const sweep::Space& space) {
    const std::vector<sweep::Failure>& failures = outcome.failures();
    flush_results();
    for (std::size_t i = 0; i < std::min(failures.size(), most_failures_shown); ++i) {
        fmt::print(stderr, "failed: {}\n  {}\n", space.describe(failures[i].point),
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

}  // namespace mbusim::commands
