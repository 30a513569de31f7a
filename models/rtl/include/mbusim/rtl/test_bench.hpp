#pragma once

#include <cstddef>
#include <ostream>

#include <mbusim/rtl/verilog.hpp>

namespace mbusim {

/// A bench that holds the model's answers for a few hundred words, and checks the modules of
/// codec_verilog() against them.
VerilogModule test_bench(const Code& code);

/// Writes what the bench reads with +vectors=FILE: every cluster of up to 3 cells, the patterns of
/// a syndrome table, 2,000 scattered pairs and triples, and 10,000 heavier patterns, each on random
/// data. Returns how many vectors that makes.
std::size_t write_test_vectors(const Code& code, std::ostream& out);

}  // namespace mbusim
