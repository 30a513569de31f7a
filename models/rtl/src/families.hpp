#pragma once

#include "module.hpp"

namespace mbusim {

class Clc;
class Hvd;
class MatrixCode;
class Mrsc;
class Parity3d;
class Pbd;
class Pcosa;
class PcosaLarge;
class ProductCode;
class ReedMuller;
class SyndromeCode;
class Tmr;
class TwoRowCode;

}  // namespace mbusim

/// An encoder's body drives `codeword` from `data`. A decoder's drives `data`, `corrected` and
/// `uncorrectable` from `codeword`.
namespace mbusim::verilog {

/// Any linear code, by what its encode() makes of each data bit.
void write_encoder(Module& module, const Code& code);
// These share gates between check cells, or are not linear.
void write_encoder(Module& module, const Clc& code);
void write_encoder(Module& module, const ProductCode& code);
void write_encoder(Module& module, const ReedMuller& code);
void write_encoder(Module& module, const TwoRowCode& code);

void write_decoder(Module& module, const Clc& code);
void write_decoder(Module& module, const Hvd& code);
void write_decoder(Module& module, const MatrixCode& code);
void write_decoder(Module& module, const Mrsc& code);
void write_decoder(Module& module, const Parity3d& code);
void write_decoder(Module& module, const Pbd& code);
void write_decoder(Module& module, const Pcosa& code);
void write_decoder(Module& module, const PcosaLarge& code);
void write_decoder(Module& module, const ReedMuller& code);
void write_decoder(Module& module, const SyndromeCode& code);
void write_decoder(Module& module, const Tmr& code);
void write_decoder(Module& module, const TwoRowCode& code);

/// Whether this is a DEC-TED code of the catalogue's kind, whose table would take several times the
/// gates of the algebra that gives the same answers.
bool is_bch(const SyndromeCode& code);
void write_bch_decoder(Module& module, const SyndromeCode& code);

/// The product's codeword for `data`. Its rows become the wires coded0, coded1...
std::string product_codeword(Module& module, const ProductCode& code);

}  // namespace mbusim::verilog
