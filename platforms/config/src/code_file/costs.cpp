#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <boost/algorithm/string/join.hpp>
#include <boost/crc.hpp>
#include <cmath>
#include <set>

#include <mbusim/text/words.hpp>

#include "entry.hpp"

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

Section circuit_section(const Entry& table) {
    return {table, {"area_um2", "power_mw", "delay_ns", "source", "basis", "fingerprint"}};
}

bool is_synthesised(const Section& circuit) {
    const auto basis = circuit.find("basis");
    return basis && basis->choice({"declared", "synthesised"}) == "synthesised";
}

/// Eight hexadecimal digits that change with whatever decides the code's circuits.
std::string circuit_fingerprint(const SyndromeCode& code) {
    std::string text = fmt::format("{}", fmt::join(code.grid().data_cells(), " "));
    for (const Bits& row : code.parity_checks()) text += ';' + row.binary(code.n());
    for (const SyndromeCode::Pattern& cells : code.correctable()) {
        text += fmt::format(";{}", fmt::join(cells, " "));
    }
    if (const SyndromeCode::Wiring& wiring = code.wiring(); !wiring.is_plain()) {
        text += fmt::format(";{};{}", wiring.inverted.binary(code.n()),
                            wiring.flags_only_even_syndromes);
    }
    boost::crc_32_type checksum;
    checksum.process_bytes(text.data(), text.size());
    return fmt::format("{:08x}", checksum.checksum());
}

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
            if (figure.member == &CircuitCost::delay_ns) cost.delay_is_estimated = false;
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

// toml++ drops comments, so costs are edited in as lines, at the places that the parser reports.

/// Each with its newline, so that one can be emptied or added to without moving the others.
using Lines = std::vector<std::string>;

std::string lines_for(const CircuitCost& cost, const SyndromeCode& code) {
    std::string text = fmt::format("area_um2 = {}\npower_mw = {}\ndelay_ns = {}\n", cost.area_um2,
                                   cost.power_mw, cost.delay_ns);
    if (cost.basis == CostBasis::synthesised) text += "basis = \"synthesised\"\n";
    if (!cost.source.empty()) text += "source = " + config::toml_text({cost.source}) + "\n";
    return text + fmt::format("fingerprint = \"{}\"\n", circuit_fingerprint(code));
}

/// Turns the table's entries into comments. Those of an earlier synthesis can be had again, so
/// they go, unless someone has commented on them.
void retire_entries(const Entry& table, Lines& lines) {
    const bool reproducible = is_synthesised(circuit_section(table));
    std::set<std::size_t> numbers;
    for (const auto& [key, value] : *table.node().as_table()) {
        for (auto line = key.source().begin.line; line <= value.source().end.line; ++line) {
            numbers.insert(line);
        }
    }
    if (table.node().as_table()->is_inline()) numbers.insert(table.node().source().begin.line);
    for (const std::size_t number : numbers) {
        std::string& line = lines.at(number - 1);
        line = reproducible && line.find('#') == std::string::npos ? "" : concat("# was: ", line);
    }
}

void put_circuit(const Section& file, const std::string& name, const std::string& entries,
                 Lines& lines) {
    if (const auto table = file.find(name)) {
        std::string& first = lines.at(table->node().source().begin.line - 1);
        const bool is_header = starts_with(trim(first), "[");
        retire_entries(*table, lines);
        if (is_header) {
            first += entries;
            return;
        }
    }
    lines.push_back("\n[" + name + "]\n" + entries);
}

}  // namespace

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

std::string with_costs(std::string_view text, const Section& file, const SyndromeCode& code,
                       const CodecCost& cost) {
    Lines lines;
    while (!text.empty()) lines.push_back(concat(take_line(text), '\n'));
    put_circuit(file, "encoder", lines_for(cost.encoder, code), lines);
    put_circuit(file, "decoder", lines_for(cost.decoder, code), lines);
    return boost::join(lines, "");
}

}  // namespace mbusim::code_file
