#pragma once

#include <cstdint>
#include <string>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

namespace mbusim {

/// A setting, or a tree of them in the shape of the TOML. It is null where a key has no value.
struct ConfigValue {
    using List = std::vector<ConfigValue>;
    using Table = std::vector<std::pair<std::string, ConfigValue>>;

    std::variant<std::nullptr_t, bool, std::uint64_t, double, std::string, List, Table> content;
};

/// The value as --set would take it: TOML, with no quotes around a string that stands alone.
std::string to_text(const ConfigValue& value);

/// Lets nlohmann::json take a ConfigValue, as `document["config"] = value`.
template <class Json>
void to_json(Json& json, const ConfigValue& value) {
    std::visit(
        [&json](const auto& content) {
            if constexpr (std::is_same_v<decltype(content), const ConfigValue::Table&>) {
                json = Json::object();
                for (const auto& [name, member] : content) json[name] = member;
            } else {
                json = content;
            }
        },
        value.content);
}

}  // namespace mbusim
