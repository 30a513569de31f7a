#include <mbusim/synthesis/codecs.hpp>

#include <fmt/format.h>

#include <boost/crc.hpp>
#include <cmath>

#include <mbusim/rtl/verilog.hpp>
#include <mbusim/text/words.hpp>

namespace mbusim {
namespace {

constexpr const char* table_text = R"(// Do not edit. From {} with the OSU 180 nm library, by
//     build/mbusim cost --table models/codes/src/synthesised_costs.inc

constexpr CostScale osu018_scale{{{}, {}, {}}};

// At 65 nm: um2, mW and ns of the encoder and the decoder. Each comment is a fingerprint of the
// code's Verilog, by which a test notices that its row is out of date.
constexpr std::array<SynthesisedCosts, {}> synthesised_costs{{{{
{}}}}};
)";

/// With finer steps where fewer than two digits would be left, as in a 7 nm library.
double rounded(double value, double steps_in_one) {
    while (value > 0 && value * steps_in_one < 10) steps_in_one *= 10;
    return std::round(value * steps_in_one) / steps_in_one;
}

}  // namespace

std::vector<MeasuredCodec> measure_codecs(const std::vector<CodePtr>& codes,
                                          const SynthesisFlow& flow, unsigned jobs,
                                          const SynthesisFlow::OnProgress& on_progress) {
    std::vector<Design> designs;
    for (const CodePtr& code : codes) {
        const auto [encoder, decoder] = codec_verilog(*code);
        designs.push_back({encoder.name, {}, encoder.text});
        designs.push_back({decoder.name, {}, decoder.text});
        designs.push_back({decoder.name, {}, decoder.text, {"corrected", "uncorrectable"}});
    }
    const std::vector<Netlist> netlists = flow.measure(designs, jobs, on_progress);
    std::vector<MeasuredCodec> codecs;
    for (std::size_t first = 0; first < netlists.size(); first += 3) {
        codecs.push_back(
            {codes[first / 3], netlists[first], netlists[first + 1], netlists[first + 2]});
    }
    return codecs;
}

CircuitCost scaled_cost(const Netlist& netlist, const CostScale& scale, std::string source) {
    return {
        rounded(netlist.area_um2 * scale.area, 1e2), rounded(netlist.power_mw * scale.power, 1e6),
        rounded(netlist.delay_ns * scale.delay, 1e3), CostBasis::synthesised, std::move(source)};
}

std::string verilog_fingerprint(const Code& code) {
    const auto [encoder, decoder] = codec_verilog(code);
    const std::string text = encoder.text + decoder.text;
    boost::crc_32_type checksum;
    for (std::string_view rest = text; !rest.empty();) {
        const std::string_view line = take_line(rest);
        for (const char letter : line.substr(0, line.find("//"))) {
            if (!is_blank(letter)) checksum.process_byte(static_cast<unsigned char>(letter));
        }
    }
    return fmt::format("{:08x}", checksum.checksum());
}

std::string cost_table_text(const std::vector<MeasuredCodec>& codecs, const CostScale& scale,
                            const SynthesisFlow& flow) {
    const auto figures = [&](const Netlist& netlist) {
        const CircuitCost cost = scaled_cost(netlist, scale);
        return fmt::format("{{{}, {}, {}}}", cost.area_um2, cost.power_mw, cost.delay_ns);
    };
    std::string rows;
    for (const auto& [code, encoder, decoder, data_path] : codecs) {
        rows += fmt::format("    {{\"{}\", {}, {}}},  // {}\n", code->name(), figures(encoder),
                            figures(decoder), verilog_fingerprint(*code));
    }
    return fmt::format(table_text, flow.tools(), scale.area, scale.power, scale.delay,
                       codecs.size(), rows);
}

}  // namespace mbusim
