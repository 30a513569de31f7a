#pragma once

#include <map>

#include <mbusim/config/keys.hpp>
#include <mbusim/sweep/evidence_text.hpp>

#include "stored_point.hpp"

namespace mbusim::sweep {

/// The data of report.html, in the shape that report/src/page/types.d.ts declares.
class Study {
public:
    /// `manifest` must outlive it. `notices` stand at the top of the page.
    Study(const Manifest& manifest, const std::vector<std::string>& notices)
        : manifest_(manifest),
          study_({{"version", manifest.version},
                  {"title", manifest.title},
                  {"config", Json::parse(manifest.config)},
                  {"provenance", Json::parse(manifest.provenance)},
                  {"fingerprint", manifest.fingerprint().hex()},
                  {"points_total", manifest.space.size()},
                  {"axes", Json::array()},
                  {"common", {{"word_bits", nullptr}, {"access_bytes", nullptr}}},
                  {"halves", halves_names.at(static_cast<std::size_t>(manifest.halves))},
                  {"notices", notices}}) {
        for (const auto& [key, values, condition] : manifest.space.axes()) {
            study_["axes"].push_back(
                {{"key", key}, {"role", condition ? "condition" : "design"}, {"values", values}});
        }
        for (const config::KeyDescription& key : config::describe_keys()) {
            if (key.role == config::Role::condition) study_["condition_keys"].push_back(key.name);
        }
        std::array<std::size_t, 2> counts{};
        for (const Column& column : columns_) {
            const bool of_lifetime = column.piece == PieceKind::lifetime;
            study_["results"].push_back({{"name", column.name},
                                         {"unit", column.unit},
                                         {"meaning", column.meaning},
                                         {"of_lifetime", of_lifetime},
                                         {"index", counts.at(of_lifetime ? 1 : 0)++}});
        }
        for (const char* list : {"codes", "lifetimes", "coverages", "warnings", "points"}) {
            study_[list] = Json::array();
        }
    }

    void add(const StoredPoint& point) {
        Json entry{{"point", point.number()}, {"at", manifest_.space.choices(point.number())}};
        if (point.status() == StoredPoint::Status::ok) {
            add_results(entry, point);
        } else {
            entry["failure"] = point.reason();
        }
        study_["points"].push_back(std::move(entry));
    }

    const Json& json() const { return study_; }

private:
    static Json list_of(const Json& object, std::initializer_list<const char*> names) {
        Json list = Json::array();
        for (const char* name : names) list.push_back(object.at(name));
        return list;
    }

    /// What many points have in common stands once in a list, and they hold its index.
    std::size_t index_in(const std::string& list, const std::string& key,
                         const std::function<Json()>& make) {
        const auto [entry, is_new] = indices_[list].emplace(key, study_[list].size());
        if (is_new) study_[list].push_back(make());
        return entry->second;
    }

    /// Many points share a lifetime estimate, so its figures stand apart from theirs.
    Json figures_of(const StoredPoint& point, bool of_lifetime) const {
        Json figures = Json::array();
        for (const Column& column : columns_) {
            if ((column.piece == PieceKind::lifetime) == of_lifetime)
                figures.push_back(column.of(point));
        }
        return figures;
    }

    Json lifetime_of(const StoredPoint& point) const {
        const Json& stored = point.piece(PieceKind::lifetime);
        const auto probability = [](const Json& mission) {
            const Json& limits = mission.at("interval");
            return Json{mission.at("failure_probability"), limits.at(0), limits.at(1)};
        };
        Json lifetime{{"mission_seconds", stored.at("mission_seconds")},
                      {"p", probability(stored)}};
        for (const auto& [part, limits] : stored.at("fit_interval").items()) {
            lifetime[part == "total" ? "fit" : part] = {stored.at("fit").at(part), limits.at(0),
                                                        limits.at(1)};
        }
        for (const Json& mission : stored.at("curve"))
            lifetime["curve"].push_back(probability(mission));
        for (const char* name : {"load", "budget_fit", "auto_scrub", "sources"}) {
            if (const Json field = testbench::stored_field(stored, name); !field.is_null())
                lifetime[name] = field;
        }
        if (const auto evidence = point.evidence()) {
            lifetime["evidence"] = {
                {"silent_fit", evidence->silent_fit},
                {"condition", condition_of(*evidence)},
                {"events_needed", testbench::stored_field(stored, "evidence.events_needed")}};
        }
        lifetime["figures"] = figures_of(point, true);
        return lifetime;
    }

    /// `figures` has every declared result. The other fields are those that the charts are about.
    void add_results(Json& entry, const StoredPoint& point) {
        const Json& run = point.piece(PieceKind::run);
        const Json& design = run.at("design");
        const Json& cost = run.at("cost");
        const auto key = [&](PieceKind kind) {
            return manifest_.piece(point.number(), kind).key.hex();
        };
        const bool is_first = study_["codes"].empty();
        for (const auto& [name, common] : study_["common"].items()) {
            common = is_first || common == design.at(name) ? design.at(name) : Json();
        }

        entry["code"] =
            index_in("codes", json_text(run.at("code")), [&] { return run.at("code"); });
        entry["figures"] = figures_of(point, false);
        if (point.has_lifetime()) {
            entry["lifetime"] =
                index_in("lifetimes", key(PieceKind::lifetime), [&] { return lifetime_of(point); });
            entry["coverage"] = index_in("coverages", key(PieceKind::coverage),
                                         [&] { return point.piece(PieceKind::coverage); });
        }
        entry["interleave"] = design.at("interleave");
        entry["word_bits"] = design.at("word_bits");
        if (point.starves_unnoticed()) entry["starved"] = true;
        entry["acceleration"] = design.at("acceleration");
        if (design.contains("aimed")) entry["aimed"] = true;
        entry["cells"] = cost.at("cells");
        entry["cells_per_bit"] = point.source(std::nullopt).at("cells_per_bit");
        entry["area_um2"] = cost.at("codec_area_um2");
        for (const std::string& warning : point.warnings()) {
            entry[point.is_of_run_alone(warning) ? "run_warnings" : "warnings"].push_back(
                index_in("warnings", warning, [&] { return warning; }));
        }
        if (!point.has_run()) return;
        entry["energy_pj"] = cost.at("codec_energy_pj");
        entry["slowdown"] = point.slowdown();
        for (const char* name : {"bytes_per_second", "utilisation", "second_passes"}) {
            entry[name] = run.at(name);
        }
        entry["read"] = list_of(run.at("read_latency"), {"mean", "p50", "p99", "max"});
        entry["write"] = list_of(run.at("write_latency"), {"mean", "p50", "p99", "max"});
        entry["outcomes"] =
            list_of(run.at("outcomes"), {"clean", "corrected", "uncorrectable", "silent"});
    }

    const Manifest& manifest_;
    std::vector<Column> columns_ = result_columns();
    Json study_;
    std::map<std::string, std::map<std::string, std::size_t>> indices_;  ///< by list and key
};

}  // namespace mbusim::sweep
