#include <mbusim/text/table_reader.hpp>
#include <mbusim/text/words.hpp>

namespace mbusim {
namespace {

/// Moves a quoted part from the front of `rest` to `cell`; false if it has no end.
bool take_quoted(std::string_view& rest, std::string& cell) {
    while (starts_with(rest, "\"")) {
        const std::size_t close = rest.find('"', 1);
        if (close == std::string_view::npos) return false;
        const bool doubled = starts_with(rest.substr(close + 1), "\"");
        cell += rest.substr(1, doubled ? close : close - 1);
        rest.remove_prefix(close + 1);
    }
    return true;
}

/// Spreadsheets and web pages pad cells with no-break spaces as well.
void trim_cell(std::string& cell) {
    constexpr std::string_view no_break = "\u00a0";
    for (std::size_t at = 0; (at = cell.find(no_break, at)) != std::string::npos;) {
        cell[at++] = ' ';
        cell[at++] = ' ';
    }
    if (const std::string_view kept = trim(cell); kept.size() != cell.size()) {
        cell = std::string(kept);
    }
}

/// "#N/A", "#REF!" and "####" stand for a value that was lost, so they must not pass as comments.
bool is_spreadsheet_error(std::string_view rest) {
    for (const std::string_view mark :
         {"#N/A", "#REF!", "#VALUE!", "#NUM!", "#NAME?", "#DIV/0!", "#NULL!", "####"}) {
        if (starts_with(rest, mark)) return true;
    }
    return false;
}

}  // namespace

bool is_no_row(std::string_view line) {
    line = trim(line);
    return says_nothing(line) && (starts_with(line, "##") || !is_spreadsheet_error(line));
}

bool split_row(std::string_view line, char separator, std::vector<std::string>& cells,
               const std::vector<bool>& free_text) {
    const auto separates = [&](char letter) {
        return letter == separator || (separator == ' ' && letter == '\t');
    };
    cells.clear();
    while (!line.empty()) {
        while (!line.empty() && is_blank(line[0]) && (separator == ' ' || !separates(line[0]))) {
            line.remove_prefix(1);
        }
        const bool takes_comments = cells.size() >= free_text.size() || !free_text[cells.size()];
        std::string& cell = cells.emplace_back();
        if (!take_quoted(line, cell)) return false;

        std::size_t end = 0;
        for (; end < line.size() && !separates(line[end]); ++end) {
            if (line[end] == '#' && takes_comments &&
                (end == 0 ? !is_spreadsheet_error(line) : is_blank(line[end - 1]))) {
                line = line.substr(0, end);
                break;
            }
        }
        cell += line.substr(0, end);
        trim_cell(cell);
        line.remove_prefix(std::min(end + 1, line.size()));
    }
    while (!cells.empty() && cells.back().empty()) cells.pop_back();
    return true;
}

}  // namespace mbusim
