#pragma once

#include <ostream>

#include <mbusim/analysis/coverage/grid_coverage.hpp>
#include <mbusim/memory/memory_plan.hpp>

#include "commands.hpp"

namespace mbusim::commands {

/// The settings of R(t). The defaults are those of the PCoSA paper's figure 12.
struct ReliabilityRequest {
    double lambda = 1e-5;
    std::vector<double> times{100, 500, 1000};
    std::uint64_t codewords = 1000;
};

/// One code to be tried, on its own grid or in an array.
struct CoverageSubject {
    CodePtr code;
    std::optional<MemoryPlan> array;
};

/// What `mbusim coverage` was asked for. Making one checks all of it, and throws InputError.
struct CoverageRequest {
    explicit CoverageRequest(const Invocation& call);

    bool in_array() const { return subjects.front().array.has_value(); }
    /// "any", "burst", "cluster", or "patterns" for an array's own list of shapes or mix of kinds.
    const char* model_name() const;

    std::vector<CoverageSubject> subjects;
    std::optional<PatternModel> model;  ///< nothing for such a list
    std::vector<unsigned> flips;        ///< rising
    /// Whether to count the array's strikes of all sizes together as well, by their weights.
    bool with_mix = false;
    CoverageOptions options;
    CostPreference costs = CostPreference::published;
    std::optional<ReliabilityRequest> reliability;
    std::optional<std::string> csv_path;
};

/// One of the papers' figures of merit.
struct Merit {
    double value = 0;
    double relative = 0;  ///< to the best of the codes, for the same flips
};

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

CoverageStudy run_coverage_study(const CoverageRequest& request);

void print_coverage_tables(const CoverageRequest& request, const CoverageStudy& study);
void print_coverage_json(const CoverageRequest& request, const CoverageStudy& study);
void write_coverage_csv(std::ostream& out, const CoverageRequest& request,
                        const CoverageStudy& study);

}  // namespace mbusim::commands
