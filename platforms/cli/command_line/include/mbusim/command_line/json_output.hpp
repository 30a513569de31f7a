#pragma once

#include <mbusim/json/json.hpp>

namespace mbusim::commands {

/// An object with `format` and `version`, with which every command's document starts.
Json new_document();

void print_json(const Json& document);

}  // namespace mbusim::commands
