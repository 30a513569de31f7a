#pragma once

#include <mbusim/synthesis/papers.hpp>

namespace mbusim::commands {

/// All that one `mbusim cost` found.
struct CostFindings {
    std::string tools;
    std::vector<std::filesystem::path> liberty;
    std::vector<std::string> dont_use;
    std::optional<CostScale> scale;  ///< none if the figures stay those of the user's library
    std::vector<MeasuredCodec> codecs;
    std::vector<std::pair<std::string, Netlist>> modules;  ///< of the user's own Verilog
    std::vector<FitPoint> fit;
    std::vector<CostClaim> claims;
    std::vector<std::string> files_written;

    /// Scaled if there is a scale, with a source that says so.
    CircuitCost cost_of(const Netlist& netlist) const;
};

void print_cost_tables(const CostFindings& findings);
void print_cost_json(const CostFindings& findings);

}  // namespace mbusim::commands
