#include "../papers.hpp"

namespace mbusim::reproduce {
namespace {

constexpr unsigned opc_half_bits = 32;

/// A run of data bits in the lower half, and the data for which the decoder loses it.
struct OddRun {
    unsigned first;
    unsigned length;
    std::uint64_t words_lost = 0;
    std::uint64_t witness = 0;  ///< the first of them
};

std::vector<OddRun> odd_runs_tried_on(const Code& code, std::uint64_t words) {
    std::vector<OddRun> runs;
    for (unsigned length = 1; length < opc_half_bits; length += 2) {
        for (unsigned first = 0; first + length <= opc_half_bits; ++first)
            runs.push_back({first, length});
    }
    for (std::uint64_t data = 0; data < words; ++data) {
        Bits cells = code.encode(Bits(data));
        const std::uint64_t whole = cells.limb(0);
        for (OddRun& run : runs) {
            // D0 to D31 are the first cells.
            cells.limb(0) = whole ^ low_mask(run.length) << run.first;
            if (code.decode(cells).data.limb(0) != data && run.words_lost++ == 0)
                run.witness = data;
        }
    }
    return runs;
}

Finding odd_runs_of(const Code& code, const char* label, const char* cause) {
    // Flips cancel in a sum for one value of its lower operand, whatever the upper one is.
    const std::uint64_t words = code.description().depends_on_data ? 1U << 16 : 1;
    const std::vector<OddRun> runs = odd_runs_tried_on(code, words);
    std::size_t corrected = 0;
    std::string witness;
    for (const OddRun& run : runs) {
        if (run.words_lost == 0) ++corrected;
        if (run.words_lost == 0 || !witness.empty()) continue;
        std::string cells;
        for (unsigned bit = run.first; bit < run.first + run.length; ++bit)
            cells += concat(cells.empty() ? "" : ",", bit);
        witness = fmt::format(
            "{} The shortest lost run, D{} to D{}, is lost for {}. Witness:\nmbusim explain {} "
            "--data {:#x} --flip {}",
            cause, run.first, run.first + run.length - 1,
            words == 1 ? "all data" : concat(run.words_lost, " data word in ", format_count(words)),
            code.name(), run.witness, cells);
    }
    return fact(concat(label, ": odd runs of up to 31 bits that are always corrected"),
                concat("all ", runs.size()), concat(corrected), corrected == runs.size(), witness);
}

}  // namespace

void check_opc(Measurements& measured, PaperReport& report) {
    const Code& opc4 = measured.code("opc4-98-64");
    const char* sums = "Flips in both operands of a sum can cancel, which leaves H as it was.";
    report.findings = {
        number("OPC-1: check bits", "68", check_bits(measured.code("opc1-132-64"))),
        number("OPC-2: check bits", "66", check_bits(measured.code("opc2-130-64"))),
        number("OPC-4: check bits", "34", check_bits(measured.code("opc4-98-64"))),
        percentage("OPC-4: code rate", "65.306", code_rate(opc4)),
        percentage("OPC-4: overhead", "53.125", 1 / code_rate(opc4) - 1),
        odd_runs_of(measured.code("opc1-132-64"), "OPC-1", sums),
        odd_runs_of(measured.code("opc2-130-64"), "OPC-2", sums),
        odd_runs_of(measured.code("opc3-108-64"), "OPC-3",
                    "The Hamming columns of some runs add up to zero, which leaves H as it was."),
        odd_runs_of(opc4, "OPC-4", ""),
        percentage(
            "share of the data bits in the longest corrected run", "51.56",
            (opc_half_bits - 1.0) / opc4.k(),
            "The paper's own run has 31 of the 64 bits. Its figure is the share of the other 33."),
        unchecked("code rate of the horizontal, vertical and double diagonal code", "70.3%",
                  "That rate needs 27 check bits, and the paper does not give their equations. "
                  "hvd-110-64 has a parity for every row, column and diagonal."),
        unchecked("OPC-4: look-up tables of the encoder and the decoder", "30, 80",
                  "The paper's areas and power-delay products are those of an FPGA. \"mbusim "
                  "cost\" synthesises standard cells."),
    };
}

}  // namespace mbusim::reproduce
