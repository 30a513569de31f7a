#pragma once

#include <array>
#include <ostream>

#include "study.hpp"

namespace mbusim::commands {

struct NamedCount {
    const char* key;
    const char* heading;
    std::uint64_t CoverageCounts::*count;
};

/// The counts that are shares of `patterns`, in the order in which they are shown.
constexpr std::array<NamedCount, 6> named_counts{{
    {"data_intact", "data intact", &CoverageCounts::data_intact},
    {"noticed", "noticed", &CoverageCounts::noticed},
    {"corrected", "corrected", &CoverageCounts::corrected},
    {"uncorrectable", "uncorrectable", &CoverageCounts::uncorrectable},
    {"silent", "silent", &CoverageCounts::silent},
    {"two_passes", "two passes", &CoverageCounts::two_passes},
}};

void print_coverage_tables(const CoverageRequest& request, const CoverageStudy& study);
void print_coverage_json(const CoverageRequest& request, const CoverageStudy& study);
void write_coverage_csv(std::ostream& out, const CoverageRequest& request,
                        const CoverageStudy& study);

}  // namespace mbusim::commands
