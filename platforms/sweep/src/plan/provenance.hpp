#pragma once

#include <filesystem>
#include <fstream>
#include <set>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include <mbusim/base/input_error.hpp>
#include <mbusim/config/settings.hpp>
#include <mbusim/json/json.hpp>
#include <mbusim/text/words.hpp>

namespace mbusim::sweep {

/// What a reader of the results must know of a sweep's inputs, beyond the first point's
/// configuration. No result depends on it.
class Provenance {
public:
    explicit Provenance(const std::vector<SweepAxis>& axes) {
        for (const SweepAxis& axis : axes) {
            for (std::size_t place = 0; place < axis.values.size(); ++place)
                add_members(axis, place, axis.key, axis.values[place]);
        }
    }

    void add_files(const std::vector<std::string>& paths) {
        for (const std::string& path : paths) {
            if (paths_.size() == most_files || !paths_.insert(path).second) continue;
            const Json file{{"name", std::filesystem::path(path).filename().string()},
                            {"note", opening_comment(path)}};
            if (listed_.insert(json_text(file)).second) files_.push_back(file);
        }
    }

    void add_point(const ConfigValue& resolved_config) {
        const Json config = resolved_config;
        if (first_.is_null()) first_ = config;
        add_differences("", first_, config);
    }

    Json json() const { return {{"files", files_}, {"varying", varying_}, {"members", members_}}; }

private:
    static constexpr std::size_t most_files = 200;

    /// Where a file of text says what it is and where it is from. Indented lines are commands.
    static std::string opening_comment(const std::string& path) {
        std::error_code error;
        if (!std::filesystem::is_regular_file(path, error)) return "";
        std::string head(2000, '\0');
        std::ifstream file(path, std::ios::binary);
        file.read(head.data(), static_cast<std::streamsize>(head.size()));
        head.resize(static_cast<std::size_t>(file.gcount()));
        std::string note;
        for (std::string_view rest = head; starts_with(rest, "#");) {
            const std::string_view line = take_line(rest).substr(1);
            if (starts_with(line, "  ") || trim(line).empty()) continue;
            note.append(note.empty() ? "" : " ").append(trim(line));
            if (rest.empty() && !file.eof()) note += "...";
        }
        return note;
    }

    /// The keys that an axis of tables sets, each with its value in every table that has it.
    void add_members(const SweepAxis& axis, std::size_t place, const std::string& key,
                     const ConfigValue& value) {
        if (const auto* table = std::get_if<ConfigValue::Table>(&value.content)) {
            for (const auto& [name, member] : *table)
                add_members(axis, place, concat(key, '.', name), member);
        } else if (key != axis.key) {
            Json& values = members_[axis.key][key];
            if (values.is_null()) values = std::vector<std::string>(axis.values.size());
            values[place] = to_text(value);
        }
    }

    /// Two tables, or two lists of tables, that differ in their members differ as wholes.
    void add_differences(const std::string& key, const Json& first, const Json& other) {
        if (first == other) return;
        const auto holds_keys = [](const Json& value) {
            return value.is_object() ||
                   (value.is_array() && !value.empty() && value[0].is_object());
        };
        if (!holds_keys(first) || first.type() != other.type() || first.size() != other.size()) {
            varying_.insert(key);
            return;
        }
        auto theirs = other.begin();
        for (const auto& member : first.items())
            add_differences(concat(key, key.empty() ? "" : ".", member.key()), member.value(),
                            *theirs++);
    }

    std::set<std::string> paths_;
    std::set<std::string> listed_;
    Json files_ = Json::array();
    Json members_ = Json::object();
    Json first_;
    std::set<std::string> varying_;
};

}  // namespace mbusim::sweep
