#include <algorithm>

#include <mbusim/analysis/search/matrix_search.hpp>
#include <mbusim/codes/bursts.hpp>

#include "../papers.hpp"

namespace mbusim::reproduce {
namespace {

double share_of_bursts_corrected(const Code& code, const std::vector<std::string>& bursts) {
    const Bits codeword = code.encode(Bits{});
    const auto patterns = burst_patterns(bursts, code.n());
    const auto corrected = std::count_if(patterns.begin(), patterns.end(), [&](const auto& cells) {
        const Decoded decoded = code.decode(codeword ^ Bits::at(cells));
        return decoded.status == Status::corrected && !decoded.data.any();
    });
    return static_cast<double>(corrected) / static_cast<double>(patterns.size());
}

/// The shipped code shows that so many check bits suffice, and counting that fewer cannot.
Finding fewest_checks(const Code& code, const char* label, const std::vector<std::string>& bursts,
                      unsigned published) {
    const unsigned ours = check_bits(code);
    const bool suffice = share_of_bursts_corrected(code, bursts) == 1;
    return fact(concat(label, ": fewest check bits for ", code.k(), " data bits"),
                concat(published), concat(ours),
                suffice && ours == published && ours == fewest_check_bits({code.k(), bursts}));
}

/// For 16, 32 and 64 data bits.
Finding cost_above_bec3(Measurements& measured, const char* what, const std::string& published,
                        CircuitCost CodecCost::*circuit, double CircuitCost::*figure) {
    std::string ours;
    for (const char* size : {"-23-16", "-40-32", "-73-64"}) {
        const auto cost_of = [&](const char* family) {
            const CodecCost cost =
                measured.code(concat(family, size)).cost(CostPreference::synthesised);
            return (cost.*circuit).*figure;
        };
        ours += fmt::format("{}{:.1f}", ours.empty() ? "" : ", ",
                            100 * (cost_of("qaec") / cost_of("bec3") - 1));
    }
    return {concat("QAEC: ", what, " above the 3-bit burst code's"), published + "%", ours + "%",
            Verdict::differs,
            "Ours are for other matrices, and from another tool and cell library: the synthesised "
            "costs that mbusim ships."};
}

}  // namespace

void check_qaec(Measurements& measured, PaperReport& report) {
    for (const auto& [size, checks] : {std::pair("-23-16", 7U), {"-40-32", 8U}, {"-73-64", 9U}}) {
        const Code& qaec = measured.code(concat("qaec", size));
        report.findings.push_back(fewest_checks(measured.code(concat("bec3", size)), "3-bit burst",
                                                {"1", "11", "101", "111"}, checks));
        report.findings.push_back(
            fewest_checks(qaec, "QAEC", {"1", "11", "101", "111", "1111"}, checks));
        report.findings.push_back(
            percentage(concat("QAEC: 4-bit bursts corrected, for ", qaec.k(), " data bits"), "25",
                       share_of_bursts_corrected(qaec, {"1001", "1011", "1101", "1111"})));
    }
    report.findings.push_back(
        unchecked("ones and heaviest row of each matrix", "tables II and III",
                  "The matrices and these tables are lost from our copy of the paper. The shipped "
                  "matrices come from \"mbusim search\"."));
    report.findings.insert(report.findings.end(),
                           {cost_above_bec3(measured, "encoder's area", "2.8, 4.3, 23.2",
                                            &CodecCost::encoder, &CircuitCost::area_um2),
                            cost_above_bec3(measured, "decoder's area", "19.6, 25.6, 26.7",
                                            &CodecCost::decoder, &CircuitCost::area_um2),
                            cost_above_bec3(measured, "encoder's delay", "25, 18, 18",
                                            &CodecCost::encoder, &CircuitCost::delay_ns),
                            cost_above_bec3(measured, "decoder's delay", "3.8, 10, 6.3",
                                            &CodecCost::decoder, &CircuitCost::delay_ns)});
}

}  // namespace mbusim::reproduce
