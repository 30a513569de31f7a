#pragma once

#include "findings.hpp"
#include "lab.hpp"

namespace mbusim::reproduce {

constexpr const char* clusters_differ =
    "All clusters count alike here. The paper drew its patterns by a rule that it does not give.";

// Each adds its paper's findings and plots to the report.
void check_pcosa(Lab& lab, PaperReport& report);
void check_clc_a(Lab& lab, PaperReport& report);
void check_mrsc(Lab& lab, PaperReport& report);
void check_opc(Lab& lab, PaperReport& report);
void check_qaec(Lab& lab, PaperReport& report);

}  // namespace mbusim::reproduce
