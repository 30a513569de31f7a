#pragma once

#include <functional>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include <mbusim/base/input_error.hpp>
#include <mbusim/config/budget.hpp>
#include <mbusim/config/keys.hpp>
#include <mbusim/json/json.hpp>
#include <mbusim/sweep/manifest.hpp>
#include <mbusim/text/macro_figure.hpp>
#include <mbusim/text/quantity.hpp>
#include <mbusim/text/unit_words.hpp>

namespace mbusim::sweep {

/// A column of results.csv that follows from one axis.
struct AxisColumn {
    std::string heading;
    std::size_t axis = 0;
    std::vector<Json> cells;  ///< for each value of the axis
};

/// A way to give a key's value as a number. It throws InputError, or gives null, for other values.
struct NumberForm {
    std::string unit;
    std::function<Json(const std::string&)> read;
};

inline std::vector<NumberForm> macro_forms(MacroQuantity quantity, const std::string& unit) {
    const auto read = [quantity](bool per_cell) {
        return [=](const std::string& text) {
            const ParsedFigure figure = parse_macro_figure(text, quantity);
            return figure.per_cell == per_cell ? Json(figure.value) : Json();
        };
    };
    return {{unit, read(false)}, {unit + "_per_cell", read(true)}};
}

inline NumberForm budget_form(const std::string& unit, bool in_fit) {
    return {unit, [in_fit](const std::string& text) {
                const Budget budget = parse_budget(text);
                return budget.in_fit == in_fit ? Json(budget.value) : Json();
            }};
}

inline NumberForm scaled_form(const std::string& unit, double (UnitWords::*factor)() const) {
    return {unit, [factor](const std::string& text) {
                const auto [number, words] = split_quantity(text, "");
                return Json(number * (UnitWords(words).*factor)());
            }};
}

/// They depend on the key alone, so that a script finds its column whatever the values are.
inline std::vector<NumberForm> number_forms_of(const std::string& key) {
    static const std::map<std::string, std::vector<NumberForm>> by_kind{
        {"count", {{"number", parse_count}}},
        {"number", {{"number", parse_number}}},
        {"share", {{"number", parse_number}}},
        {"size", {{"bytes", parse_bytes}}},
        {"time", {{"seconds", parse_seconds}}},
        {"frequency", {{"hertz", parse_hertz}}},
        {"rate", {{"per_bit_second", parse_rate}}},
        {"flux", {scaled_form("per_cm2_second", &UnitWords::as_flux)}},
        {"length", {scaled_form("um", &UnitWords::as_um)}},
        {"area, table, path", {scaled_form("cm2_per_bit", &UnitWords::as_cm2)}},
        {"budget", {budget_form("probability", false), budget_form("fit", true)}},
        {"area", macro_forms(MacroQuantity::area_mm2, "mm2")},
        {"energy", macro_forms(MacroQuantity::energy_pj, "pj")},
        {"power", macro_forms(MacroQuantity::power_mw, "mw")}};
    const std::string name = config::without_number(key);
    for (const config::KeyDescription& row : config::describe_keys()) {
        if (row.name != name) continue;
        const auto forms = by_kind.find(row.kind);
        if (forms != by_kind.end()) return forms->second;
    }
    return {};
}

/// Each axis as it was written, and then as numbers the quantities that it sets.
inline std::vector<AxisColumn> axis_columns(const Manifest& manifest) {
    const Json members = Json::parse(manifest.provenance).value("members", Json::object());
    std::vector<AxisColumn> columns;
    for (std::size_t axis = 0; axis < manifest.space.axes().size(); ++axis) {
        const Axis& swept = manifest.space.axes()[axis];
        columns.push_back({swept.key, axis, {swept.values.begin(), swept.values.end()}});
        Json texts = members.value(swept.key, Json::object());
        texts[swept.key] = swept.values;
        for (const auto& [key, values] : texts.items()) {
            for (const NumberForm& form : number_forms_of(key)) {
                AxisColumn column{key + '.' + form.unit, axis, {}};
                for (const Json& text : values) {
                    try {
                        column.cells.push_back(form.read(text));
                    } catch (const InputError&) {
                        column.cells.emplace_back();  // a word, such as "off" or "auto"
                    }
                }
                columns.push_back(std::move(column));
            }
        }
    }
    return columns;
}

}  // namespace mbusim::sweep
