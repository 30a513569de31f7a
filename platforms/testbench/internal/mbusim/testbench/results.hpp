#pragma once

#include <algorithm>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include <mbusim/json/json.hpp>
#include <mbusim/memory/memory_plan.hpp>
#include <mbusim/testbench/lifetime.hpp>
#include <mbusim/testbench/run.hpp>

namespace mbusim::testbench {

/// The field that a dotted name means, as "read_latency.p99". It is made null if it is missing.
inline Json& field_of(Json& document, const std::string& name) {
    const std::size_t dot = name.find('.');
    Json& field = document[name.substr(0, dot)];
    return dot == std::string::npos ? field : field_of(field, name.substr(dot + 1));
}

/// The same, for reading.
inline Json stored_field(const Json& document, const std::string& name) {
    const std::size_t dot = name.find('.');
    const auto field = document.find(name.substr(0, dot));
    if (field == document.end()) return {};
    return dot == std::string::npos ? *field : stored_field(*field, name.substr(dot + 1));
}

/// All that the outputs know of a result. Every result is a field of the JSON and a row of
/// docs/results.md. Unless it is json_only(), it is also a column of results.csv and a row of the
/// report's table.
struct Result {
    /// Gives it a row in the terminal's table. A note may quote other results, as "{strikes}", and
    /// is left out if one of those is null.
    Result& row(std::string row_label, std::string row_note = "") {
        label = std::move(row_label);
        note = std::move(row_note);
        return *this;
    }
    /// Makes it an estimate, whose function gives [value, low, high]. The limits get this name.
    Result& interval(std::string name_of_limits) {
        interval_name = std::move(name_of_limits);
        return *this;
    }
    /// For a list, a table, or what a sweep has from elsewhere.
    Result& json_only() {
        has_column = false;
        return *this;
    }
    /// Columns are otherwise in the order of the fields.
    Result& column_after(std::string other) {
        previous_column = std::move(other);
        return *this;
    }

    /// What its function gave, from a document. Null if an earlier release did not store it.
    Json in(const Json& document) const {
        if (interval_name.empty()) return stored_field(document, name);
        Json limits = stored_field(document, interval_name);
        return {stored_field(document, name), limits[0], limits[1]};
    }

    std::string name;  ///< dots make nested objects
    std::string unit;  ///< empty for a ratio, and for what is no number
    std::string meaning;
    std::string label;
    std::string note;
    std::string interval_name;
    std::string previous_column;
    bool has_column = true;
};

/// The results of a `Source`, in order, each with the function that takes it from one.
///
///     table.add("strikes", "strikes", "random and chosen", &Counters::strikes).row("strikes");
template <class Source>
class ResultTable {
public:
    /// `value` is a member of Source, or a function of one. Use the reference at once.
    Result& add(std::string name, std::string unit, std::string meaning,
                std::function<Json(const Source&)> value) {
        values_.push_back(std::move(value));
        return results_.emplace_back(Result{std::move(name), std::move(unit), std::move(meaning)});
    }

    /// Adds the results of the part of a Source that `part` gives, with `prefix` before each name.
    template <class Part, class PartOf>
    void include(const std::string& prefix, const ResultTable<Part>& table, PartOf part) {
        for (std::size_t i = 0; i < table.results().size(); ++i) {
            Result& result = results_.emplace_back(table.results()[i]);
            result.name.insert(0, prefix);
            if (!result.interval_name.empty()) result.interval_name.insert(0, prefix);
            values_.emplace_back([value = table.values_[i], part](const Source& source) {
                return value(std::invoke(part, source));
            });
        }
    }

    const std::vector<Result>& results() const { return results_; }

    Json json_of(const Source& source) const {
        Json document = Json::object();
        for (std::size_t i = 0; i < results_.size(); ++i) {
            const Result& result = results_[i];
            const Json value = values_[i](source);
            const bool is_estimate = !result.interval_name.empty();
            field_of(document, result.name) = is_estimate ? value[0] : value;
            if (is_estimate) field_of(document, result.interval_name) = {value[1], value[2]};
        }
        return document;
    }

private:
    template <class>
    friend class ResultTable;

    std::vector<Result> results_;
    std::vector<std::function<Json(const Source&)>> values_;
};

/// The costs that need no run: cells, areas and leakage.
RunCost cost_at_rest(const MemoryPlan& plan, const ArrayCosts& array);

const ResultTable<RunResult>& run_results();
const ResultTable<LifetimeResult>& lifetime_results();

/// A result's note, with the figures of a document in it.
std::string note_of(const Result& result, const std::vector<Result>& all, const Json& document);

/// A plain result's value, for people.
std::string text_of(const Result& result, const Json& document);

/// A row of CSV, with a cell for each value at any depth. A null is a blank.
std::string csv_line(const Json& cells);

/// Several masters, pieces or points may have the same to say.
inline void add_once(std::vector<std::string>& warnings, const std::vector<std::string>& more) {
    for (const std::string& warning : more) {
        if (std::count(warnings.begin(), warnings.end(), warning) == 0) warnings.push_back(warning);
    }
}

}  // namespace mbusim::testbench
