#include <mbusim/sweep/collect.hpp>

#include <algorithm>

#include <mbusim/report/report.hpp>
#include <mbusim/sweep/pareto.hpp>
#include <mbusim/text/atomic_file.hpp>

#include "results_table.hpp"
#include "study.hpp"

namespace mbusim::sweep {
namespace {

/// Beyond this, a browser grows slow.
constexpr std::size_t most_points_on_page = 20'000;

Collected survey(const Manifest& manifest, const Folder& folder) {
    Collected collected;
    std::vector<Design> designs(manifest.space.size());
    std::vector<Contender> contenders;
    StoredPoint stored(manifest, folder);
    for (std::size_t point = 0; point < manifest.space.size(); ++point) {
        stored.load(point);
        if (stored.status() == StoredPoint::Status::missing) ++collected.missing;
        if (stored.status() == StoredPoint::Status::failed)
            collected.failures.push_back({point, stored.reason()});
        if (stored.status() != StoredPoint::Status::ok) continue;
        collected.warned += stored.warnings().empty() ? 0 : 1;
        if (stored.piece(PieceKind::run).at("upper_bound")) continue;  // nobody can build it
        const Design& design = designs[point] = stored.design();
        // That no failure was seen does not make a design perfect.
        const double fit = design.fit.value > 0 ? design.fit.value : design.fit.high;
        contenders.push_back({point, manifest.space.conditions_of(point), fit, design.slowdown,
                              design.cells, design.interleave});
    }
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

}  // namespace

Collected collect(const Manifest& manifest, const Folder& folder) {
    folder.refresh();
    AtomicFile csv(folder.results_csv());
    // The pieces are read twice, so that a million points need not be in memory at once.
    Collected collected = survey(manifest, folder);
    const std::size_t points = manifest.space.size();
    std::vector<bool> on_front(points);
    for (const Design& design : collected.front) on_front[design.point] = true;
    const std::vector<bool> on_page = points_for_page(collected, points);

    ResultsTable table(csv.stream(), manifest.space);
    Study study(manifest);
    StoredPoint stored(manifest, folder);
    for (std::size_t point = 0; point < points; ++point) {
        stored.load(point);
        table.add(stored, on_front[point]);
        if (on_page[point]) study.add(stored, on_front[point]);
    }
    csv.commit();
    write_file(folder.report_html(), render_report(study.finish()));
    return collected;
}

}  // namespace mbusim::sweep
