#include <mbusim/reproduce/reproduce.hpp>

#include <array>

#include <mbusim/base/parsing.hpp>

#include "papers.hpp"

namespace mbusim::reproduce {
namespace {

struct Paper {
    const char* name;
    const char* title;
    void (*check)(Measurements&, PaperReport&);
};

constexpr std::array<Paper, 5> papers{{
    {"pcosa",
     "PCoSA: A product error correction code for use in memory devices targeting space "
     "applications",
     check_pcosa},
    {"clc-a", "CLC-A: An Adaptive Implementation of the Column Line Code (CLC) ECC", check_clc_a},
    {"mrsc", "An Efficient, Low-Cost ECC Approach for Critical-Application Memories", check_mrsc},
    {"opc", "Low overhead optimal parity codes", check_opc},
    {"qaec",
     "Extending 3-bit Burst Error-Correction Codes With Quadruple Adjacent Error Correction",
     check_qaec},
}};

}  // namespace

const char* to_string(Verdict verdict) {
    switch (verdict) {
        case Verdict::holds: return "holds";
        case Verdict::holds_in_part: return "holds in part";
        case Verdict::differs: return "differs";
        case Verdict::does_not_hold: return "does not hold";
        case Verdict::undecided: return "undecided";
        case Verdict::not_checked: break;
    }
    return "not checked";
}

std::vector<std::string> paper_names() {
    return names_of(papers);
}

PaperReport check_paper(const std::string& name, const Options& options) {
    const Paper& paper = papers[index_of_name(paper_names(), name, "paper")];
    Measurements measured(options);
    PaperReport report{paper.name, paper.title};
    paper.check(measured, report);
    return report;
}

}  // namespace mbusim::reproduce
