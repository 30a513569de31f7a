#include <array>

#include "../papers.hpp"

namespace mbusim::reproduce {
namespace {

/// The paper's figures 11 and 12.
class PcosaChecks {
public:
    PcosaChecks(Measurements& measured, PaperReport& report)
        : measured_(measured), report_(report) {}

    void check_own_rates() {
        const std::array<const char*, most_flips> published{"100",  "100",  "100", "82.67",
                                                            "69.7", "55.3", "43.7"};
        for (unsigned flips = 1; flips <= most_flips; ++flips) {
            add(percentage(concat("PCoSA corrects any ", flips), published[flips - 1],
                           corrects(pcosa, flips), decoder_gaps));
        }
        add(unchecked("PCoSA corrects its 36 patterns of 1 to 4 flips", "all",
                      "Their figure is lost from our copy of the paper. The tests show that it "
                      "corrects any 3 flips, and every edge-connected 4 within 3x3."));
        for (const auto& [name, redundancy] :
             {std::pair(pcosa, "75"), {"pcosa-256-121", "52.7"}, {"pcosa-1024-676", "33.98"}}) {
            add(percentage(concat(name, ": redundancy rate"), redundancy,
                           1 - code_rate(measured_.code(name))));
        }
    }

    void check_correction() {
        const Plot plot = measured_.plot("correction", "Figure 11b: correction rate on any cells",
                                         compared_, rate_of(&CoverageCounts::data_intact));
        add(percentage("RM corrects any 3", "100", corrects(rm, 3).value));
        add(percentage("RM corrects any 7", "0.16", corrects(rm, 7)));
        add(percentage(
            "PBD corrects any 7", "0.76", corrects(pbd, 7),
            fmt::format(
                "The paper's figure is the share of patterns that lie wholly in one copy, {:.3f}%. "
                "Our decoder chooses byte by byte, and a pattern counts whenever the data comes "
                "out right.",
                200 * share_within(18, 36))));
        add(percentage("Matrix corrects any 7", "0.34", corrects(matrix, 7),
                       fmt::format("The paper's figure is the share of patterns that lie wholly in "
                                   "check cells, {:.3f}%. Some of those make a real decoder flip "
                                   "good data, and it mends some others.",
                                   100 * share_within(16, 32))));
        add(ranked("PCoSA corrects the most", plot, 1, most_flips, highest(pcosa)));
        add(ranked("PBD corrects the least", plot, 1, 3, lowest(pbd)));
        report_.plots.push_back(plot);
    }

    void check_detection() {
        const Plot plot = measured_.plot("detection", "Figure 11a: detection rate on any cells",
                                         compared_, rate_of(&CoverageCounts::noticed));
        add(ranked("PCoSA notices every pattern", plot, 1, most_flips, perfect(pcosa)));
        add(ranked("PBD notices every pattern", plot, 1, 3, perfect(pbd)));
        add(ranked("PBD notices every pattern", plot, 5, most_flips, perfect(pbd)));
        add(percentage("PBD notices any 4", "99.9", notices(pbd, 4)));
        add(percentage("Matrix notices any 7", "16", notices(matrix, 7),
                       "We count a pattern as noticed if any syndrome is set, so only a codeword "
                       "escapes. The paper must count something narrower, and does not say what."));
        report_.plots.push_back(plot);
    }

