#pragma once

#include <optional>
#include <string>
#include <vector>

#include <mbusim/base/input_error.hpp>

namespace mbusim::config {

/// Where the rows of a radiation test log hold what.
struct BeamColumns {
    std::size_t address = 0;
    std::size_t read = 1;
    std::size_t written = 2;
    std::optional<std::size_t> round = 3;
};

/// By position, unless the header plainly names the columns in other places. `spaced`: blanks
/// separate the cells, so they may have split a name too. Throws InputError, with no place, where
/// the header shows that position would misread but does not show what is right.
BeamColumns locate_beam_columns(const std::vector<std::string>& header,
                                const std::vector<std::string>& first_row, bool spaced);

bool names_address(const std::string& heading);

[[noreturn]] void refuse_beam_layout(const std::string& cause);

}  // namespace mbusim::config
