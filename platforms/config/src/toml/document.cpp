#include "document.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <optional>

#include <mbusim/base/input_error.hpp>
#include <mbusim/text/words.hpp>

namespace mbusim::config {
namespace {

ConfigValue scalar_of(const toml::node& node) {
    if (const auto* whole = node.as_integer()) {
        if (whole->get() < 0) return {static_cast<double>(whole->get())};
        return {static_cast<std::uint64_t>(whole->get())};
    }
    if (const auto* real = node.as_floating_point()) return {real->get()};
    if (const auto* flag = node.as_boolean()) return {flag->get()};
    if (const auto* text = node.as_string()) return {text->get()};
    return {concat(toml::node_view<const toml::node>(node))};  // a date or a time of day
}

using SourceLines = std::vector<std::string_view>;

/// "100.000" is a hundred to TOML and a hundred thousand in much of the world. Kept as text, it
/// still serves as a plain number, but is refused as a count.
std::optional<std::string> grouped_thousands(const toml::node& node, const SourceLines& lines) {
    const auto* real = node.as_floating_point();
    if (real == nullptr || lines.empty() || !(real->get() >= 1 && real->get() < 1000)) return {};
    const toml::source_region& where = node.source();
    const std::string_view line = lines.at(where.begin.line - 1);
    const std::string written = std::to_string(static_cast<int>(real->get())) + ".000";
    const std::size_t start = std::min<std::size_t>(where.begin.column - 1, line.size());
    if (line.substr(start, where.end.column - where.begin.column) != written) return {};
    return written;
}

/// `lines` are those of the file; an override has none.
Node node_of(const toml::node& source, const SourceLines& lines) {
    Node node;
    node.line = lines.empty() ? 0 : source.source().begin.line;
    if (const auto* list = source.as_array()) {
        node.kind = Node::Kind::list;
        for (const toml::node& item : *list) node.children.push_back(node_of(item, lines));
    } else if (const auto* table = source.as_table()) {
        node.kind = Node::Kind::table;
        std::vector<const toml::key*> keys;
        for (const auto& [key, member] : *table) keys.push_back(&key);
        std::sort(keys.begin(), keys.end(), [](const toml::key* left, const toml::key* right) {
            return left->source().begin < right->source().begin;
        });
        for (const toml::key* key : keys) {
            node.children.push_back(node_of(*table->get(key->str()), lines));
            node.children.back().name = dotted_key(key->str());
        }
    } else if (const auto written = grouped_thousands(source, lines)) {
        node.scalar = {*written};
    } else {
        node.scalar = scalar_of(source);
    }
    return node;
}

Node text_node(std::string_view text) {
    Node node;
    node.scalar = {std::string(text)};
    return node;
}

/// "[a, b]", which is no TOML for want of quotes.
Node bare_list(const std::string& items) {
    std::istringstream words(items);
    Node list;
    list.kind = Node::Kind::list;
    for (std::string word; std::getline(words, word, ',');) {
        list.children.push_back(text_node(trim(word)));
    }
    return list;
}

struct TomlWriter {
    std::string operator()(std::nullptr_t) const { return ""; }

    template <class Number>
    std::string operator()(Number number) const {
        return fmt::format("{}", number);
    }

    std::string operator()(const std::string& text) const {
        std::string quoted = "\"";
        for (const char letter : text) {
            if (letter == '"' || letter == '\\') quoted += '\\';
            const auto byte = static_cast<unsigned char>(letter);
            quoted += byte < 0x20 ? fmt::format("\\u{:04x}", byte) : std::string(1, letter);
        }
        return quoted + '"';
    }

    std::string operator()(const ConfigValue::List& list) const {
        std::vector<std::string> items(list.size());
        std::transform(list.begin(), list.end(), items.begin(), toml_text);
        return fmt::format("[{}]", fmt::join(items, ", "));
    }

    std::string operator()(const ConfigValue::Table& table) const {
        std::vector<std::string> members;
        members.reserve(table.size());
        for (const auto& [name, member] : table)
            members.push_back(name + " = " + toml_text(member));
        return fmt::format("{{{}}}", fmt::join(members, ", "));
    }
};

}  // namespace

std::string toml_text(const ConfigValue& value) {
    return std::visit(TomlWriter{}, value.content);
}

ConfigValue Node::value() const {
    if (kind == Kind::scalar) return scalar;
    ConfigValue::List items;
    ConfigValue::Table members;
    for (const Node& child : children) {
        if (kind == Kind::list) {
            items.push_back(child.value());
        } else {
            members.emplace_back(child.name, child.value());
        }
    }
    return kind == Kind::list ? ConfigValue{std::move(items)} : ConfigValue{std::move(members)};
}

std::string dotted_key(std::string_view written) {
    std::string key;
    for (const char letter : written) {
        if (letter == '"' || letter == '\'' || letter == ']' || is_blank(letter)) continue;
        key += letter == '[' ? '.' : lower_case(letter);
    }
    return key;
}

Node read_document(const std::string& text, const std::string& path) {
    SourceLines lines;
    for (std::string_view rest = text; !rest.empty();) lines.push_back(take_line(rest));
    return node_of(parse_toml(text, path), lines);
}

Node read_override_value(const std::string& text) {
    const std::string value(trim(text));
    const std::string ends = value.size() < 2 ? "" : std::string{value.front(), value.back()};
    const bool in_quotes = ends == "\"\"" || ends == "''";
    if (!in_quotes && ends != "[]" && ends != "{}") return text_node(value);
    try {
        const toml::table parsed = parse_toml("value = " + value, "value");
        return parsed.size() == 1 ? node_of(*parsed.get("value"), {}) : text_node(value);
    } catch (const InputError& error) {
        if (in_quotes) return text_node(value);
        const std::string inside = value.substr(1, value.size() - 2);
        if (ends == "[]" && inside.find_first_of("[]{}\"'") == std::string::npos) {
            return bare_list(inside);
        }
        throw InputError("", error.cause(), error.cure());
    }
}

}  // namespace mbusim::config

std::string mbusim::to_text(const ConfigValue& value) {
    const auto* text = std::get_if<std::string>(&value.content);
    return text != nullptr ? *text : config::toml_text(value);
}
