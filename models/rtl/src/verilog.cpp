#include <mbusim/rtl/verilog.hpp>

#include <mbusim/base/input_error.hpp>
#include <mbusim/codes/families/clc.hpp>
#include <mbusim/codes/families/common/two_row_code.hpp>
#include <mbusim/codes/families/hvd.hpp>
#include <mbusim/codes/families/matrix.hpp>
#include <mbusim/codes/families/mrsc.hpp>
#include <mbusim/codes/families/parity3d.hpp>
#include <mbusim/codes/families/pbd.hpp>
#include <mbusim/codes/families/pcosa.hpp>
#include <mbusim/codes/families/pcosa_large.hpp>
#include <mbusim/codes/families/reed_muller.hpp>
#include <mbusim/codes/families/tmr.hpp>
#include <mbusim/codes/syndrome_code.hpp>

#include "families.hpp"

namespace mbusim {
namespace verilog {
namespace {

template <class Family>
bool write_if_of(const Code& code, Module& encoder, Module& decoder) {
    const auto* member = dynamic_cast<const Family*>(&code);
    if (member == nullptr) return false;
    write_encoder(encoder, *member);
    write_decoder(decoder, *member);
    return true;
}

template <class... Families>
bool write_if_of_any(const Code& code, Module& encoder, Module& decoder) {
    return (write_if_of<Families>(code, encoder, decoder) || ...);
}

std::string bus_port(const char* direction, unsigned width, const char* name) {
    return fmt::format("{:6} wire [{}:0] {}", direction, width - 1, name);
}

Terms decoder_ports(const Code& code) {
    Terms ports{bus_port("input", code.n(), "codeword"), bus_port("output", code.k(), "data"),
                "output wire corrected", "output wire uncorrectable"};
    if (has_clocked_decoder(code)) {
        ports.insert(ports.begin(), {"input  wire clk", "input  wire rst", "input  wire start"});
        ports.emplace_back("output wire ready");
    }
    return ports;
}

}  // namespace
}  // namespace verilog

bool has_clocked_decoder(const Code& code) {
    const auto* clc = dynamic_cast<const Clc*>(&code);
    return clc != nullptr && clc->mode() == ClcMode::adaptive;
}

CodecVerilog codec_verilog(const Code& code) {
    using namespace verilog;
    if (code.description().model_only) {
        throw InputError("",
                         quote(code.name()) +
                             " is a model with no circuit: an upper bound on what its cells allow",
                         "choose a code that \"mbusim codes\" does not mark as an upper bound");
    }
    Module encoder;
    Module decoder;
    if (!write_if_of_any<SyndromeCode, Clc, Hvd, MatrixCode, Mrsc, Parity3d, Pbd, Pcosa, PcosaLarge,
                         ReedMuller, Tmr, TwoRowCode>(code, encoder, decoder)) {
        throw InputError(
            "", quote(code.name()) + " has a decoder in C++ that mbusim cannot turn into Verilog",
            "give a linear code as a code file, or write the Verilog yourself and pass its files "
            "to \"mbusim cost\"");
    }
    return {encoder.finished(
                code, "encoder",
                {bus_port("input", code.k(), "data"), bus_port("output", code.n(), "codeword")}),
            decoder.finished(code, "decoder", decoder_ports(code))};
}

}  // namespace mbusim
