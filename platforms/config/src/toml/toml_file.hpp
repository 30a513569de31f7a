#pragma once

#include <toml++/toml.h>

#include <string>

namespace mbusim::config {

/// `path` names the text in errors and in its nodes. Throws InputError, with file and line.
toml::table parse_toml(const std::string& text, const std::string& path);

}  // namespace mbusim::config
