#pragma once

#include <optional>
#include <string>
#include <vector>

#include "request.hpp"

namespace mbusim::commands {

/// One of the papers' figures of merit.
struct Merit {
    double value = 0;
    double relative = 0;  ///< to the best of the codes, for the same flips
};

/// Whether a figure of merit may rest on it.
inline bool is_known(const CircuitCost& cost) {
    return cost.basis != CostBasis::estimated;
}

struct CoverageRow {
    Coverage coverage;
    std::optional<Merit> tcc;
    std::optional<Merit> cdc;
};

/// All that was found out about one code.
struct CodeCoverage {
    CoverageSubject subject;
    CodecCost cost;
    std::vector<CoverageRow> rows;  ///< for each of the request's flips, then its mix if it has one
    std::vector<Rate> reliability;  ///< for each of its times

    const Code& code() const { return *subject.code; }
};

struct CoverageStudy {
    std::vector<CodeCoverage> codes;
    std::vector<std::string> notes;  ///< what a reader must know to compare the rows
};

/// Throws InputError, with the option to change, if the work would take hours.
void refuse_long_study(const CoverageRequest& request);

std::vector<std::string> coverage_notes(const CoverageRequest& request);

CoverageStudy run_coverage_study(const CoverageRequest& request);

}  // namespace mbusim::commands
