#include <mbusim/text/table_reader.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <mbusim/text/words.hpp>

namespace mbusim {
namespace {

constexpr std::size_t absent_column = std::string::npos;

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

/// "Size (bytes)" names the column "size". Another remark, as in "address (hex)" or "cycle (ns)",
/// would change the meaning, so it stays part of the name.
std::string plain_name(std::string_view cell) {
    std::string name = lower_case(cell);
    for (const std::string_view unit : {"(bytes)", "[bytes]", "_bytes", "(cycles)", "[cycles]"}) {
        if (const std::size_t at = name.rfind(unit);
            at != std::string::npos && at + unit.size() == name.size()) {
            name.erase(at);
        }
    }
    return std::string(trim(name));
}

/// A column's own name goes before its other spellings.
int rank_as(const std::string& cell, const TableColumn& column) {
    if (column.rank_of) return column.rank_of(cell);
    const auto& names = column.names;
    return static_cast<int>(names.end() - std::find(names.begin(), names.end(), plain_name(cell)));
}

/// Short names are all alike, so a misspelling must have the first letter right.
bool may_mean(const std::string& cell, const TableColumn& column) {
    const std::string& name = column.names.front();
    const auto holds = [&](const std::string& word) {
        return cell.find(word) != std::string::npos;
    };
    return holds(name) || std::any_of(column.hints.begin(), column.hints.end(), holds) ||
           (cell[0] == name[0] && suggest(cell, {name}, "-") != "-");
}

bool is_header(const std::vector<std::string>& cells, const std::vector<TableColumn>& columns) {
    return std::all_of(columns.begin(), columns.end(), [&](const TableColumn& column) {
        return !column.required || std::any_of(cells.begin(), cells.end(), [&](const auto& cell) {
            return rank_as(cell, column) > 0;
        });
    });
}

/// From twelve digits on, a spreadsheet saves a number as 1.23457E+11.
bool is_rounded_by_spreadsheet(std::string_view cell) {
    if (cell.size() < 5 || cell.substr(cell.size() - 4, 2) != "E+") return false;
    return is_digit(cell[0]) && cell.substr(cell.size() - 2) >= "11";
}

/// As a dump prints hexadecimal without its prefix, with a value for which the base matters.
bool is_padded_number(std::string_view cell) {
    if (cell.size() < 3 || cell[0] != '0' || !std::all_of(cell.begin(), cell.end(), is_digit))
        return false;
    return cell.find_first_not_of('0') < cell.size() - 1;
}

/// Blanks have split "flux (cm-2 s-1)" too. A remark in brackets joins the name before it.
std::vector<std::string> with_units_joined(const std::vector<std::string>& words) {
    std::vector<std::string> headings;
    int open = 0;
    for (const std::string& word : words) {
        const bool joins = !headings.empty() && (open > 0 || word.find_first_of("([") == 0);
        (joins ? headings.back() += ' ' : headings.emplace_back()) += word;
        for (const char letter : word)
            open += letter == '(' || letter == '[' ? 1 : letter == ')' || letter == ']' ? -1 : 0;
    }
    return headings;
}

struct HeaderRow {
    std::size_t lines_above;
    char separator;
    std::vector<std::string> cells;
};

std::optional<HeaderRow> find_header(std::string_view text,
                                     const std::vector<TableColumn>& columns) {
    constexpr std::size_t most_title_lines = 200;
    // Spaces come last, because a title may well mention the columns.
    for (const std::string_view separators : {",;\t|", " "}) {
        std::string_view rest = text;
        for (HeaderRow row{}; row.lines_above <= most_title_lines && !rest.empty();
             ++row.lines_above) {
            const std::string_view line = take_line(rest);
            for (const char separator : separators) {
                row.separator = separator;
                if (!split_row(line, separator, row.cells)) continue;
                if (separator == ' ' && columns.front().rank_of) {
                    if (line.find_first_of(",;") != std::string_view::npos) continue;
                    row.cells = with_units_joined(row.cells);
                }
                if (is_header(row.cells, columns)) return row;
            }
        }
    }
    return std::nullopt;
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

bool TableReader::has_header(std::string_view text, const std::vector<TableColumn>& columns) {
    return find_header(text, columns).has_value();
}

TableReader::TableReader(LineReader& lines, std::vector<TableColumn> columns)
    : lines_(lines), columns_(std::move(columns)) {
    std::string_view text = lines_.preview();
    auto header = find_header(text, columns_);
    if (!header) {
        std::vector<std::string> required;
        for (const TableColumn& column : columns_) {
            if (column.required) required.push_back(column.names.front());
        }
        if (const auto binary = lines_.binary_data()) throw InputError(*binary);
        throw InputError(
            concat(lines_.name(), ':', lines_.line_number() + 1),
            text.empty() ? "the file is empty"
                         : quote(take_line(text)) + " lacks a column, or is no header",
            fmt::format("start the table with a row that names {}", fmt::join(required, ", ")));
    }
    for (std::size_t i = 0; i <= header->lines_above; ++i) lines_.next(text);
    separator_ = header->separator;
    header_ = std::move(header->cells);
    // Tabs that line columns up leave gaps between the names.
    if (separator_ == '\t' && std::count(header_.begin() + 1, header_.end(), "") != 0 &&
        text.find(' ') == std::string_view::npos) {
        separator_ = ' ';
        split_row(text, separator_, header_);
    }
    locate_columns();
}

void TableReader::locate_columns() {
    positions_.assign(columns_.size(), absent_column);
    ignored_.assign(header_.size(), true);
    for (std::size_t column = 0; column < columns_.size(); ++column) {
        std::vector<int> ranks;
        for (const std::string& heading : header_)
            ranks.push_back(rank_as(heading, columns_[column]));
        const auto best = std::max_element(ranks.begin(), ranks.end());
        if (best == ranks.end() || *best == 0) continue;
        const std::size_t position = best - ranks.begin();
        if (const auto rival = std::find(best + 1, ranks.end(), *best); rival != ranks.end()) {
            const std::string name = plain_name(header_[position]);
            const std::string other = plain_name(header_[rival - ranks.begin()]);
            throw InputError(lines_.place(),
                             name == other
                                 ? "two columns are named " + quote(name)
                                 : concat(quote(name), " and ", quote(other), " could both be the ",
                                          columns_[column].names.front()),
                             "rename or remove one");
        }
        positions_[column] = position;
        ignored_[position] = false;
    }
    for (std::size_t column = 0; column < columns_.size(); ++column) {
        const std::string& name = columns_[column].names.front();
        for (std::size_t at = 0; at < header_.size() && positions_[column] == absent_column; ++at) {
            if (ignored_[at] && !columns_[column].rank_of &&
                may_mean(lower_case(header_[at]), columns_[column])) {
                warnings_.push_back(concat(lines_.place(), ": the column ", quote(header_[at]),
                                           " is ignored; to have it read, name it ", quote(name)));
                break;
            }
        }
    }
}

bool TableReader::next() {
    for (std::string_view line; lines_.next(line);) {
        if (is_no_row(line)) continue;
        split(line);
        // Joining files repeats the header.
        if (cells_.empty() || cells_ == header_) continue;
        check_row();
        return true;
    }
    return false;
}

void TableReader::split(std::string_view line) {
    if (split_row(line, separator_, cells_, ignored_)) return;
    // A quoted cell may run over several lines.
    constexpr int most_lines = 100;
    const std::string start = lines_.place();
    std::string joined(line);
    for (int i = 1; i < most_lines && joined.size() <= longest_line_bytes && lines_.next(line);
         ++i) {
        (joined += ' ') += line;
        if (split_row(joined, separator_, cells_, ignored_)) return;
    }
    throw InputError(start, "a quote is never closed", "close it, or remove it");
}

void TableReader::check_row() {
    const std::size_t last = header_.size() - 1;
    for (std::size_t column = 0; column < columns_.size(); ++column) {
        if (is_blank(separator_) && columns_[column].is_list && positions_[column] == last) {
            for (std::size_t at = last + 1; at < cells_.size(); ++at) {
                (cells_[last] += ' ') += cells_[at];
            }
            cells_.resize(std::min(cells_.size(), header_.size()));
        }
    }
    if (cells_.size() > header_.size()) {
        throw InputError(
            lines_.place(),
            concat("the row has ", cells_.size(), " cells, but the header names ", header_.size()),
            "quote a cell that holds the separator, and name every column");
    }
    for (std::size_t column = 0; column < columns_.size(); ++column) {
        if (columns_[column].required && cell(column).empty()) {
            throw InputError(lines_.place(), "the row has no " + columns_[column].names.front(),
                             "fill it in, with the separator that the header uses");
        }
        // What has a unit is no address, so neither its base nor its last digits are in doubt.
        if (!columns_[column].rank_of) check_number(column);
    }
}

void TableReader::check_number(std::size_t column) {
    const std::string_view text = cell(column);
    const auto place = [&] { return lines_.place() + ": " + columns_[column].names.front(); };
    if (is_rounded_by_spreadsheet(text)) {
        throw InputError(place(), quote(text) + " has lost its last digits to a spreadsheet",
                         "format the column as a whole number or as text, and save it again");
    }
    if (met_padding_) return;
    if (const auto doubt = doubt_about_base(text)) {
        met_padding_ = true;
        warnings_.push_back(place() + ": " + *doubt);
    }
}

std::optional<std::string> doubt_about_base(std::string_view cell) {
    if (!is_padded_number(cell)) return std::nullopt;
    return quote(cell) + " is read as decimal; if it is hexadecimal, put 0x before each number";
}

}  // namespace mbusim
