#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <mbusim/base/input_error.hpp>
#include <mbusim/text/line_reader.hpp>

namespace mbusim {

/// A column that a reader looks for.
struct TableColumn {
    std::vector<std::string> names;  ///< its own first, then other spellings; in lower case
    bool required = true;
    bool is_list = false;            ///< its cells hold several words
    std::vector<std::string> hints;  ///< words that suggest it, but leave the unit open
    /// Instead of the names, where headings carry units: how well one fits, or 0 if it does not.
    std::function<int(const std::string& heading)> rank_of;
};

/// Splits a line at `separator`, where ' ' stands for any run of blanks. Cells lose their quotes
/// and outer blanks, and empty ones at the end are dropped. A # at the start of a word begins a
/// comment, except in the columns marked in `free_text`. False if a quote is left open.
bool split_row(std::string_view line, char separator, std::vector<std::string>& cells,
               const std::vector<bool>& free_text = {});

/// Whether a line is blank or a comment, and not a row that starts with a spreadsheet's "#REF!".
bool is_no_row(std::string_view line);

/// A warning, if the cell may be hexadecimal or binary that a dump printed without its prefix.
std::optional<std::string> doubt_about_base(std::string_view cell);

/// The rows of a table with a header, as people and spreadsheets save it: separated by commas,
/// semicolons, tabs or spaces, with quoted cells, columns in any order, extra columns, titles above
/// the header, empty rows and comments. Throws InputError, with file and line.
class TableReader {
public:
    /// Reads up to the header. `lines` must outlive the reader.
    TableReader(LineReader& lines, std::vector<TableColumn> columns);

    /// Whether one of these lines is a header with the required columns.
    static bool has_header(std::string_view text, const std::vector<TableColumn>& columns);

    /// Moves to the next row; false at the end. A required cell is never empty.
    bool next();

    /// By its index in `columns`. Empty if the row or the table has no such cell.
    std::string_view cell(std::size_t column) const {
        const std::size_t position = positions_[column];
        return position < cells_.size() ? cells_[position] : std::string_view();
    }

    /// As the header has it. Empty if the table has no such column.
    std::string_view heading(std::size_t column) const {
        const std::size_t position = positions_[column];
        return position < header_.size() ? header_[position] : std::string_view();
    }

    /// `parser(cell(column))`, with file, line and column added to its InputError.
    template <class Parser>
    auto parse(std::size_t column, Parser&& parser) const {
        try {
            return parser(cell(column));
        } catch (const InputError& error) {
            throw error.within(columns_[column].names.front()).within(lines_.place());
        }
    }

    /// Of ignored columns whose names are nearly those of missing ones, and of padded numbers.
    const std::vector<std::string>& warnings() const { return warnings_; }

private:
    void locate_columns();
    void split(std::string_view line);
    void check_row();
    void check_number(std::size_t column);

    LineReader& lines_;
    std::vector<TableColumn> columns_;
    char separator_ = ',';
    std::vector<std::string> header_;
    std::vector<std::size_t> positions_;  ///< of each column in the header
    std::vector<bool> ignored_;           ///< for each position
    std::vector<std::string> cells_;
    std::vector<std::string> warnings_;
    bool met_padding_ = false;
};

}  // namespace mbusim
