#pragma once

#include <string>
#include <vector>

#include <mbusim/config/config_value.hpp>

namespace mbusim::config {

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

/// Throws InputError.
Node read_document(const std::string& path);

/// What follows the "=" of an override: TOML, in which strings need no quotes. Throws InputError.
Node read_override_value(const std::string& text);

}  // namespace mbusim::config
