#include "study.hpp"

namespace mbusim::sweep {
namespace {

Json list_of(const Json& object, std::initializer_list<const char*> names) {
    Json list = Json::array();
    for (const char* name : names) list.push_back(object.at(name));
    return list;
}

Json probability_of(const Json& mission) {
    const Json& interval = mission.at("interval");
    return {mission.at("failure_probability"), interval.at(0), interval.at(1)};
}

Json lifetime_of(const StoredPoint& point) {
    const Json& stored = point.piece(PieceKind::lifetime);
    const auto fit = [&](const char* part) {
        const auto [value, low, high] = point.fit(part);
        return Json{value, low, high};
    };
    Json curve = Json::array();
    for (const Json& mission : stored.at("curve")) curve.push_back(probability_of(mission));

    Json lifetime;
    lifetime["mission_seconds"] = stored.at("mission_seconds");
    lifetime["p"] = probability_of(stored);
    lifetime["fit"] = fit("total");
    for (const char* part : {"uncorrectable", "silent", "single_strikes", "pile_up"}) {
        lifetime[part] = fit(part);
    }
    lifetime["curve"] = std::move(curve);
    return lifetime;
}

}  // namespace

void Study::add(const StoredPoint& point, bool on_front) {
    Json entry{{"point", point.number()}, {"at", manifest_.space.choices(point.number())}};
    if (point.status() == StoredPoint::Status::ok) {
        entry["pareto"] = on_front;
        add_results(entry, point);
    } else {
        entry["failure"] = point.reason();
    }
    points_.push_back(std::move(entry));
}

void Study::add_results(Json& entry, const StoredPoint& point) {
    const Json& run = point.piece(PieceKind::run);
    const Json& design = run.at("design");
    const Json& cost = run.at("cost");
    const auto key = [&](PieceKind kind) { return manifest_.piece(point.number(), kind).key; };
    note_common(design);

    entry["code"] = codes_.index_of(json_text(run.at("code")), [&] { return run.at("code"); });
    entry["figures"] = figures_of(point, false);
    entry["lifetime"] = lifetimes_.index_of(key(PieceKind::lifetime), [&] {
        Json lifetime = lifetime_of(point);
        lifetime["figures"] = figures_of(point, true);
        return lifetime;
    });
    entry["coverage"] = coverages_.index_of(key(PieceKind::coverage),
                                            [&] { return point.piece(PieceKind::coverage); });
    entry["interleave"] = design.at("interleave");
    entry["acceleration"] = design.at("acceleration");
    entry["cells"] = cost.at("cells");
    entry["cells_per_bit"] = point.source(std::nullopt).at("cells_per_bit");
    entry["area_um2"] = cost.at("codec_area_um2");
    entry["energy_pj"] = cost.at("codec_energy_pj");
    entry["slowdown"] = point.slowdown();
    for (const char* name : {"bytes_per_second", "utilisation", "second_passes"}) {
        entry[name] = run.at(name);
    }
    entry["read"] = list_of(run.at("read_latency"), {"mean", "p50", "p99", "max"});
    entry["write"] = list_of(run.at("write_latency"), {"mean", "p50", "p99", "max"});
    entry["outcomes"] =
        list_of(run.at("outcomes"), {"clean", "corrected", "uncorrectable", "silent"});
    for (const std::string& warning : point.warnings()) {
        entry["warnings"].push_back(warnings_.index_of(warning, [&] { return warning; }));
    }
}

/// Many points share a lifetime estimate, so its figures stand apart from theirs.
Json Study::figures_of(const StoredPoint& point, bool of_lifetime) const {
    Json figures = Json::array();
    for (const Column& column : columns_) {
        if ((column.piece == PieceKind::lifetime) == of_lifetime)
            figures.push_back(column.of(point));
    }
    return figures;
}

void Study::note_common(const Json& design) {
    for (const char* name : {"word_bits", "access_bytes"}) {
        const bool agrees = !common_.contains(name) || common_[name] == design.at(name);
        common_[name] = agrees ? design.at(name) : Json();
    }
}

Json Study::finish() {
    Json study{{"version", manifest_.version},
               {"title", manifest_.title},
               {"config", Json::parse(manifest_.config)},
               {"points_total", manifest_.space.size()},
               {"axes", Json::array()},
               {"common",
                {{"word_bits", common_["word_bits"]}, {"access_bytes", common_["access_bytes"]}}}};
    for (const auto& [key, values, condition] : manifest_.space.axes()) {
        study["axes"].push_back(
            {{"key", key}, {"role", condition ? "condition" : "design"}, {"values", values}});
    }
    std::array<std::size_t, 2> counts{};
    for (const Column& column : columns_) {
        const bool of_lifetime = column.piece == PieceKind::lifetime;
        study["results"].push_back({{"name", column.name},
                                    {"unit", column.unit},
                                    {"meaning", column.meaning},
                                    {"of_lifetime", of_lifetime},
                                    {"index", counts.at(of_lifetime ? 1 : 0)++}});
    }
    // An object of this kind copies its members as it grows, so the large ones come afterwards.
    for (const char* name : {"codes", "lifetimes", "coverages", "warnings", "points"}) study[name];
    study["codes"] = std::move(codes_.items);
    study["lifetimes"] = std::move(lifetimes_.items);
    study["coverages"] = std::move(coverages_.items);
    study["warnings"] = std::move(warnings_.items);
    study["points"] = std::move(points_);
    return study;
}

}  // namespace mbusim::sweep
