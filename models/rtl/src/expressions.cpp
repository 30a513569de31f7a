#include "expressions.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace mbusim::verilog {
namespace {

std::string bracketed_xor(Terms::const_iterator first, Terms::const_iterator last) {
    return last - first == 1 ? *first : "(" + xor_of({first, last}) + ")";
}

}  // namespace

Terms numbered_wires(const std::string& prefix, std::size_t count) {
    return terms(count, [&](unsigned index) { return prefix + std::to_string(index); });
}

std::string bit(const std::string& bus, std::size_t index) {
    return fmt::format("{}[{}]", bus, index);
}

std::string slice(const std::string& bus, unsigned lowest, unsigned width) {
    if (width == 1) return bit(bus, lowest);
    return fmt::format("{}[{}:{}]", bus, lowest + width - 1, lowest);
}

std::string selection(const std::string& bus, const std::vector<unsigned>& positions) {
    Terms runs;
    for (unsigned first = 0, end = 1; first < positions.size(); first = end++) {
        while (end < positions.size() && positions[end] == positions[end - 1] + 1) ++end;
        runs.push_back(slice(bus, positions[first], end - first));
    }
    return joined(runs);
}

std::string literal(unsigned width, const Bits& value) {
    return fmt::format("{}'h{}", width, value.hex(width).substr(2));
}

std::string literal(unsigned width, std::uint64_t value) {
    return literal(width, Bits(value));
}

std::string joined(const Terms& parts) {
    if (parts.size() == 1) return parts.front();
    return fmt::format("{{{}}}", fmt::join(parts.rbegin(), parts.rend(), ", "));
}

std::string gated(unsigned width, const std::string& condition, const std::string& value) {
    return fmt::format("({{{}{{{}}}}} & {})", width, condition, value);
}

std::string any_of(const Terms& parts) {
    return parts.empty() ? "1'b0" : fmt::format("{}", fmt::join(parts, " | "));
}

std::string all_of(const Terms& parts) {
    return fmt::format("{}", fmt::join(parts, " & "));
}

std::string parity_of(const std::string& bus, const std::vector<unsigned>& positions) {
    if (positions.empty()) return "1'b0";
    return (positions.size() == 1 ? "" : "^") + selection(bus, positions);
}

std::string xor_of(const Terms& parts) {
    if (parts.size() == 1) return parts.front();
    const auto middle = parts.begin() + static_cast<std::ptrdiff_t>((parts.size() + 1) / 2);
    return bracketed_xor(parts.begin(), middle) + " ^ " + bracketed_xor(middle, parts.end());
}

}  // namespace mbusim::verilog
