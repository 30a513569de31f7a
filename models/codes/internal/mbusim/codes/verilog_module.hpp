#pragma once

#include <set>
#include <string>
#include <type_traits>
#include <vector>

#include <mbusim/codes/code.hpp>

/// The text of a code's circuits: Verilog expressions, and the module that is made of them.
namespace mbusim::verilog {

using Terms = std::vector<std::string>;

/// `pattern` with the values in the place of each %s, or of %1%, %2%..., as Boost.Format has it.
std::string filled_from(const std::string& pattern, const Terms& values);

template <class... Values>
std::string filled(const std::string& pattern, const Values&... values) {
    const auto text_of = [](const auto& value) -> std::string {
        if constexpr (std::is_integral_v<std::decay_t<decltype(value)>>) {
            return std::to_string(value);
        } else {
            return value;
        }
    };
    return filled_from(pattern, {text_of(values)...});
}

/// What `term` gives for each of 0 to count - 1.
template <class Term>
Terms terms(std::size_t count, const Term& term) {
    Terms all;
    all.reserve(count);
    for (unsigned index = 0; index < count; ++index) all.push_back(term(index));
    return all;
}

std::string bit(const std::string& bus, std::size_t index);
std::string slice(const std::string& bus, unsigned lowest, unsigned width);
/// Its first `count` slices of this width.
Terms slices(const std::string& bus, unsigned count, unsigned width);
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
/// For each row of a matrix, the parity of the bits that it covers.
Terms parities_of(const std::vector<Bits>& rows, const std::string& bus = "codeword");
/// Bracketed as a balanced tree, because synthesis tools leave a chain of XORs as they find it.
std::string xor_of(const Terms& parts);

/// "input [7:0] bits".
std::string input(std::size_t width, const std::string& name);

/// The code's name as an identifier, then `role`: clc_a_65_32_decoder.
std::string module_name(const Code& code, const std::string& role);

/// A module's body. Its functions come out first, and the rest in the order given.
class Module {
public:
    void comment(const std::string& text);
    void wire(const std::string& name, const std::string& value, const std::string& remark = "");
    void bus(std::size_t width, const std::string& name, const std::string& value) {
        wire(filled("[%s:0] %s", width - 1, name), value);
    }
    /// A bus with a line for each of its bits.
    void bus(const std::string& name, const Terms& bits, const Terms& remarks = {});
    /// A bus for each value, named row0, row1... for the prefix "row". Returns the names.
    Terms buses(std::size_t width, const std::string& prefix, const Terms& values) {
        Terms names;
        for (const std::string& value : values) {
            bus(width, names.emplace_back(prefix + std::to_string(names.size())), value);
        }
        return names;
    }
    void assign(const std::string& target, const std::string& value,
                const std::string& remark = "");
    /// Lines as they are.
    void verbatim(const std::string& lines) { body_ += lines; }

    struct Function {
        std::string purpose;
        std::size_t width;
        std::string name;
        std::string inputs;
        Terms locals = {};
    };
    /// A second definition of the same name is dropped, so a caller may define what it calls.
    void define(const Function& function, const Terms& statements);
    /// A function with a line for each bit of its result.
    void define_by_bit(const Function& function, const Terms& bits) {
        define(function, terms(bits.size(), [&](unsigned index) {
                   return bit(function.name, index) + " = " + bits[index];
               }));
    }

    /// The status, from whether the cells are no codeword and whether the decoder gives up.
    void status(const std::string& error_seen, const std::string& failed) {
        assign("uncorrectable", failed);
        assign("corrected", filled("(%s) && !uncorrectable", error_seen));
    }

    std::string text() const { return functions_ + body_; }

private:
    std::set<std::string> function_names_;
    std::string functions_;
    std::string body_;
};

}  // namespace mbusim::verilog
