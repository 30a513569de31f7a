#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace mbusim {

/// A whole file, byte for byte; nothing if it is longer than `most_bytes`. "-" is standard input.
/// Throws InputError if it cannot be read.
std::optional<std::vector<std::uint8_t>> read_binary_file(const std::string& path,
                                                          std::uint64_t most_bytes);

}  // namespace mbusim
