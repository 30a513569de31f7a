#include <mbusim/sweep/collect.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>
#include <sstream>
#include <utility>

#include <mbusim/report/report.hpp>
#include <mbusim/sweep/pareto.hpp>
#include <mbusim/text/csv_writer.hpp>

#include "store/results_files.hpp"
#include "study.hpp"

namespace mbusim::sweep {
namespace {

/// Beyond this, a browser grows slow.
constexpr std::size_t most_points_on_page = 20'000;

Collected survey(const Manifest& manifest, const Folder& folder) {
    Collected collected;
    std::vector<Design> designs(manifest.space.size());
    std::vector<Contender> contenders;
    std::set<std::string> caveats;
    StoredPoint stored(manifest, folder);
    for (std::size_t point = 0; point < manifest.space.size(); ++point) {
        stored.load(point);
        if (stored.status() == StoredPoint::Status::missing) ++collected.missing;
        if (stored.status() == StoredPoint::Status::failed)
            collected.failures.push_back({point, stored.reason()});
        if (stored.status() != StoredPoint::Status::ok) continue;
        collected.warned += stored.warnings().empty() ? 0 : 1;
        const Json& run = stored.piece(PieceKind::run);
        for (const Json& caveat : run.at("code").value("caveats", Json())) {
            caveats.insert(caveat.get<std::string>());
        }
        if (run.at("upper_bound")) continue;  // nobody can build it
        const Design& design = designs[point] = stored.design();
        // That no failure was seen does not make a design perfect.
        const double fit = design.fit.value > 0 ? design.fit.value : design.fit.high;
        contenders.push_back({point, manifest.space.conditions_of(point), fit, design.slowdown,
                              design.cells, design.interleave});
    }
    collected.notices.assign(caveats.begin(), caveats.end());
    for (const std::size_t point : pareto_front(std::move(contenders))) {
        collected.front.push_back(designs[point]);
    }
    return collected;
}

/// The front and the failures first, then an even spread of the rest.
std::vector<bool> points_for_page(const Collected& collected, std::size_t points) {
    std::vector<bool> shown(points);
    std::size_t room = most_points_on_page;
    const auto show = [&](const auto& entries) {
        const std::size_t count = std::min(room, entries.size());
        for (std::size_t i = 0; i < count; ++i) shown[entries[i].point] = true;
        room -= count;
    };
    show(collected.front);
    show(collected.failures);
    const std::size_t rest = points - (most_points_on_page - room);
    std::size_t credit = 0;
    for (std::size_t point = 0; point < points; ++point) {
        if (shown[point] || (credit += room) < rest) continue;
        credit -= rest;
        shown[point] = true;
    }
    return shown;
}

void add_cell(CsvWriter& csv, const Json& value) {
    if (value.is_array()) {
        for (const Json& part : value) add_cell(csv, part);
    } else if (value.is_string()) {
        csv.text(value.get_ref<const std::string&>());
    } else if (value.is_boolean()) {
        csv.text(value.get<bool>() ? "true" : "false");
    } else if (value.is_number_float()) {
        csv.number(value.get<double>());
    } else if (value.is_number()) {
        csv.number(value.get<std::uint64_t>());
    } else {
        csv.blank();
    }
}

/// The lines of results.csv. They hold nothing of how, when or where the sweep ran.
class ResultsTable {
public:
    /// `space` must outlive it.
    explicit ResultsTable(const Space& space) : space_(space) {
        for (const auto& [key, field] : {std::pair{"ecc.code", "code.name"},
                                         {"memory.word_bits", "design.word_bits"},
                                         {"memory.interleave", "design.interleave"},
                                         {"workload.access_bytes", "design.access_bytes"}}) {
            if (space.sweeps(key)) continue;
            headings_.emplace_back(key);
            columns_.push_back({{field}, PieceKind::run});
        }
        for (const Column& column : result_columns()) {
            columns_.push_back(column);
            headings_.push_back(column.name);
            if (column.interval_name.empty()) continue;
            headings_.push_back(column.interval_name + ".low");
            headings_.push_back(column.interval_name + ".high");
        }
    }

    std::string header() {
        csv_.text("point");
        for (const Axis& axis : space_.axes()) csv_.text(axis.key);
        csv_.text("status").text("pareto");
        for (const std::string& heading : headings_) csv_.text(heading);
        csv_.text("warnings").text("error");
        return end_line();
    }

    std::string row(const StoredPoint& point, bool on_front) {
        constexpr std::array statuses{"ok", "failed", "missing"};
        csv_.number(point.number());
        for (const std::string& value : space_.values(point.number())) csv_.text(value);
        csv_.text(statuses.at(static_cast<std::size_t>(point.status())));
        add_cell(csv_, on_front);
        if (point.status() == StoredPoint::Status::ok) {
            for (const Column& column : columns_) add_cell(csv_, column.of(point));
            csv_.text(fmt::format("{}", fmt::join(point.warnings(), " | ")));
        } else {
            for (std::size_t cell = 0; cell <= headings_.size(); ++cell) csv_.blank();
        }
        csv_.text(point.reason());
        return end_line();
    }

private:
    std::string end_line() {
        csv_.end_row();
        std::string line = line_.str();
        line_.str("");
        return line;
    }

    const Space& space_;
    std::vector<Column> columns_;
    std::vector<std::string> headings_;  ///< an estimate has three
    std::ostringstream line_;
    CsvWriter csv_{line_};
};

}  // namespace

Collected collect(const Manifest& manifest, const Folder& folder) {
    ResultsFiles files(folder, manifest);
    folder.refresh();
    // The pieces are read twice, so that a million points need not be in memory at once.
    Collected collected = survey(manifest, folder);
    const std::size_t points = manifest.space.size();
    std::vector<bool> on_front(points);
    for (const Design& design : collected.front) on_front[design.point] = true;
    const std::vector<bool> on_page = points_for_page(collected, points);

    ResultsTable table(manifest.space);
    files.csv.write(table.header());
    Study study(manifest);
    StoredPoint stored(manifest, folder);
    for (std::size_t point = 0; point < points; ++point) {
        stored.load(point);
        files.csv.write(table.row(stored, on_front[point]));
        if (on_page[point]) study.add(stored, on_front[point]);
    }
    files.report.write(render_report(study.finish()));
    if (const auto notice = files.commit()) collected.notices.push_back(*notice);
    return collected;
}

}  // namespace mbusim::sweep
