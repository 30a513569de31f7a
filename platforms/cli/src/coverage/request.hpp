#pragma once

#include <optional>
#include <vector>

#include <mbusim/analysis/coverage/grid_coverage.hpp>
#include <mbusim/command_line/invocation.hpp>
#include <mbusim/memory/memory_plan.hpp>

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
    /// "any", "burst", "cluster", or "patterns" for an array's own list of shapes.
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

}  // namespace mbusim::commands
