#pragma once

#include <optional>
#include <string>

namespace mbusim {

/// Where a figure comes from.
enum class CostBasis {
    published,    ///< a paper
    synthesised,  ///< mbusim's own synthesis flow, scaled to 65 nm
    declared,     ///< the code's author, or the fact that there is no circuit
    estimated,    ///< a count of gates
};

/// The cost of one circuit at 65 nm.
struct CircuitCost {
    double area_um2 = 0;
    double power_mw = 0;
    double delay_ns = 0;  ///< of one pass, for a decoder that takes a clock for each
    CostBasis basis = CostBasis::declared;
    std::string source;               ///< shown wherever the figures are
    bool delay_is_estimated = false;  ///< even if the other figures are not
};

struct CodecCost {
    CircuitCost encoder;
    CircuitCost decoder;
};

/// Which figures to use where a circuit has both kinds.
enum class CostPreference { published, synthesised };

/// The figures that exist for one circuit. Where there are none, Code::cost() estimates.
struct KnownCost {
    std::optional<CircuitCost> stated;  ///< published or declared
    std::optional<CircuitCost> synthesised;
};

struct KnownCosts {
    KnownCost encoder;
    KnownCost decoder;
};

class Code;

/// A cost from the count of gates in the code's kind of circuit; docs/costs.md gives its error.
CodecCost estimate_cost(const Code& code);

}  // namespace mbusim
