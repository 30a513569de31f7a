#pragma once

#include <mbusim/codes/catalogue.hpp>
#include <mbusim/synthesis/codecs.hpp>

/// Synthesised costs beside what the papers publish and claim.
namespace mbusim {

/// The codes that fit_to_published() and check_cost_claims() need.
std::vector<std::string> codes_costed_by_papers(const Catalogue& catalogue);

/// A circuit for which a paper gives figures.
struct FitPoint {
    std::string code;
    std::string circuit;  ///< "encoder" or "decoder"
    CircuitCost published;
    Netlist like_published;  ///< without the status
    Netlist whole;
};

struct CostFit {
    CostScale scale;
    std::vector<FitPoint> points;
};

/// One factor for each quantity, by least squares on logarithms, so that a small circuit counts as
/// much as a large one and the ratio between any two codes stays what the flow measured.
CostFit fit_to_published(const std::vector<MeasuredCodec>& codecs);

/// A claim on the ratio of one code's figure to another's, and that ratio in this flow.
struct CostClaim {
    std::string claim;
    std::string ratio_of;  ///< "decoder area, clc-a-65-32 / clc-s-65-32"
    double least = 0;
    double most = 0;
    double without_status = 0;
    double with_status = 0;

    /// Judged as the papers built their decoders.
    bool holds() const { return without_status >= least && without_status <= most; }
};

std::vector<CostClaim> check_cost_claims(const std::vector<MeasuredCodec>& codecs);

}  // namespace mbusim
