#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <boost/algorithm/string/join.hpp>
#include <boost/crc.hpp>
#include <cmath>

#include "reading.hpp"

namespace mbusim::code_file {
namespace {

struct Figure {
    const char* key;
    const char* name;
    double CircuitCost::*member;
};

constexpr std::array<Figure, 3> figures{{{"area_um2", "area", &CircuitCost::area_um2},
                                         {"power_mw", "power", &CircuitCost::power_mw},
                                         {"delay_ns", "delay", &CircuitCost::delay_ns}}};

double read_figure(const Entry& entry) {
    constexpr double largest = 1e9;
    const std::optional<double> value = entry.node().value<double>();
    if (!value || std::isnan(*value) || *value < 0 || *value > largest) {
        entry.refuse("expected a number from 0 to 1e9",
                     "write it as 1.25, with no quotes: the key gives the unit");
    }
    return *value;
}

std::string read_source(const Entry& entry) {
    const std::string example = R"("our 65 nm layout")";
    std::string source = entry.text(example);
    if (!is_line_of_text(source))
        entry.refuse("expected one line of text", "write it as " + example);
    return source;
}

KnownCost read_circuit(const std::optional<Entry>& table, CircuitCost cost,
                       const std::string& fingerprint) {
    if (!table) return {};
    const Section circuit = circuit_section(*table);
    if (const auto measured = circuit.find("fingerprint");
        measured && measured->text(quote(fingerprint)) != fingerprint) {
        cost.source +=
            "; the file's figures are for an earlier circuit, so run mbusim cost --write";
        return {cost, std::nullopt};
    }
    std::vector<std::string> estimated;
    for (const Figure& figure : figures) {
        if (const auto entry = circuit.find(figure.key)) {
            cost.*figure.member = read_figure(*entry);
        } else {
            estimated.emplace_back(figure.name);
        }
    }
    const bool synthesised = is_synthesised(circuit);
    const auto source = circuit.find("source");
    if (estimated.size() == figures.size()) {
        if (!source && !synthesised) return {};
        table->refuse("there is a source or a basis, but no figure",
                      "add delay_ns, area_um2 or power_mw");
    }
    cost.basis = synthesised ? CostBasis::synthesised : CostBasis::declared;
    cost.source = source
                      ? read_source(*source)
                      : concat(synthesised ? "synthesised, says" : "declared in", " the code file");
    if (!estimated.empty()) {
        cost.source += "; " + boost::join(estimated, " and ") + ": estimate (gate count)";
    }
    return synthesised ? KnownCost{std::nullopt, cost} : KnownCost{cost, std::nullopt};
}

}  // namespace

Section circuit_section(const Entry& table) {
    return {table, {"area_um2", "power_mw", "delay_ns", "source", "basis", "fingerprint"}};
}

bool is_synthesised(const Section& circuit) {
    const auto basis = circuit.find("basis");
    return basis && basis->choice({"declared", "synthesised"}) == "synthesised";
}

std::string circuit_fingerprint(const SyndromeCode& code) {
    std::string text = fmt::format("{}", fmt::join(code.grid().data_cells(), " "));
    for (const Bits& row : code.parity_checks()) text += ';' + row.binary(code.n());
    for (const SyndromeCode::Pattern& cells : code.correctable()) {
        text += fmt::format(";{}", fmt::join(cells, " "));
    }
    boost::crc_32_type checksum;
    checksum.process_bytes(text.data(), text.size());
    return fmt::format("{:08x}", checksum.checksum());
}

KnownCosts read_costs(const Section& file, const SyndromeCode& code) {
    if (!file.find("encoder") && !file.find("decoder")) return {};
    const CodecCost estimate = estimate_cost(code);
    const std::string fingerprint = circuit_fingerprint(code);
    return {read_circuit(file.find("encoder"), estimate.encoder, fingerprint),
            read_circuit(file.find("decoder"), estimate.decoder, fingerprint)};
}

}  // namespace mbusim::code_file
