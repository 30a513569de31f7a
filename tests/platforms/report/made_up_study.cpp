#include "made_up_study.hpp"

#include <cmath>

#include <mbusim/report/report.hpp>

namespace mbusim::test {

using nlohmann::ordered_json;

ordered_json study_of(const std::vector<std::string>& codes, const std::vector<int>& interleaves) {
    auto study = ordered_json::parse(R"({
        "version": "0", "title": "made up", "config": {"memory": {"size": "4 KiB"}},
        "common": {"word_bits": 32, "access_bytes": 4}, "points_total": 0,
        "axes": [{"key": "ecc.code", "role": "design", "values": []},
                 {"key": "memory.interleave", "role": "design", "values": []},
                 {"key": "memory.clock", "role": "condition", "values": ["1 GHz", "2 GHz"]}],
        "coverages": [{"shape": "cluster", "samples": 10000, "sizes": [1, 2],
                       "corrected": [10000, 9999], "uncorrectable": [0, 0], "silent": [0, 1]}],
        "codes": [], "lifetimes": [], "warnings": [], "points": []})");
    auto code = ordered_json::parse(R"({
        "k": 32, "upper_bound": false,
        "encoder": {"area_um2": 1, "power_mw": 1, "delay_ns": 1, "basis": "published", "source": "a paper"},
        "decoder": {"area_um2": 2, "power_mw": 2, "delay_ns": 2, "basis": "published", "source": "a paper"}})");
    for (const std::string& name : codes) {
        code["name"] = name;
        code["n"] = 40 + 8 * study["codes"].size();
        study["codes"].push_back(code);
        study["axes"][0]["values"].push_back(name);
    }
    for (const int ways : interleaves) study["axes"][1]["values"].push_back(std::to_string(ways));
    return study;
}

void add_point(ordered_json& study, const MadeUpPoint& point) {
    static const auto common = ordered_json::parse(R"({
        "coverage": 0, "word_bits": 32, "area_um2": 3, "energy_pj": 1000, "bytes_per_second": 1e9,
        "utilisation": 0.5, "read": [2.5, 2, 3, 4], "write": [2, 2, 2, 2],
        "outcomes": [90, 7, 2, 1], "second_passes": 0, "acceleration": 1e9})");
    const int cells = study["codes"][point.at[0]]["n"];
    ordered_json added = common;
    for (const char* key : {"point", "lifetime"}) added[key] = study["points"].size();
    added["at"] = point.at;
    added["code"] = point.at[0];
    added["interleave"] = std::stoi(study["axes"][1]["values"][point.at[1]].get<std::string>());
    added["cells"] = 1024 * cells;
    added["cells_per_bit"] = cells / 32.0;
    added["slowdown"] = point.slowdown;
    study["points"].push_back(added);
    study["points_total"] = study["points"].size();

    std::vector<double> probability = point.fit;
    for (double& figure : probability) figure *= 1e-6;
    ordered_json lifetime;
    lifetime["mission_seconds"] = 3.6e6;
    lifetime["p"] = probability;
    lifetime["curve"].push_back(probability);
    for (const char* key : {"fit", "uncorrectable", "pile_up"}) lifetime[key] = point.fit;
    for (const char* key : {"silent", "single_strikes"}) lifetime[key] = {0, 0, 0};
    study["lifetimes"].push_back(lifetime);
}

std::string regular_page(int codes) {
    std::vector<std::string> names(static_cast<std::size_t>(codes));
    for (std::size_t code = 0; code < names.size(); ++code)
        names[code] = "code" + std::to_string(code);
    ordered_json study = study_of(names, {1, 2, 4});
    for (int point = 0; point < 6 * codes; ++point) {
        const std::vector<int> at{point / 6, point / 2 % 3, point % 2};
        const double fit = (1 + at[2]) * 1e5 / std::pow(3, at[0]) / std::pow(100, at[1]);
        add_point(study, {at, {fit, 0.9 * fit, 1.1 * fit}, 1 + 0.05 * at[0]});
    }
    return render_report(study);
}

}  // namespace mbusim::test
