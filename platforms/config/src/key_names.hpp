#pragma once

#include <string>

namespace mbusim::config {

/// "workload.kind" for "workload.1.kind".
std::string without_number(const std::string& key);

bool is_key(const std::string& key);
bool is_table(const std::string& key);

/// Throws InputError, at `place`, unless this is a key or a table.
void check_key(const std::string& key, const std::string& place);

}  // namespace mbusim::config
