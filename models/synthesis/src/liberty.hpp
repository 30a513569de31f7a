#pragma once

#include <filesystem>
#include <string>

namespace mbusim::synthesis {

inline constexpr const char* liberty_cure =
    "give a whole standard-cell library in the liberty (.lib) format";

/// The text of a liberty file, which may be gzipped. Throws InputError if it is none, or if it is
/// cut off: Yosys would then read on until the host has no memory left.
std::string read_liberty(const std::filesystem::path& path);

}  // namespace mbusim::synthesis
