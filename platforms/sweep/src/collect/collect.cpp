#include <mbusim/sweep/collect.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <fstream>
#include <map>
#include <optional>
#include <tuple>
#include <utility>

#include <mbusim/report/report.hpp>
#include <mbusim/text/atomic_file.hpp>

#include "store/sharing.hpp"
#include "study.hpp"
#include "swept_numbers.hpp"

namespace mbusim::sweep {
namespace {

/// Beyond this, a browser grows slow.
constexpr std::size_t most_points_on_page = 20'000;

/// Area and power stand in for cells, each if every contender has it.
void price_by_array_costs(const std::vector<Design>& designs, std::vector<Contender>& contenders,
                          Collected& collected) {
    const auto all_have = [&](std::optional<double> Design::*cost) {
        return !contenders.empty() &&
               std::all_of(contenders.begin(), contenders.end(), [&](const Contender& one) {
                   return (designs[one.point].*cost).has_value();
               });
    };
    collected.by_area = all_have(&Design::area_mm2);
    collected.by_power = all_have(&Design::power_mw);
    for (Contender& contender : contenders) {
        const Design& design = designs[contender.point];
        if (collected.by_area) contender.area_mm2 = design.area_mm2.value_or(0);
        if (collected.by_power) contender.power_mw = design.power_mw.value_or(0);
        if (collected.by_area) contender.cells = 0;
    }
}

/// Slowdowns count against baselines with the designs' own buffers and queues, which would hide
/// what those gain. So designs that differ in no more than that are ranked against one baseline.
class SharedBaselines {
public:
    void add(const StoredPoint& point, std::size_t conditions) {
        const Json& run = point.piece(PieceKind::run);
        const Json& code = run.at("code");
        const double cycles = point.piece(PieceKind::baseline).at("cycles");
        // A code with no check cells is its own baseline.
        const std::string alike =
            concat(conditions, ' ', run.at("design").at("word_bits").get<unsigned>(), ' ',
                   code.at("n") == code.at("k") ? code.at("k").get<unsigned>() : 8);
        double& least = least_.try_emplace(alike, cycles).first->second;
        least = std::min(least, cycles);
        baselines_.emplace_back(cycles, &least);
    }

