#pragma once

#include <fmt/format.h>

#include <string>
#include <vector>

#include <mbusim/codes/bits.hpp>

/// Verilog expressions, as text.
namespace mbusim::verilog {

using Terms = std::vector<std::string>;

/// What `term` gives for each of 0 to count - 1.
template <class Term>
Terms terms(std::size_t count, const Term& term) {
    Terms all;
    all.reserve(count);
    for (unsigned index = 0; index < count; ++index) all.push_back(term(index));
    return all;
}

/// row0, row1...
Terms numbered_wires(const std::string& prefix, std::size_t count);

std::string bit(const std::string& bus, std::size_t index);
std::string slice(const std::string& bus, unsigned lowest, unsigned width);
/// These bits of a bus, side by side.
std::string selection(const std::string& bus, const std::vector<unsigned>& positions);

std::string literal(unsigned width, const Bits& value);
std::string literal(unsigned width, std::uint64_t value);

/// A concatenation whose first term is the least significant.
std::string joined(const Terms& parts);
/// `value`, or zero unless `condition` holds.
std::string gated(unsigned width, const std::string& condition, const std::string& value);

std::string any_of(const Terms& parts);
std::string all_of(const Terms& parts);
std::string parity_of(const std::string& bus, const std::vector<unsigned>& positions);
/// Bracketed as a balanced tree, because synthesis tools leave a chain of XORs as they find it.
std::string xor_of(const Terms& parts);

}  // namespace mbusim::verilog
