#pragma once

#include <mbusim/codes/families/common/hamming_row.hpp>
#include <mbusim/codes/verilog_module.hpp>

/// Calls of the Verilog functions that several circuits share. Each defines what it calls.
namespace mbusim::verilog {

/// The number of ones among `width` bits, in binary.
std::string ones(Module& module, unsigned width, const std::string& value);

/// Whether they are two or more, which takes far fewer gates.
std::string several(Module& module, unsigned width, const std::string& value);

/// `count` bits that say whether they are at least `first`, `first` + 1 and so on. For a few dozen
/// bits that is quicker than adding and comparing.
std::string at_least(Module& module, unsigned width, unsigned first, unsigned count,
                     const std::string& value);

// These work on one line of a Hamming code.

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
