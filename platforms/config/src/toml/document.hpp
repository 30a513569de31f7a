#pragma once

#include <toml++/toml.h>

#include <string>
#include <vector>

#include <mbusim/config/config_value.hpp>

namespace mbusim::config {

/// Also takes what people save as TOML: Latin-1, and outside strings "True", "0X" and no-break
/// spaces. `path` names the text in errors and in its nodes. Throws InputError, with file and line.
toml::table parse_toml(const std::string& text, const std::string& path);

/// As to_text(), but a string that stands alone has its quotes too.
std::string toml_text(const ConfigValue& value);

/// A piece of TOML that remembers its line and the order of writing.
struct Node {
    enum class Kind { scalar, list, table };

    Kind kind = Kind::scalar;
    std::string name;   ///< within its table, as dotted_key() gives it
    unsigned line = 0;  ///< 0 on the command line
    ConfigValue scalar;
    std::vector<Node> children;

    ConfigValue value() const;
};

/// A key in its one spelling: lower case, with no quotes or spaces, and "a[1].b" as "a.1.b".
std::string dotted_key(std::string_view written);

/// `path` names the text in errors. Throws InputError.
Node read_document(const std::string& text, const std::string& path);

/// What follows the "=" of an override: TOML, in which strings need no quotes. Throws InputError.
Node read_override_value(const std::string& text);

}  // namespace mbusim::config
