#pragma once

#include <toml++/toml.h>

#include <string>

namespace mbusim::config {

/// Also takes what people save as TOML: Latin-1, and outside strings "True", "0X" and no-break
/// spaces. `path` names the text in errors and in its nodes. Throws InputError, with file and line.
toml::table parse_toml(const std::string& text, const std::string& path);

}  // namespace mbusim::config
