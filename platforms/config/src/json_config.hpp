#pragma once

#include <string>

#include "toml/document.hpp"

namespace mbusim::config {

/// No TOML starts with a brace.
bool is_json(const std::string& text);

/// A configuration as --json prints it: the whole result, or its `config` alone. A null is a key
/// that is not given. Throws InputError.
Node read_json_configuration(const std::string& text, const std::string& path);

}  // namespace mbusim::config
