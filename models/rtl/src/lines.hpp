#pragma once

#include <mbusim/codes/families/common/hamming_row.hpp>

#include "module.hpp"

/// Calls of the functions that work on one line of a Hamming code. Each defines what it calls.
namespace mbusim::verilog {

/// Of a line without its parity cell.
std::string hamming_syndrome(Module& module, const HammingRow& code, const std::string& line);

/// A mask of the line's first `cells` cells.
std::string cell_named_by(Module& module, const HammingRow& code, unsigned cells,
                          const std::string& syndrome);

/// What SEC-DED flips in a line that ends in its parity.
std::string single_error(Module& module, const HammingRow& code, const std::string& line);

/// The data bits, their checks and the parity.
std::string encode_line(Module& module, const HammingRow& code, const std::string& data);

/// For each cell of such a line, the data bits whose parity it holds.
std::vector<std::vector<unsigned>> line_equations(const HammingRow& code);

/// The cells of a line that one check covers, its own among them.
std::vector<unsigned> cells_checked_by(const HammingRow& code, unsigned check);

}  // namespace mbusim::verilog
