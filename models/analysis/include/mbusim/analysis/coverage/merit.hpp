#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include <mbusim/analysis/coverage/counts.hpp>
#include <mbusim/codes/code.hpp>

namespace mbusim {

/// k / n.
double code_rate(const Code& code);

/// The PCoSA paper's R(t), equations 36 to 39: the chance that every one of `codewords` codewords
/// of `cells` cells still gives its data, when cells fail independently and nothing is scrubbed.
/// `exposure` is lambda * t. `intact` holds the correction rates for any 1, 2, 3... flips, and more
/// flips than that count as a failure. The interval follows from the ends of theirs.
Rate reliability(unsigned cells, const std::vector<Rate>& intact, double exposure,
                 std::uint64_t codewords);

/// The MRSC paper's TCC, equation 20, before it is normalised: detection rate times correction rate
/// for each um2 * mW * ns of both circuits. Nothing for circuits that cost nothing.
std::optional<double> total_coverage_per_cost(const Coverage& coverage, const CodecCost& cost);

/// The CLC-A paper's CDC, equations 10 and 11: correction rate for each um2 * mW * ns of the
/// decoder. Nothing for a decoder that costs nothing.
std::optional<double> correction_per_decoder_cost(const Coverage& coverage,
                                                  const CircuitCost& decoder);

}  // namespace mbusim