    void check_reliability() {
        const std::array<std::pair<double, const char*>, 3> published{
            {{100, "99.99"}, {500, "94.63"}, {1000, "48.41"}}};
        std::vector<Rate> rounded;
        for (const double rate : {1.0, 1.0, 1.0, 0.83, 0.70, 0.55, 0.44})
            rounded.push_back({rate, {rate, rate}});
        for (const auto& [time, figure] : published) {
            add(percentage(concat("PCoSA's R(", time, "), from the paper's rates in whole percent"),
                           figure, reliability(pcosa_cells, rounded, lambda * time, codewords)));
        }
        for (const auto& [time, figure] : published) {
            add(percentage(concat("PCoSA's R(", time, "), from our rates"), figure,
                           survival(pcosa, pcosa_cells, time), decoder_gaps));
        }

        const Plot own = reliability_plot(
            "reliability", "Figure 12: R(t) of 1000 codewords, with lambda = 1e-5", std::nullopt);
        const Plot equal = reliability_plot("reliability_64_cells",
                                            "The same, as if every code had 64 cells", pcosa_cells);
        const unsigned pbd_cells = measured_.code(pbd).n();
        add(percentage(
            "PBD's R(100)", "48.13", survival(pbd, pbd_cells, 100),
            fmt::format(
                "With its {} cells, equation 39 gives {:.1f}% even if PBD corrects single flips "
                "alone. With 64 cells our rates give {:.1f}%, so the paper seems to use PCoSA's "
                "size for every code.",
                pbd_cells,
                100 * reliability(pbd_cells, {rounded.front()}, lambda * 100, codewords).value,
                100 * survival(pbd, pcosa_cells, 100).value)));
        add(ranked(
            "PCoSA is the most reliable", own, 100, 1000, highest(pcosa),
            fmt::format("PCoSA has twice RM's cells to be struck, and the two come out almost "
                        "level. RM's R(1000) is {:.1f}%, far above the paper's own figure for "
                        "PCoSA. The paper's ranking appears if every code is given 64 cells.",
                        100 * survival(rm, measured_.code(rm).n(), 1000).value)));
        add(ranked("the same, as if every code had 64 cells", equal, 100, 1000, highest(pcosa)));
        add(ranked("PBD is the least reliable", own, 100, 1000, lowest(pbd)));
        report_.plots.insert(report_.plots.end(), {own, equal});
    }

private:
    static constexpr const char* pcosa = "pcosa-64-16";
    static constexpr const char* pbd = "pbd-36-16";
    static constexpr const char* matrix = "matrix-32-16";
    static constexpr const char* rm = "rm-32-16";
    static constexpr unsigned most_flips = 7;
    static constexpr unsigned pcosa_cells = 64;
    /// The paper does not state it. This is the value that gives its three figures.
    static constexpr double lambda = 1e-5;
    static constexpr std::uint64_t codewords = 1000;
    static constexpr const char* decoder_gaps =
        "Ours is a reconstruction: the paper defines its decoder by its effect on 36 patterns. "
        "Beyond 3 flips the rates depend on how the gaps are filled, and every one of ours lies "
        "above the paper's.";

    /// The share of the patterns of 7 flips that lie within so many of the cells.
    static double share_within(unsigned part, unsigned cells) {
        double share = 1;
        for (unsigned i = 0; i < most_flips; ++i)
            share *= static_cast<double>(part - i) / (cells - i);
        return share;
    }

    void add(Finding finding) { report_.findings.push_back(std::move(finding)); }

    Rate corrects(const std::string& code, unsigned flips) {
        return measured_.coverage(code, PatternModel::any, flips)
            .rate(&CoverageCounts::data_intact);
    }
    Rate notices(const std::string& code, unsigned flips) {
        return measured_.coverage(code, PatternModel::any, flips).rate(&CoverageCounts::noticed);
    }

    Rate survival(const std::string& code, unsigned cells, double time) {
        std::vector<Rate> intact;
        for (unsigned flips = 1; flips <= most_flips; ++flips)
            intact.push_back(corrects(code, flips));
        return reliability(cells, intact, lambda * time, codewords);
    }

    Plot reliability_plot(const char* name, const char* title, std::optional<unsigned> cells) {
        Plot plot{name, title, "t"};
        for (int time = 100; time <= 1000; time += 100) plot.x.push_back(time);
        for (const std::string& code : compared_.codes) {
            Curve& curve = plot.curves.emplace_back(Curve{code});
            for (const double time : plot.x)
                curve.values.push_back(
                    survival(code, cells.value_or(measured_.code(code).n()), time).value);
        }
        return plot;
    }

    Measurements& measured_;
    PaperReport& report_;
    Comparison compared_{{pcosa, pbd, "clc-s-40-16", matrix, rm}, PatternModel::any, most_flips};
};

}  // namespace

void check_pcosa(Measurements& measured, PaperReport& report) {
    report.caveats = measured.code("pcosa-64-16").caveats();
    PcosaChecks checks(measured, report);
    checks.check_own_rates();
    checks.check_correction();
    checks.check_detection();
    checks.check_reliability();
}

}  // namespace mbusim::reproduce