    /// Those that were added, in order.
    void rescale(std::vector<Contender>& contenders) const {
        for (std::size_t index = 0; index < baselines_.size(); ++index) {
            const auto [own, least] = baselines_[index];
            if (own > *least) contenders[index].slowdown *= own / *least;
        }
    }

private:
    std::map<std::string, double> least_;
    std::vector<std::pair<double, const double*>> baselines_;
};

/// "auto" takes each design to just within the budget. What is left between them is rounding and
/// chance, and must put none on the front.
void level_found_periods(const std::vector<std::size_t>& at_budget,
                         std::vector<Contender>& contenders) {
    constexpr double chance = 0.1;
    std::map<std::size_t, double> highest;
    for (const std::size_t index : at_budget) {
        double& fit = highest[contenders[index].conditions];
        fit = std::max(fit, contenders[index].fit);
    }
    for (const std::size_t index : at_budget) {
        Contender& design = contenders[index];
        if (const double fit = highest[design.conditions]; design.fit > (1 - chance) * fit)
            design.fit = fit;
    }
}

/// Whether it may be on the front.
bool count_verdict(const Design& design, Collected& collected) {
    if (design.meets_budget != false) {
        collected.within_budget += design.meets_budget ? 1 : 0;
        if (design.proven) {
            collected.proven_within_budget =
                collected.proven_within_budget.value_or(0) + (*design.proven ? 1 : 0);
        }
        return true;
    }
    ++collected.over_budget;
    std::optional<Design>& least = collected.least_over_budget;
    if (!least || design.fit.high < least->fit.high) least = design;
    return false;
}

/// `contenders` are in the order of their points. The page's winnersOf() ranks in the same way.
std::optional<Design> smallest_of(const std::vector<Design>& front,
                                  const std::vector<Contender>& contenders, const Space& space) {
    const auto varies = [](const Axis& axis) { return axis.condition && axis.values.size() > 1; };
    if (front.empty() || std::any_of(space.axes().begin(), space.axes().end(), varies)) return {};
    const auto price = [&](const Design& design) {
        const Contender& one = *std::partition_point(
            contenders.begin(), contenders.end(),
            [&](const Contender& other) { return other.point < design.point; });
        return std::tuple(one.cells, one.area_mm2, one.interleave, one.slowdown, one.power_mw,
                          one.fit, one.point);
    };
    const Design& smallest = *std::min_element(
        front.begin(), front.end(),
        [&](const Design& one, const Design& other) { return price(one) < price(other); });
    return smallest.meets_budget == true ? std::optional(smallest) : std::nullopt;
}

Collected survey(const Manifest& manifest, const Folder& folder) {
    Collected collected;
    std::vector<Design> designs(manifest.space.size());
    std::vector<Contender> contenders;
    SharedBaselines baselines;
    std::vector<std::size_t> at_budget;
    StoredPoint stored(manifest, folder);
    for (std::size_t point = 0; point < manifest.space.size(); ++point) {
        stored.load(point);
        if (stored.status() == StoredPoint::Status::missing) ++collected.missing;
        if (stored.status() == StoredPoint::Status::failed)
            collected.failures.push_back({point, stored.reason()});
        if (stored.status() != StoredPoint::Status::ok) continue;
        collected.warned += stored.warnings().empty() ? 0 : 1;
        const Json& run = stored.piece(PieceKind::run);
        testbench::add_once(collected.notices, run.at("code").value("caveats", Json::array()));
        if (run.at("upper_bound")) continue;  // nobody can build it
        if (stored.starves_unnoticed()) {
            testbench::add_once(
                collected.notices,
                {"a design whose idle scrubber starves is left off the front, since its FIT is "
                 "for the period that was set; mission.load = \"workload\" gives the true one"});
            continue;
        }
        const Design& design = designs[point] = stored.design();
        const Json search =
            testbench::stored_field(stored.piece(PieceKind::lifetime), "auto_scrub");
        collected.found_periods |= !search.is_null();
        if (!count_verdict(design, collected)) continue;
        if (search == "met") at_budget.push_back(contenders.size());
        // That no failure was seen does not make a design perfect.
        const double fit = design.fit.value > 0 ? design.fit.value : design.fit.high;
        contenders.push_back({point, manifest.space.conditions_of(point), fit, design.slowdown,
                              design.cells, design.interleave});
        if (stored.has_run()) baselines.add(stored, contenders.back().conditions);
    }
    baselines.rescale(contenders);
    level_found_periods(at_budget, contenders);
    price_by_array_costs(designs, contenders, collected);
    for (const std::size_t point : pareto_front(contenders)) {
        collected.front.push_back(designs[point]);
    }
    collected.smallest = smallest_of(collected.front, contenders, manifest.space);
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

/// The lines of results.csv. They hold nothing of how, when or where the sweep ran.
class ResultsTable {
public:
    /// `manifest` must outlive it.
    explicit ResultsTable(const Manifest& manifest)
        : space_(manifest.space), swept_(axis_columns(manifest)) {
        for (const auto& [key, field] : {std::pair{"ecc.code", "code.name"},
                                         {"memory.word_bits", "design.word_bits"},
                                         {"memory.interleave", "design.interleave"},
                                         {"workload.access_bytes", "design.access_bytes"}}) {
            if (space_.sweeps(key)) continue;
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

    std::string header() const {
        Json cells = Json::array({"point"});
        for (const AxisColumn& column : swept_) cells.push_back(column.heading);
        return testbench::csv_line({cells, "status", "pareto", headings_, "warnings", "error"});
    }

    std::string row(const StoredPoint& point, bool on_front) const {
        constexpr std::array statuses{"ok", "failed", "missing"};
        Json results(headings_.size() + 1, nullptr);
        if (point.status() == StoredPoint::Status::ok) {
            results.clear();
            for (const Column& column : columns_) results.push_back(column.of(point));
            results.push_back(fmt::format("{}", fmt::join(point.warnings(), " | ")));
        }
        const std::vector<std::size_t> choices = space_.choices(point.number());
        Json values = Json::array();
        for (const AxisColumn& column : swept_)
            values.push_back(column.cells.at(choices[column.axis]));
        return testbench::csv_line({point.number(), std::move(values),
                                    statuses.at(static_cast<std::size_t>(point.status())), on_front,
                                    std::move(results), point.reason()});
    }

private:
    const Space& space_;
    std::vector<AxisColumn> swept_;
    std::vector<Column> columns_;
    std::vector<std::string> headings_;  ///< an estimate has three
};

/// The next contents of a file, compared with the present ones as they are written.
class Replacement {
public:
    explicit Replacement(const std::filesystem::path& path) : next_(path) {
        if (!is_regular_file(path)) return;
        present_.open(path, std::ios::binary);
        differs_ = !present_.is_open();
    }

    void write(std::string_view text) {
        next_.stream() << text;
        if (differs_ || !present_.is_open()) return;
        std::string present(text.size(), '\0');
        present_.read(present.data(), static_cast<std::streamsize>(present.size()));
        differs_ = !present_ || present != text;
    }

    /// After the last write: whether there is a file, and it holds something else.
    bool loses_something() { return differs_ || present_.peek() != EOF; }
    void commit() { next_.commit(); }

private:
    AtomicFile next_;
    std::ifstream present_;
    bool differs_ = false;
};

}  // namespace

Collected collect(const Manifest& manifest, const Folder& folder) {
    const FolderLock our_turn(folder.path());
    std::optional<std::string> moved = take_over(folder, manifest);
    Replacement csv(folder.results_csv());
    Replacement report(folder.report_html());
    folder.refresh();
    // The pieces are read twice, so that a million points need not be in memory at once.
    Collected collected = survey(manifest, folder);
    const std::size_t points = manifest.space.size();
    std::vector<bool> on_front(points);
    for (const Design& design : collected.front) on_front[design.point] = true;
    const std::vector<bool> on_page = points_for_page(collected, points);

    // The page says it too, since it travels without the terminal's warnings.
    std::vector<std::string> outdated;
    if (manifest.program != Fingerprint::of_file("/proc/self/exe")) {
        outdated.emplace_back(
            "another build of mbusim computed these results, and what has been corrected since is "
            "not in them; run the sweep again to compute them with this one");
    }
    testbench::add_once(collected.notices, outdated);

    const ResultsTable table(manifest);
    csv.write(table.header());
    Study study(manifest, outdated);
    StoredPoint stored(manifest, folder);
    for (std::size_t point = 0; point < points; ++point) {
        stored.load(point);
        csv.write(table.row(stored, on_front[point]));
        if (on_page[point]) study.add(stored);
    }
    report.write(render_report(study.json()));
    if (csv.loses_something() || report.loses_something()) {
        moved = "the folder held other results, which" + set_results_aside(folder);
    }
    csv.commit();
    report.commit();
    if (moved) collected.notices.push_back(*moved);
    return collected;
}

}  // namespace mbusim::sweep
