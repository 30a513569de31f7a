#include "results_table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace mbusim::sweep {
namespace {

using Column = ResultsTable::Column;

/// A field that an earlier release did not store is left blank.
Column stored(std::string name, PieceKind kind, std::string path) {
    std::replace(path.begin(), path.end(), '.', '/');
    return {std::move(name), [kind, at = Json::json_pointer("/" + path)](const StoredPoint& point) {
                const Json& piece = point.piece(kind);
                return piece.contains(at) ? piece[at] : Json();
            }};
}

void add_design_columns(std::vector<Column>& columns, const Space& space) {
    for (const auto& [key, path] : {std::pair{"ecc.code", "code.name"},
                                    {"memory.word_bits", "design.word_bits"},
                                    {"memory.interleave", "design.interleave"},
                                    {"workload.access_bytes", "design.access_bytes"}}) {
        if (!space.sweeps(key)) columns.push_back(stored(key, PieceKind::run, path));
    }
    columns.push_back({"slowdown", &StoredPoint::slowdown});
    columns.push_back(stored("baseline_cycles", PieceKind::baseline, "cycles"));
    columns.push_back({"cells_per_bit", &StoredPoint::cells_per_bit});
}

void add_lifetime_columns(std::vector<Column>& columns) {
    const auto add = [&](const std::string& value, const std::string& interval) {
        columns.push_back(stored(value, PieceKind::lifetime, value));
        columns.push_back(stored(interval + ".low", PieceKind::lifetime, interval + ".0"));
        columns.push_back(stored(interval + ".high", PieceKind::lifetime, interval + ".1"));
    };
    add("failure_probability", "interval");
    add("mttf_hours", "mttf_interval");
    for (const char* part : {"total", "uncorrectable", "silent", "single_strikes", "pile_up"}) {
        add(concat("fit.", part), concat("fit_interval.", part));
    }
    columns.push_back(stored("converged", PieceKind::lifetime, "converged"));
}

void add_run_columns(std::vector<Column>& columns) {
    // clang-format off
    for (const char* name : {
             "cycles", "seconds", "reads", "writes", "bytes", "bytes_per_second", "utilisation",
             "read_latency.mean", "read_latency.p50", "read_latency.p99", "read_latency.max",
             "write_latency.mean", "write_latency.p50", "write_latency.p99", "write_latency.max",
             "outcomes.clean", "outcomes.corrected", "outcomes.uncorrectable", "outcomes.silent",
             "failed_writes", "failed_words", "first_failure_seconds",
             "strikes", "piled_up_strikes", "flipped_cells",
             "second_passes", "read_modify_writes", "write_backs",
             "scrub.words", "scrub.corrected", "scrub.uncorrectable",
             "cost.cells", "cost.codec_area_um2", "cost.codec_energy_pj", "cost.source",
             "upper_bound"}) {
        // clang-format on
        columns.push_back(stored(name, PieceKind::run, name));
    }
    columns.push_back({"warnings", [](const StoredPoint& point) {
                           return fmt::format("{}", fmt::join(point.warnings(), " | "));
                       }});
}

}  // namespace

ResultsTable::ResultsTable(std::ostream& out, const Space& space) : csv_(out), space_(space) {
    add_design_columns(columns_, space);
    add_lifetime_columns(columns_);
    add_run_columns(columns_);

    csv_.text("point");
    for (const Axis& axis : space.axes()) csv_.text(axis.key);
    csv_.text("status").text("pareto");
    for (const Column& column : columns_) csv_.text(column.name);
    csv_.text("error").end_row();
}

void ResultsTable::add(const StoredPoint& point, bool on_front) {
    constexpr std::array statuses{"ok", "failed", "missing"};
    const bool finished = point.status() == StoredPoint::Status::ok;
    csv_.number(point.number());
    for (const std::string& value : space_.values(point.number())) csv_.text(value);
    csv_.text(statuses.at(static_cast<std::size_t>(point.status())));
    add_cell(on_front);
    for (const Column& column : columns_) add_cell(finished ? column.value(point) : Json());
    csv_.text(point.reason()).end_row();
}

void ResultsTable::add_cell(const Json& value) {
    if (value.is_string()) {
        csv_.text(value.get_ref<const std::string&>());
    } else if (value.is_boolean()) {
        csv_.text(value.get<bool>() ? "true" : "false");
    } else if (value.is_number_float()) {
        csv_.number(value.get<double>());
    } else if (value.is_number()) {
        csv_.number(value.get<std::uint64_t>());
    } else {
        csv_.blank();
    }
}

}  // namespace mbusim::sweep
