#pragma once

#include <string>

#include <mbusim/codes/code.hpp>

namespace mbusim {

/// One module of Verilog-2005, which is the whole of its file.
struct VerilogModule {
    std::string name;
    std::string text;

    std::string file_name() const { return name + ".v"; }
};

/// Neither module needs any other. docs/rtl.md gives their ports.
struct CodecVerilog {
    VerilogModule encoder;
    VerilogModule decoder;
};

/// The code's circuit(), as modules. Throws InputError, with no place, if it has none.
CodecVerilog codec_verilog(const Code& code);

/// Whether the decoder is a state machine with a clock, as CLC-A's is.
bool has_clocked_decoder(const Code& code);

}  // namespace mbusim
