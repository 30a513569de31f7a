#pragma once

#include <mbusim/codes/code.hpp>
#include <mbusim/codes/cost_scale.hpp>
#include <mbusim/synthesis/flow.hpp>

namespace mbusim {

/// The circuits of one code.
struct MeasuredCodec {
    CodePtr code;
    Netlist encoder;
    Netlist decoder;
    Netlist data_path;  ///< the decoder without its status, as the papers built theirs
};

/// Throws InputError, with no place, for a code that has no Verilog.
std::vector<MeasuredCodec> measure_codecs(const std::vector<CodePtr>& codes,
                                          const SynthesisFlow& flow, unsigned jobs,
                                          const SynthesisFlow::OnProgress& on_progress);

/// The netlist's figures times the scale, rounded to the digits that are worth keeping.
CircuitCost scaled_cost(const Netlist& netlist, const CostScale& scale, std::string source = {});

/// Eight hexadecimal digits that change with the code's Verilog, but not with its comments.
std::string verilog_fingerprint(const Code& code);

/// The text of models/codes/src/synthesised_costs.inc.
std::string cost_table_text(const std::vector<MeasuredCodec>& codecs, const CostScale& scale,
                            const SynthesisFlow& flow);

}  // namespace mbusim
