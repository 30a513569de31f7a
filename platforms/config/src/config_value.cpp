#include <mbusim/config/config_value.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace mbusim {
namespace {

std::string toml_text(const ConfigValue& value);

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

std::string toml_text(const ConfigValue& value) {
    return std::visit(TomlWriter{}, value.content);
}

}  // namespace

std::string to_text(const ConfigValue& value) {
    const auto* text = std::get_if<std::string>(&value.content);
    return text != nullptr ? *text : toml_text(value);
}

}  // namespace mbusim
