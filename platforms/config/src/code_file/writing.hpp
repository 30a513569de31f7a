#pragma once

#include <string>

namespace mbusim::code_file {

/// Text as a TOML string on one line.
std::string toml_string(const std::string& text);

}  // namespace mbusim::code_file
