#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace mbusim {

/// As read_binary_file(), but of a packed file it gives the contents, which `most_bytes` limits.
/// Throws InputError also for one that is cut off or damaged, and for a Git LFS pointer.
std::optional<std::vector<std::uint8_t>> read_unpacked_file(const std::string& path,
                                                            std::uint64_t most_bytes);

}  // namespace mbusim
