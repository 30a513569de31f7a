#include "lines.hpp"

namespace mbusim::verilog {

std::vector<unsigned> cells_checked_by(const HammingRow& code, unsigned check) {
    std::vector<unsigned> cells = code.checks()[check];
    cells.push_back(code.data_bits() + check);
    return cells;
}

std::vector<std::vector<unsigned>> line_equations(const HammingRow& code) {
    std::vector<std::vector<unsigned>> equations(code.length() + 1);
    for (unsigned index = 0; index < code.data_bits(); ++index) {
        const Bits line(code.encode_extended(std::uint64_t{1} << index));
        for (const unsigned cell : line.positions()) equations[cell].push_back(index);
    }
    return equations;
}

std::string hamming_syndrome(Module& module, const HammingRow& code, const std::string& line) {
    module.define_by_bit({"Bit j is set if Hamming check j fails.", code.check_bits(),
                          "hamming_syndrome", input(code.length(), "line")},
                         terms(code.check_bits(), [&](unsigned check) {
                             return parity_of("line", cells_checked_by(code, check));
                         }));
    return "hamming_syndrome(" + line + ")";
}

std::string cell_named_by(Module& module, const HammingRow& code, unsigned cells,
                          const std::string& syndrome) {
    module.define_by_bit({"The one cell whose flip gives this Hamming syndrome, if there is one.",
                          cells, "cell_named_by", input(code.check_bits(), "checks")},
                         terms(cells, [&](unsigned cell) {
                             const std::uint64_t named = code.syndrome(std::uint64_t{1} << cell);
                             return "checks == " + literal(code.check_bits(), named);
                         }));
    return "cell_named_by(" + syndrome + ")";
}

std::string single_error(Module& module, const HammingRow& code, const std::string& line) {
    const unsigned length = code.length();
    const std::string syndrome = hamming_syndrome(module, code, slice("line", 0, length));
    const std::string cells = joined({cell_named_by(module, code, length, "failing"), "~|failing"});
    module.define({"What SEC-DED flips in a line: one cell if its parity fails, else none.",
                   length + 1,
                   "single_error",
                   input(length + 1, "line"),
                   {fmt::format("reg [{}:0] failing", code.check_bits() - 1)}},
                  {"failing = " + syndrome, "single_error = " + gated(length + 1, "^line", cells)});
    return "single_error(" + line + ")";
}

std::string encode_line(Module& module, const HammingRow& code, const std::string& data) {
    const auto equations = line_equations(code);
    Terms statements{slice("encode_line", 0, code.data_bits()) + " = bits"};
    for (unsigned cell = code.data_bits(); cell < equations.size(); ++cell) {
        statements.push_back(bit("encode_line", cell) + " = " + parity_of("bits", equations[cell]));
    }
    module.define({"A line: its data, its Hamming checks, then the parity of all those.",
                   equations.size(), "encode_line", input(code.data_bits(), "bits")},
                  statements);
    return "encode_line(" + data + ")";
}

}  // namespace mbusim::verilog
