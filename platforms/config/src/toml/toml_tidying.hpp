#pragma once

#include <string>
#include <string_view>

namespace mbusim::config {

/// Turns TOML as people save it into TOML as toml++ needs it, line for line: Latin-1 becomes UTF-8,
/// and outside strings "True" and "0X" get their case and no-break spaces become plain. Refuses
/// a key that would overflow the parser's stack. Throws InputError, with `path` and the line.
std::string tidied_toml(std::string_view text, const std::string& path);

}  // namespace mbusim::config
