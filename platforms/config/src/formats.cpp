#include "formats.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cstdlib>

#include <mbusim/text/line_reader.hpp>
#include <mbusim/text/quantity.hpp>
#include <mbusim/text/words.hpp>

namespace mbusim::config {
namespace {

constexpr const char* patterns_example = R"(write it as [{ cells = ["##", "#."], weight = 3 }])";

template <class Value>
Format<Value> quantity(const char* takes, Value (*parse)(std::string_view),
                       std::string (*format)(Value)) {
    return {takes, [parse](const Given& given) { return parse(scalar_text(given.value)); },
            [format](Value value) { return ConfigValue{format(value)}; }};
}

double number_of(const ConfigValue& value) {
    return parse_number(scalar_text(value));
}

template <class Collection>
const Collection& collection_of(const ConfigValue& value, const char* cure) {
    if (const auto* collection = std::get_if<Collection>(&value.content)) return *collection;
    const char* kind = std::is_same_v<Collection, ConfigValue::List> ? "list" : "table";
    throw InputError("", concat(quote(to_text(value)), " is no ", kind), cure);
}

WeightedShape read_pattern(const ConfigValue& value) {
    std::vector<std::string> picture;
    double weight = 1;
    for (const auto& [name, member] : collection_of<ConfigValue::Table>(value, patterns_example)) {
        if (name == "weight") {
            weight = number_of(member);
        } else if (name == "cells") {
            for (const auto& row : collection_of<ConfigValue::List>(member, patterns_example)) {
                picture.push_back(scalar_text(row));
            }
        } else {
            throw InputError("", "unknown key " + quote(name), suggest(name, {"cells", "weight"}));
        }
    }
    if (picture.empty()) throw InputError("", "a pattern has no cells", patterns_example);
    return {shape_from_picture(picture), weight};
}

ConfigValue show_pattern(const WeightedShape& pattern) {
    ConfigValue::List rows;
    for (const std::string& row : picture_of(pattern.shape)) rows.push_back({row});
    return {ConfigValue::Table{{"cells", {rows}}, {"weight", {pattern.weight}}}};
}

template <class Item>
Format<std::vector<Item>> list_of(const char* takes, const char* cure,
                                  Item (*read)(const ConfigValue&),
                                  ConfigValue (*show)(const Item&)) {
    return {takes,
            [=](const Given& given) {
                const auto& list = collection_of<ConfigValue::List>(given.value, cure);
                std::vector<Item> items(list.size());
                std::transform(list.begin(), list.end(), items.begin(), read);
                return items;
            },
            [=](const std::vector<Item>& items) {
                ConfigValue::List list(items.size());
                std::transform(items.begin(), items.end(), list.begin(), show);
                return ConfigValue{list};
            }};
}

template <class Value>
ConfigValue show_plain(const Value& value) {
    return {value};
}

std::string word_of(const Given& given) {
    return lower_case(trim(scalar_text(given.value)));
}

}  // namespace

std::string scalar_text(const ConfigValue& value) {
    if (std::holds_alternative<ConfigValue::List>(value.content) ||
        std::holds_alternative<ConfigValue::Table>(value.content)) {
        throw InputError("", quote(to_text(value)) + " is not a single value",
                         "give one; a list of values to try belongs in [sweep]");
    }
    return to_text(value);
}

std::uint64_t read_count(const Given& given, std::uint64_t least, std::uint64_t most) {
    const std::uint64_t count = parse_count(scalar_text(given.value));
    if (count < least || count > most) {
        throw InputError("", concat(count, " is out of range"),
                         concat("use ", least, " to ", most));
    }
    return count;
}

std::size_t read_choice(const Given& given, const std::vector<std::string>& words) {
    const std::string word = word_of(given);
    const auto found = std::find(words.begin(), words.end(), word);
    if (found != words.end()) return found - words.begin();
    throw InputError("", "unknown value " + quote(word), suggest(word, words));
}

bool says_word(const Given& given, std::string_view word) {
    return word_of(given) == word;
}

std::string listed_choices(const std::vector<std::string>& words) {
    return fmt::format("`{}`", fmt::join(words, "`, `"));
}

std::string path_from(const std::filesystem::path& folder, const std::string& path) {
    if (path.find('\0') != std::string::npos) {
        throw InputError("", quote(path) + " is no path", "remove the NUL character");
    }
    // No shell expands the ~ in --set workload.file=~/trace.
    if (const char* home = starts_with(path, "~/") ? std::getenv("HOME") : nullptr) {
        return home + path.substr(1);
    }
    // Not normalised: "a/../b" is not "b" where "a" is a symbolic link.
    return path.empty() || path == "-" ? path : (folder / path).string();
}

namespace formats {

Format<bool> flag() {
    return {"`true`, `false`",
            [](const Given& given) {
                return read_choice(given, {"false", "true"}) == 1;
            },
            show_plain<bool>};
}

Format<double> number() {
    return {"number", [](const Given& given) { return number_of(given.value); },
            show_plain<double>};
}

Format<double> share() {
    const auto read = [](const Given& given) {
        const double value = number_of(given.value);
        if (value >= 0 && value <= 1) return value;
        throw InputError("", concat("a share cannot be ", value), "use 0 to 1, as 0.7 or \"70%\"");
    };
    return {"share", read, show_plain<double>};
}

Format<std::uint64_t> bytes() {
    return quantity("size", parse_bytes, format_exact_bytes);
}

Format<std::uint32_t> access_bytes() {
    const auto read = [](const Given& given) {
        const std::uint64_t size = parse_bytes(scalar_text(given.value));
        if (size <= std::numeric_limits<std::uint32_t>::max()) {
            return static_cast<std::uint32_t>(size);
        }
        throw InputError("", concat("an access cannot have ", size, " bytes"), "use up to 1 MiB");
    };
    return {"size", read, count<std::uint32_t>().show};
}

Format<double> seconds() {
    return quantity("time", parse_seconds, format_exact_seconds);
}

Format<double> hertz() {
    return quantity("frequency", parse_hertz, format_exact_hertz);
}

Format<double> rate() {
    return quantity("rate", parse_rate, format_exact_rate);
}

Format<std::string> text() {
    return {"text", [](const Given& given) { return scalar_text(given.value); },
            show_plain<std::string>};
}

Format<std::string> word() {
    return {"word", word_of, show_plain<std::string>};
}

Format<std::string> word_or_auto() {
    return {"word, `auto`",
            [](const Given& given) { return says_word(given, "auto") ? "" : word_of(given); },
            [](const std::string& word) { return ConfigValue{word.empty() ? "auto" : word}; }};
}

Format<std::string> path() {
    return {
        "path",
        [](const Given& given) { return path_from(given.folder, scalar_text(given.value)); },
        [](const std::string& path) { return path.empty() ? ConfigValue{} : ConfigValue{path}; }};
}

Format<std::vector<double>> weights() {
    return list_of<double>("list of numbers", "give the weight of each size, as [80, 15, 5]",
                           number_of, show_plain<double>);
}

Format<std::vector<WeightedShape>> patterns() {
    return list_of("list of tables", patterns_example, read_pattern, show_pattern);
}

}  // namespace formats
}  // namespace mbusim::config
