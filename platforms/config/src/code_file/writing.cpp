#include "writing.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <sstream>

#include <mbusim/text/words.hpp>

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

}  // namespace

std::string toml_string(const std::string& text) {
    const toml::value value(text);
    std::ostringstream quoted;
    quoted << toml::toml_formatter(value, toml::format_flags::allow_unicode_strings);
    return quoted.str();
}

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

}  // namespace mbusim
