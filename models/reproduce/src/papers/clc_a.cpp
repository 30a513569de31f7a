#include "../papers.hpp"

namespace mbusim::reproduce {
namespace {

Measure correction_per(double CircuitCost::*figure) {
    return [figure](const Code& code, const Coverage& coverage) {
        return coverage.rate(&CoverageCounts::data_intact).value / (code.cost().decoder.*figure);
    };
}

Finding worked_example(const Code& code) {
    const Bits cells = code.encode(Bits{}) ^ code.grid().place(Bits::at({3, 4, 11}));
    std::string mended;
    for (const DecodeStep& step : code.explain(cells)) {
        if (step.flipped.any())
            mended += (mended.empty() ? "" : ", then ") + code.grid().names_of(step.flipped);
    }
    const std::string published = "D11, then D3 D4";
    return fact("Figure 5: what CLC-A's passes mend", published, mended, mended == published);
}

}  // namespace

void check_clc_a(Measurements& measured, PaperReport& report) {
    const std::string standard = "clc-s-65-32";
    const std::string adaptive = "clc-a-65-32";
    const std::string extended = "clc-e-65-32";
    const Comparison modes{{standard, adaptive, extended}, PatternModel::cluster, 8};
    const Plot correction = measured.plot("correction", "Figure 7: correction rate on clusters",
                                          modes, rate_of(&CoverageCounts::data_intact));
    const Plot cdc = measured.merit_plot(
        "cdc", "Figure 8: CDC", modes, [](const Code& code, const Coverage& coverage) {
            return correction_per_decoder_cost(coverage, code.cost().decoder).value();
        });
    const Plot by_area = measured.merit_plot("cdc_area", "Figure 9: CDC by area alone", modes,
                                             correction_per(&CircuitCost::area_um2));
    const Plot by_power = measured.merit_plot("cdc_power", "Figure 10: CDC by power alone", modes,
                                              correction_per(&CircuitCost::power_mw));
    const Plot by_delay = measured.merit_plot("cdc_delay", "Figure 11: CDC by delay alone", modes,
                                              correction_per(&CircuitCost::delay_ns));
    report.plots = {correction, cdc, by_area, by_power, by_delay};

    report.findings = {
        number("CLC(16,39): check bits for each data bit", "1.4375",
               1 / code_rate(measured.code("clc-s-39-16")) - 1),
        number("CLC(32,65): check bits for each data bit", "1.03125",
               1 / code_rate(measured.code(standard)) - 1),
        worked_example(measured.code(adaptive)),
        ranked("CLC-S corrects every cluster", correction, 1, 2, perfect(standard)),
        ranked("CLC-S misses some clusters", correction, 3, 3, std::not_fn(perfect(standard))),
        ranked("CLC-E corrects every cluster", correction, 1, 3, perfect(extended)),
        ranked("CLC-A corrects more than CLC-S", correction, 3, 8, higher(adaptive, standard)),
        ranked("CLC-A corrects no more than CLC-E", correction, 1, 8, highest(extended)),
        ranked("CLC-A corrects nearly as much as CLC-E", correction, 1, 8,
               near(adaptive, extended)),
        ranked("CLC-S has the best CDC", cdc, 1, 8, highest(standard)),
        ranked("CLC-E has the worst CDC", cdc, 1, 8, lowest(extended)),
        ranked(
            "CLC-A's CDC is near CLC-S's", cdc, 3, 8, near(adaptive, standard),
            concat("On large clusters a second pass adds too little to pay for CLC-A's decoder. ",
                   clusters_differ)),
        ranked("CLC-A has the best CDC by area alone", by_area, 3, 8, highest(adaptive),
               clusters_differ, Points::most),
        ranked("CLC-A has the best CDC by power alone", by_power, 3, 8, highest(adaptive),
               clusters_differ, Points::most),
    };
}

}  // namespace mbusim::reproduce
