#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <boost/algorithm/string/join.hpp>
#include <boost/algorithm/string/replace.hpp>
#include <fstream>
#include <set>
#include <sstream>

#include <mbusim/text/atomic_file.hpp>
#include <mbusim/text/line_reader.hpp>
#include <mbusim/text/unpacked_file.hpp>
#include <mbusim/text/words.hpp>

#include "../toml/toml_file.hpp"
#include "reading.hpp"

namespace mbusim {
namespace code_file {
namespace {

/// C0, C1... C10: the order in which the reader names them.
std::vector<unsigned> check_cells_by_name(const Grid& grid) {
    const auto order = [&](unsigned cell) {
        return std::pair(grid.name_of(cell).size(), grid.name_of(cell));
    };
    std::vector<unsigned> cells = grid.check_cells();
    std::sort(cells.begin(), cells.end(),
              [&](unsigned left, unsigned right) { return order(left) < order(right); });
    return cells;
}

/// Text as a TOML string on one line.
std::string toml_string(const std::string& text) {
    const toml::value value(text);
    std::ostringstream quoted;
    quoted << toml::toml_formatter(value, toml::format_flags::allow_unicode_strings);
    return quoted.str();
}

// toml++ drops comments, so costs are edited in as lines, at the places that the parser reports.

/// Each with its newline, so that one can be emptied or added to without moving the others.
using Lines = std::vector<std::string>;

/// How a file was saved, beside its text.
struct Encoding {
    std::string mark;
    std::string newline;

    std::string applied_to(const std::string& text) const {
        return mark + boost::replace_all_copy(text, "\n", newline);
    }
};

Encoding encoding_of(const std::filesystem::path& path) {
    const std::string bytes = concat(std::ifstream(path, std::ios::binary).rdbuf());
    if (UnpackedFile(path.string()).is_packed() || bytes.find('\0') != std::string::npos) {
        throw InputError(path.string(), "cannot add to a file that is packed or in UTF-16",
                         "save it as plain UTF-8 first");
    }
    const std::string mark = "\xef\xbb\xbf";
    return {starts_with(bytes, mark) ? mark : "",
            bytes.find("\r\n") == std::string::npos ? "\n" : "\r\n"};
}

std::string lines_for(const CircuitCost& cost, const SyndromeCode& code) {
    std::string text = fmt::format("area_um2 = {}\npower_mw = {}\ndelay_ns = {}\n", cost.area_um2,
                                   cost.power_mw, cost.delay_ns);
    if (cost.basis == CostBasis::synthesised) text += "basis = \"synthesised\"\n";
    if (!cost.source.empty()) text += "source = " + toml_string(cost.source) + "\n";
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
}  // namespace code_file

std::string code_file_text(const SyndromeCode& code, const CodeFileNotes& notes) {
    std::string text;
    for (std::string_view rest = notes.comment; !rest.empty();) {
        text += fmt::format("# {}\n", take_line(rest));
    }
    text += fmt::format("format = {}\nname = {}\nh = [\n", code_file::format,
                        code_file::toml_string(notes.name));
    for (const Bits& row : code.parity_checks()) {
        text += fmt::format("    \"{}\",\n", row.binary(code.n()));
    }
    std::vector<std::string> bursts(notes.bursts.size());
    std::transform(notes.bursts.begin(), notes.bursts.end(), bursts.begin(),
                   code_file::toml_string);
    text += fmt::format("]\ncorrect = [{}]\ncheck_cells = [{}]\n", fmt::join(bursts, ", "),
                        fmt::join(code_file::check_cells_by_name(code.grid()), ", "));
    if (const std::vector<unsigned>& lengths = code.grid().row_lengths(); lengths.size() > 1) {
        text += fmt::format("columns = {}\n", lengths.front());
    }
    if (const auto& search = notes.search) {
        text += fmt::format("\n[search]\nminimise = {}\nseed = {}\nsteps = {}\n",
                            code_file::toml_string(search->minimise), search->seed, search->steps);
    }
    return text;
}

void write_code_file_costs(const std::filesystem::path& path, const CodecCost& cost) {
    using namespace code_file;
    if (is_stream(path.string())) {
        throw InputError(path.string(), "only a regular file can keep costs", "name a code file");
    }
    const std::string text = read_text_file(path.string());
    const toml::table document = config::parse_toml(text, path);
    const auto code = read_document(document, path).code;

    Lines lines;
    for (std::string_view rest = text; !rest.empty();)
        lines.push_back(concat(take_line(rest), '\n'));
    const Section file = top_level(document);
    put_circuit(file, "encoder", lines_for(cost.encoder, *code), lines);
    put_circuit(file, "decoder", lines_for(cost.decoder, *code), lines);

    // A file that could not be read again must never replace the user's.
    const std::string edited = boost::join(lines, "");
    read_document(config::parse_toml(edited, path), path);
    write_file(path.string(), encoding_of(path).applied_to(edited));
}

}  // namespace mbusim
