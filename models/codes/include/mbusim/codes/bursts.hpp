#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include <mbusim/codes/syndrome_code.hpp>

namespace mbusim {

/// The flipped cells of a burst such as "1011", whose first character is its lowest cell: 0, 2, 3.
/// Throws InputError unless it is 0s and 1s that start and end with a 1.
SyndromeCode::Pattern burst_offsets(const std::string& burst);

/// Each burst at every position of a word of `cell_count` cells.
std::vector<SyndromeCode::Pattern> burst_patterns(const std::vector<std::string>& bursts,
                                                  unsigned cell_count);

/// C0, C1... for the check cells, in the order given, and D0, D1... for the others.
Grid::Row linear_cell_names(unsigned cell_count, const std::vector<unsigned>& check_cells);

/// The one-row code `family-n-k` whose matrix has these columns, and which corrects these bursts.
/// Cj is the last cell whose column is 2^j. Throws InputError if the matrix cannot do that.
std::shared_ptr<SyndromeCode> make_burst_code(const std::string& family,
                                              const std::vector<std::uint64_t>& columns,
                                              const std::vector<std::string>& bursts);

}  // namespace mbusim
