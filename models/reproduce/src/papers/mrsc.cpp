#include "../papers.hpp"

namespace mbusim::reproduce {

void check_mrsc(Measurements& measured, PaperReport& report) {
    const std::string mrsc = "mrsc-32-16";
    const std::string matrix = "matrix-32-16";
    const std::string clc = "clc-s-40-16";
    const std::string rm = "rm-32-16";
    const Comparison codes{{mrsc, matrix, clc, rm}, PatternModel::cluster, 7};
    const Plot detection = measured.plot("detection", "Figure 10: detection rate on clusters",
                                         codes, rate_of(&CoverageCounts::noticed));
    const Plot correction = measured.plot("correction", "Figure 11: correction rate on clusters",
                                          codes, rate_of(&CoverageCounts::data_intact));
    const Plot tcc = measured.merit_plot(
        "tcc", "Figure 12: TCC", codes, [](const Code& code, const Coverage& coverage) {
            return total_coverage_per_cost(coverage, code.cost()).value();
        });
    report.plots = {detection, correction, tcc};

    const std::string figure_5 = "10000110000000001111100010101100";
    const std::string codeword =
        measured.code(mrsc).encode(Bits(0x5f01)).binary(measured.code(mrsc).n());
    const std::string clc_ahead = concat(
        "CLC keeps far more of the large clusters than MRSC does, which outweighs its cost in "
        "TCC. ",
        clusters_differ);
    report.findings = {
        fact("Figure 5: the cells for the data 0x5F01", "as drawn",
             codeword == figure_5 ? "the same" : codeword, codeword == figure_5),
        percentage("MRSC's check bits, below CLC's by", "33.4",
                   1 - static_cast<double>(check_bits(measured.code(mrsc))) /
                           check_bits(measured.code(clc))),
        ranked(
            "all four correct every pattern", correction, 1, 1,
            [&](const Standings& values) { return perfect(mrsc)(values) && lowest(mrsc)(values); }),
        ranked("MRSC corrects more than Matrix", correction, 2, 7, higher(mrsc, matrix)),
        ranked("MRSC corrects more than RM", correction, 4, 7, higher(mrsc, rm)),
        ranked("MRSC corrects nearly as much as CLC", correction, 1, 7, near(mrsc, clc), clc_ahead),
        ranked("Matrix corrects the least", correction, 3, 7, lowest(matrix),
               "RM's votes tie or go wrong on most patterns of 4 flips or more, wherever they lie, "
               "which puts it below Matrix."),
        ranked("Matrix notices less than MRSC", detection, 3, 7, higher(mrsc, matrix),
               "We count a pattern as noticed if any syndrome is set, so all four codes notice "
               "nearly all. The paper does not say what it counts."),
        ranked("MRSC has the best TCC", tcc, 1, 7, highest(mrsc), clc_ahead),
        ranked("RM has the worst TCC", tcc, 1, 7, lowest(rm)),
    };
}

}  // namespace mbusim::reproduce
