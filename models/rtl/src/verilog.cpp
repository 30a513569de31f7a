#include <mbusim/rtl/verilog.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <mbusim/base/input_error.hpp>
#include <mbusim/codes/linear.hpp>
#include <mbusim/codes/verilog_module.hpp>

namespace mbusim {
namespace {

using namespace verilog;

constexpr const char* module_text = R"(// The {} of {}, written by mbusim.
// Bit i of codeword is cell i, in row-major order, and bit i of data is Di.

`default_nettype none

// Read without a design around them, the encoder and the decoder are both at the top.
// verilator lint_off MULTITOP
module {} (
    {}
);
{}{}endmodule

`default_nettype wire
)";

/// An XOR tree for each check cell, by what encode() makes of each data bit.
std::string linear_encoder_of(const Code& code) {
    if (!is_linear(code)) {
        throw InputError("", quote(code.name()) + " is not linear, so XOR trees cannot encode it",
                         "give the encoder's Verilog too, in its circuit()");
    }
    Module module;
    const Grid& grid = code.grid();
    module.comment("The data cells.");
    const Bits inverted = code.encode({});
    const Bits inverted_data = grid.data_of(inverted);
    module.assign(selection("codeword", grid.data_cells()),
                  inverted_data.any() ? "data ^ " + literal(code.k(), inverted_data) : "data");
    if (grid.check_cells().empty()) return module.text();

    std::vector<std::vector<unsigned>> equations(code.n());
    for (unsigned index = 0; index < code.k(); ++index) {
        for (const unsigned cell : (code.encode(Bits::at({index})) ^ inverted).positions()) {
            equations[cell].push_back(index);
        }
    }
    module.comment("The check cells.");
    for (const unsigned cell : grid.check_cells()) {
        const std::string parity = parity_of("data", equations[cell]);
        module.assign(bit("codeword", cell), inverted.test(cell) ? "~(" + parity + ")" : parity,
                      grid.name_of(cell));
    }
    return module.text();
}

VerilogModule module_around(const std::string& body, const Code& code, const std::string& role,
                            const Terms& ports) {
    const std::string name = module_name(code, role);
    const bool ends_line = body.empty() || body.back() == '\n';
    return {name, fmt::format(module_text, role, quote(code.name()), name,
                              fmt::join(ports, ",\n    "), body, ends_line ? "" : "\n")};
}

std::string bus_port(const char* direction, unsigned width, const char* name) {
    return fmt::format("{:6} wire [{}:0] {}", direction, width - 1, name);
}

Terms decoder_ports(const Code& code, bool clocked) {
    Terms ports{bus_port("input", code.n(), "codeword"), bus_port("output", code.k(), "data"),
                "output wire corrected", "output wire uncorrectable"};
    if (clocked) {
        ports.insert(ports.begin(), {"input  wire clk", "input  wire rst", "input  wire start"});
        ports.emplace_back("output wire ready");
    }
    return ports;
}

}  // namespace

bool has_clocked_decoder(const Code& code) {
    const std::optional<Code::Circuit> circuit = code.circuit();
    return circuit && circuit->clocked;
}

CodecVerilog codec_verilog(const Code& code) {
    if (code.description().model_only) {
        throw InputError("",
                         quote(code.name()) +
                             " is a model with no circuit: an upper bound on what its cells allow",
                         "choose a code that \"mbusim codes\" does not mark as an upper bound");
    }
    const std::optional<Code::Circuit> circuit = code.circuit();
    if (!circuit) {
        throw InputError(
            "", quote(code.name()) + " has a decoder in C++ that mbusim cannot turn into Verilog",
            "write the Verilog yourself and return it from the class's circuit(), or give a linear "
            "code as a code file");
    }
    return {
        module_around(
            circuit->encoder.empty() ? linear_encoder_of(code) : circuit->encoder, code, "encoder",
            {bus_port("input", code.k(), "data"), bus_port("output", code.n(), "codeword")}),
        module_around(circuit->decoder, code, "decoder", decoder_ports(code, circuit->clocked))};
}

}  // namespace mbusim
