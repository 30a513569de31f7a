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

/// `cost` is the estimate. Adds to `zeros` the key of each figure that it does not believe.
KnownCost read_circuit(const std::optional<Entry>& table, CircuitCost cost,
                       const std::string& fingerprint, std::vector<std::string>& zeros) {
    if (!table) return {};
    const Section circuit = circuit_section(*table);
    if (const auto measured = circuit.find("fingerprint");
        measured && measured->text(quote(fingerprint)) != fingerprint) {
        cost.source +=
            "; the file's figures are for an earlier circuit, so run mbusim cost --write";
        return {cost, std::nullopt};
    }
    const bool synthesised = is_synthesised(circuit);
    const std::size_t earlier_zeros = zeros.size();
    std::vector<std::string> estimated;
    for (const Figure& figure : figures) {
        const auto entry = circuit.find(figure.key);
        // Gates cost something. Release 0.1 stored a zero where it could not read Yosys's figure.
        if (entry && synthesised && read_figure(*entry) == 0 && cost.*figure.member > 0) {
            zeros.push_back(entry->key());
        } else if (entry) {
            cost.*figure.member = read_figure(*entry);
            continue;
        }
        estimated.emplace_back(figure.name);
    }
    const auto source = circuit.find("source");
    if (estimated.size() == figures.size()) {
        if (zeros.size() != earlier_zeros) {
            cost.source += "; the file's synthesised figures are zero, so run mbusim cost --write";
            return {cost, std::nullopt};
        }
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

void read_costs(const Section& file, SyndromeCode& code) {
    if (!file.find("encoder") && !file.find("decoder")) return;
    const CodecCost estimate = estimate_cost(code);
    const std::string fingerprint = circuit_fingerprint(code);
    std::vector<std::string> zeros;
    code.set_known_costs(
        {read_circuit(file.find("encoder"), estimate.encoder, fingerprint, zeros),
         read_circuit(file.find("decoder"), estimate.decoder, fingerprint, zeros)});
    if (zeros.empty()) return;
    code.add_caveat("its file has a synthesised cost of zero for " + boost::join(zeros, ", ") +
                    ", which no circuit with gates has, so estimates stand in; run mbusim cost "
                    "--write on it again");
}

}  // namespace mbusim::code_file
