#pragma once

#include <vector>

#include <mbusim/codes/code.hpp>

/// The flips with which a circuit is tested.
namespace mbusim::verilog {

using Patterns = std::vector<Bits>;

/// Every set of one, two or three cells that are connected through edges or corners.
Patterns small_clusters(const Grid& grid);

/// What a syndrome table corrects; nothing for other codes.
Patterns listed_patterns(const Code& code);

/// Two or three cells anywhere.
Patterns scattered_patterns(const Code& code, unsigned count, Random& random);

/// Four or more cells: close together, anywhere, or up to half of the word.
Patterns heavy_patterns(const Code& code, unsigned count, Random& random);

}  // namespace mbusim::verilog
