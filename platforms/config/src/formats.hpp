#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <optional>

#include <mbusim/base/parsing.hpp>
#include <mbusim/config/budget.hpp>
#include <mbusim/config/experiment.hpp>
#include <mbusim/faults/settings.hpp>
#include <mbusim/text/macro_figure.hpp>
#include <mbusim/text/quantity.hpp>
#include <mbusim/text/table_reader.hpp>
#include <mbusim/text/words.hpp>

#include "raw_settings.hpp"

/// How each kind of value in the table of keys is written.
namespace mbusim::config::formats {

/// What else a value that was read may have meant.
using Doubt = std::optional<std::string> (*)(const RawSetting&);

template <class Value>
struct Format {
    std::string takes;                             ///< for the reference page
    std::function<Value(const RawSetting&)> read;  ///< throws InputError with no place
    std::function<ConfigValue(const Value&)> show = [](const Value& value) {
        return ConfigValue{value};
    };
    Doubt doubt = nullptr;
    std::string kind = takes;  ///< see KeyDescription; a format that adds words keeps it
};

inline std::string scalar_text(const ConfigValue& value) {
    if (std::holds_alternative<ConfigValue::List>(value.content) ||
        std::holds_alternative<ConfigValue::Table>(value.content)) {
        throw InputError("", quote(to_text(value)) + " is not a single value",
                         "give one; a list of values to try belongs in [sweep]");
    }
    return to_text(value);
}

template <class Collection>
const Collection& collection_of(const ConfigValue& value, const char* cure) {
    if (const auto* collection = std::get_if<Collection>(&value.content)) return *collection;
    const char* kind = std::is_same_v<Collection, ConfigValue::List> ? "list" : "table";
    throw InputError("", concat(quote(to_text(value)), " is no ", kind), cure);
}

// Words

inline std::string word_of(const RawSetting& setting) {
    return lower_case(trim(scalar_text(setting.value)));
}

/// `words` are in the order of the enumerators.
template <class Enum>
Format<Enum> choice(const std::vector<std::string>& words) {
    return {fmt::format("`{}`", fmt::join(words, "`, `")),
            [words](const RawSetting& setting) {
                return static_cast<Enum>(index_of_name(words, word_of(setting), "value"));
            },
            [words](Enum value) { return ConfigValue{words.at(static_cast<std::size_t>(value))}; }};
}

/// A value of `format`, or the word that stands for none.
template <class Value>
Format<std::optional<Value>> or_word(const char* word, const Format<Value>& format) {
    return {fmt::format("{}, `{}`", format.takes, word),
            [=](const RawSetting& setting) -> std::optional<Value> {
                const auto* text = std::get_if<std::string>(&setting.value.content);
                if (text != nullptr && word_of(setting) == word) return std::nullopt;
                try {
                    return format.read(setting);
                } catch (const InputError& error) {
                    throw InputError(error.place(), error.cause(),
                                     error.cure() + ", or write " + quote(word));
                }
            },
            [=](const std::optional<Value>& value) {
                return value ? format.show(*value) : ConfigValue{std::string(word)};
            },
            format.doubt, format.kind};
}

inline Format<ShapeKind> shape_kind() {
    return choice<ShapeKind>({shape_kind_names.begin(), shape_kind_names.end()});
}

inline Format<RateCounts> rate_counts() {
    return choice<RateCounts>({"strikes", "upsets"});
}

inline Format<bool> flag() {
    return {"`true`, `false`", choice<bool>({"false", "true"}).read};
}

inline Format<std::string> text() {
    return {"text", [](const RawSetting& setting) { return scalar_text(setting.value); }};
}

inline Format<std::string> word() {
    return {"word", word_of};
}

/// "auto" is the empty string.
inline Format<std::string> word_or_auto() {
    return {"word, `auto`",
            [](const RawSetting& raw) { return word_of(raw) == "auto" ? "" : word_of(raw); },
            [](const std::string& word) { return ConfigValue{word.empty() ? "auto" : word}; }};
}

/// The empty string is no file.
inline Format<std::string> path() {
    return {
        "path", [](const RawSetting& raw) { return path_from(raw.folder, scalar_text(raw.value)); },
        [](const std::string& path) { return path.empty() ? ConfigValue{} : ConfigValue{path}; }};
}

/// The name alone, which Settings looks up.
inline Format<CodeChoice> code_choice() {
    return {"name, path", text().read,
            [](const CodeChoice& code) { return ConfigValue{code.name()}; }};
}

// Numbers

template <class Integer>
Format<Integer> count(Integer least = 0, Integer most = std::numeric_limits<Integer>::max()) {
    return {"count",
            [=](const RawSetting& setting) {
                const std::uint64_t value = parse_count(scalar_text(setting.value));
                if (value >= least && value <= most) return static_cast<Integer>(value);
                throw InputError("", concat(value, " is out of range"),
                                 concat("use ", least, " to ", most));
            },
            [](Integer value) { return ConfigValue{std::uint64_t{value}}; }};
}

inline Format<std::uint64_t> address() {
    Format<std::uint64_t> format = count<std::uint64_t>();
    format.doubt = [](const RawSetting& raw) { return doubt_about_base(scalar_text(raw.value)); };
    return format;
}

inline Format<double> number() {
    return {"number", [](const RawSetting& raw) { return parse_number(scalar_text(raw.value)); }};
}

inline Format<double> share() {
    const auto read = [](const RawSetting& setting) {
        const double value = number().read(setting);
        if (value >= 0 && value <= 1) return value;
        throw InputError("", concat("a share cannot be ", value), "use 0 to 1, as 0.7 or \"70%\"");
    };
    return {"share", read};
}

template <class Value>
Format<Value> quantity(const char* takes, Value (*parse)(std::string_view),
                       std::string (*format)(Value), Doubt doubt = nullptr) {
    return {takes, [parse](const RawSetting& setting) { return parse(scalar_text(setting.value)); },
            [format](Value value) { return ConfigValue{format(value)}; }, doubt};
}

/// Letter case is free, but on a data sheet a small b is a bit. "4 Mb" itself is refused.
inline std::optional<std::string> bits_or_bytes(const RawSetting& setting) {
    const std::string size(trim(scalar_text(setting.value)));
    const std::string prefix = size.substr(size.find_last_not_of("kmgibKMG") + 1);
    const bool is_hex_digit = same_word(size.substr(0, 2), "0x") && size.find(' ') == size.npos &&
                              prefix.find_first_not_of('b') == prefix.npos;
    // Nobody who means bits writes "kib".
    if (size.back() != 'b' || is_hex_digit || (prefix.size() > 2 && prefix == lower_case(prefix))) {
        return std::nullopt;
    }
    const std::string bytes = format_exact_bytes(parse_bytes(size));
    return fmt::format(
        "{0} is taken as {1}, though a small b often means bits; write \"{1}\" or "
        "\"{2}it\"",
        quote(size), bytes, size);
}

inline Format<std::uint64_t> bytes() {
    return quantity("size", parse_bytes, format_exact_bytes, bits_or_bytes);
}

inline Format<std::uint64_t> stride() {
    return {"size", bytes().read, count<std::uint64_t>().show, bits_or_bytes};
}

inline Format<std::uint32_t> access_bytes() {
    const auto read = [](const RawSetting& setting) {
        const std::uint64_t size = bytes().read(setting);
        if (size <= std::numeric_limits<std::uint32_t>::max()) {
            return static_cast<std::uint32_t>(size);
        }
        throw InputError("", concat("an access cannot have ", size, " bytes"), "use up to 1 MiB");
    };
    return {"size", read, count<std::uint32_t>().show, bits_or_bytes};
}

inline Format<double> seconds() {
    return quantity("time", parse_seconds, format_exact_seconds);
}

/// The period, and whether it is still to be found.
inline Format<std::pair<std::optional<double>, bool>> scrub_period() {
    using Period = std::pair<std::optional<double>, bool>;
    const auto given = or_word("off", seconds());
    return {given.takes + ", `auto`",
            [=](const RawSetting& setting) {
                return word_of(setting) == "auto" ? Period{{}, true}
                                                  : Period{given.read(setting), false};
            },
            [=](const Period& period) {
                return period.second ? ConfigValue{std::string("auto")} : given.show(period.first);
            },
            given.doubt, given.kind};
}

/// The texts of a list of two values.
inline std::pair<std::string, std::string> pair_of(const ConfigValue& value, const char* cure) {
    const auto& list = collection_of<ConfigValue::List>(value, cure);
    if (list.size() != 2) throw InputError("", quote(to_text(value)) + " is no pair", cure);
    return {scalar_text(list[0]), scalar_text(list[1])};
}

inline Format<AddressRange> address_range() {
    const auto read = [](const RawSetting& setting) {
        const auto [start, end] =
            pair_of(setting.value,
                    "give the first address and the one after the last, as [0x1000, 0x2000]");
        return AddressRange{parse_bytes(start), parse_bytes(end)};
    };
    return {"two addresses", read, [](const AddressRange& range) {
                return ConfigValue{ConfigValue::List{{range.start}, {range.end}}};
            }};
}

inline Format<std::vector<AccelerationChange>> schedule() {
    const auto read = [](const RawSetting& setting) {
        constexpr const char* cure =
            R"(give a list of pairs, in two levels of brackets, as [["1 ms", 1e10]])";
        std::vector<AccelerationChange> changes;
        for (const ConfigValue& change : collection_of<ConfigValue::List>(setting.value, cure)) {
            const auto [time, acceleration] = pair_of(change, cure);
            changes.push_back({parse_seconds(time), parse_number(acceleration)});
        }
        return changes;
    };
    const auto show = [](const std::vector<AccelerationChange>& changes) {
        ConfigValue::List list;
        for (const auto& [time, acceleration] : changes)
            list.push_back({ConfigValue::List{{format_exact_seconds(time)}, {acceleration}}});
        return ConfigValue{list};
    };
    return {"list of pairs", read, show};
}

inline Format<Budget> budget() {
    return {"budget",
            [](const RawSetting& setting) { return parse_budget(scalar_text(setting.value)); },
            [](const Budget& budget) {
                return ConfigValue{fmt::format("{}{}", budget.value, budget.in_fit ? " FIT" : "")};
            }};
}

inline Format<double> rate() {
    return quantity("rate", parse_rate, format_exact_rate);
}

/// `unit` is that of the quantity.
inline Format<std::optional<ArrayCosts::Figure>> macro_figure(const char* takes,
                                                              MacroQuantity quantity,
                                                              const char* unit) {
    const auto read = [quantity](const RawSetting& setting) {
        const auto [value, per_cell] = parse_macro_figure(scalar_text(setting.value), quantity);
        return ArrayCosts::Figure{value, per_cell};
    };
    const auto show = [unit](const ArrayCosts::Figure& figure) {
        return ConfigValue{
            fmt::format("{} {}{}", figure.value, unit, figure.per_cell ? "/cell" : "")};
    };
    return or_word("off", Format<ArrayCosts::Figure>{takes, read, show});
}

// Weights

/// Beside a percentage, a plain number may be a share or another percentage. Only a whole tells.
inline std::vector<double> read_weights(const ConfigValue::List& list) {
    std::vector<double> as_shares;
    std::vector<double> as_percentages;
    double marked = 0;
    double plain = 0;
    for (const ConfigValue& item : list) {
        const std::string text(trim(scalar_text(item)));
        as_shares.push_back(parse_number(text));
        const bool has_sign = text.back() == '%';
        as_percentages.push_back(parse_number(text.substr(0, text.size() - (has_sign ? 1 : 0))));
        (has_sign ? marked : plain) += as_percentages.back();
    }
    const auto is_whole = [](double percent) { return std::abs(percent - 100) < 1e-9; };
    if (marked == 0 || plain == 0 || is_whole(marked + 100 * plain)) return as_shares;
    if (is_whole(marked + plain)) return as_percentages;
    throw InputError("",
                     concat("the weights ", to_text({list}), " mix percentages and plain numbers"),
                     "write every weight with %, or none");
}

inline Format<std::vector<double>> weights() {
    return {"list of numbers",
            [](const RawSetting& setting) {
                return read_weights(collection_of<ConfigValue::List>(
                    setting.value, "give the weight of each size, as [80, 15, 5]"));
            },
            [](const std::vector<double>& weights) {
                ConfigValue::List list;
                for (const double weight : weights) list.push_back({weight});
                return ConfigValue{list};
            }};
}

inline std::vector<WeightedShape> read_patterns(const RawSetting& setting) {
    constexpr const char* example = R"(write it as [{ cells = ["##", "#."], weight = 3 }])";
    std::vector<WeightedShape> patterns;
    ConfigValue::List written_weights;
    for (const ConfigValue& pattern : collection_of<ConfigValue::List>(setting.value, example)) {
        std::vector<std::string> picture;
        ConfigValue& weight = written_weights.emplace_back(ConfigValue{1.0});
        for (const auto& [name, member] : collection_of<ConfigValue::Table>(pattern, example)) {
            if (name == "weight") {
                weight = member;
            } else if (name == "cells") {
                for (const auto& row : collection_of<ConfigValue::List>(member, example)) {
                    picture.push_back(scalar_text(row));
                }
            } else {
                throw InputError("", "unknown key " + quote(name),
                                 suggest(name, {"cells", "weight"}));
            }
        }
        if (picture.empty()) throw InputError("", "a pattern has no cells", example);
        patterns.push_back({shape_from_picture(picture)});
    }
    const std::vector<double> values = read_weights(written_weights);
    for (std::size_t i = 0; i < patterns.size(); ++i) patterns[i].weight = values[i];
    return patterns;
}

inline Format<std::vector<WeightedShape>> patterns() {
    const auto show = [](const std::vector<WeightedShape>& patterns) {
        ConfigValue::List list;
        for (const auto& [shape, weight] : patterns) {
            ConfigValue::List rows;
            for (const std::string& row : picture_of(shape)) rows.push_back({row});
            list.push_back({ConfigValue::Table{{"cells", {rows}}, {"weight", {weight}}}});
        }
        return ConfigValue{list};
    };
    return {"list of tables", read_patterns, show};
}

}  // namespace mbusim::config::formats
