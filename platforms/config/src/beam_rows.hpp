#pragma once

#include <fmt/format.h>

#include <algorithm>

#include <mbusim/base/integers.hpp>
#include <mbusim/text/quantity.hpp>
#include <mbusim/text/table_reader.hpp>
#include <mbusim/text/words.hpp>

namespace mbusim::config {

/// Where the rows of a radiation test log hold what.
struct BeamColumns {
    std::size_t address = 0;
    std::size_t read = 1;
    std::size_t written = 2;
    std::optional<std::size_t> round = 3;
};

using Cells = std::vector<std::string>;

inline bool mentions(const std::string& heading, std::initializer_list<const char*> words) {
    const std::string lower = lower_case(heading);
    return std::any_of(words.begin(), words.end(),
                       [&](const char* word) { return lower.find(word) != std::string::npos; });
}

inline bool names_address(const std::string& heading) {
    return mentions(heading, {"addr"});
}

[[noreturn]] inline void refuse_beam_layout(const std::string& cause) {
    throw InputError("", cause,
                     "a row is word address, value read, value written and perhaps the round, as "
                     "0x1f40,0x02,0x00,1");
}

/// The positions of the headings whose meaning is known.
struct KnownHeadings {
    explicit KnownHeadings(const Cells& header) {
        for (std::size_t at = 0; at < header.size(); ++at) {
            if (names_address(header[at])) {
                addresses.push_back(at);
            } else if (mentions(header[at], {"cycle", "round"})) {
                rounds.push_back(at);
            } else if (mentions(header[at], {"content", "pattern", "stored", "value"})) {
                values.push_back(at);
            }
        }
    }

    std::size_t count() const { return addresses.size() + values.size() + rounds.size(); }
    bool are_complete() const {
        return addresses.size() == 1 && values.size() == 2 && rounds.size() <= 1;
    }

    std::vector<std::size_t> addresses;
    std::vector<std::size_t> values;  ///< only their difference counts, so their order does not
    std::vector<std::size_t> rounds;
};

inline BeamColumns columns_by_name(const KnownHeadings& known, const Cells& first_row) {
    BeamColumns columns{known.addresses[0], known.values[0], known.values[1], std::nullopt};
    // A fourth column of numbers is the round under any name, and one of words is a remark.
    const bool fourth_is_free = columns.address < 3 && columns.written < 3;
    const bool fourth_is_remark =
        first_row.size() > 3 && !first_row[3].empty() && !is_digit(first_row[3][0]);
    if (!known.rounds.empty()) {
        columns.round = known.rounds[0];
    } else if (fourth_is_free && !fourth_is_remark) {
        columns.round = 3;
    }
    return columns;
}

/// By position, unless the header plainly names the columns in other places. `spaced`: blanks
/// separate the cells, so they may have split a name too. Throws InputError, with no place, where
/// the header shows that position would misread but does not show what is right.
inline BeamColumns locate_beam_columns(const Cells& header, const Cells& first_row, bool spaced) {
    const KnownHeadings known(header);
    const bool fits_rows = header.size() >= first_row.size() && header.size() >= 3;
    if (fits_rows && known.addresses.empty() && known.count() == header.size()) {
        refuse_beam_layout("the header above names no address");
    }
    // A name too few, or one that blanks have split, leaves no name surely above its column.
    if (!fits_rows || known.addresses.empty() || (spaced && known.count() != header.size())) {
        return {};
    }
    if (known.are_complete()) return columns_by_name(known, first_row);

    const bool is_title = header.size() > first_row.size() + 1;
    const bool has_early_round = !known.rounds.empty() && known.rounds[0] < 3;
    if (!is_title && (known.addresses[0] != 0 || has_early_round)) {
        refuse_beam_layout("the header above puts the columns in another order");
    }
    return {};
}

inline char separator_of(std::string_view line) {
    line = trim(line.substr(0, line.find('#')));
    for (const int least : {2, 1}) {
        for (const char mark : {';', '\t', ',', '|'}) {
            if (std::count(line.begin(), line.end(), mark) < least) continue;
            return mark == '\t' ? ' ' : mark;
        }
    }
    return ' ';
}

/// Whether it was meant as a number: perhaps mistyped, or hexadecimal without its prefix.
inline bool resembles_number(const std::string& cell) {
    return same_word(std::string_view(cell).substr(0, 2), "0x") ||
           (!cell.empty() && cell.find_first_not_of("0123456789abcdefABCDEF_") == cell.npos);
}

/// The rows of a radiation test log. Titles and a header, which it need not have, are passed over.
/// An InputError with no file in its place is about the last line.
class BeamRows {
public:
    /// `lines` must outlive the rows.
    explicit BeamRows(LineReader& lines) : lines_(lines) {
        if (lines_.preview().empty()) {
            throw InputError(lines_.name(), "the file is empty",
                             "check what wrote it; a test that saw no upset needs only a header");
        }
        binary_start_ = lines_.binary_data();
    }

    /// Moves to the next row; false at the end.
    bool next() {
        constexpr unsigned most_headings = 200;
        for (std::string_view line; headings_ <= most_headings && lines_.next(line);) {
            if (is_no_row(line)) continue;
            if (!in_data_) separator_ = separator_of(line);
            const bool is_whole = split_row(line, separator_, cells_);
            if (is_whole && cells_.empty()) continue;
            if (!in_data_ && !looks_like_data()) {
                ++headings_;
                // A row of units or dashes may follow the names.
                if (!has_address_heading() ||
                    std::any_of(cells_.begin(), cells_.end(), names_address)) {
                    header_ = cells_;
                }
            } else if (!is_whole) {
                throw InputError("", "a quote is never closed", "close it, or remove it");
            } else if (cells_ != header_) {  // joining logs repeats it
                if (!in_data_) columns_ = locate_beam_columns(header_, cells_, separator_ == ' ');
                in_data_ = true;
                check_bases();
                return true;
            }
        }
        // Only a header with nothing below it is a log of no upsets.
        if (!in_data_ &&
            (!has_address_heading() || cells_ != header_ || headings_ > most_headings)) {
            if (binary_start_) throw InputError(*binary_start_);
            refuse_beam_layout("no row of numbers was found");
        }
        return false;
    }

    std::uint64_t word_address() const { return number(columns_.address, "word address"); }
    /// `setting` is what gives the width.
    std::uint64_t wrong_bits(unsigned word_bits, const char* setting) const {
        const std::uint64_t read = number(columns_.read, "value read");
        const std::uint64_t written = number(columns_.written, "value written");
        if ((read | written) > low_mask(word_bits)) {
            throw InputError("",
                             fmt::format("{:#x} does not fit a word of {} bits",
                                         std::max(read, written), word_bits),
                             concat("set ", setting, " to the tested part's width"));
        }
        return read ^ written;
    }
    /// 0 if the row has none.
    std::uint64_t round() const {
        return columns_.round && has(*columns_.round)
                   ? number(*columns_.round, "round", parse_count)
                   : 0;
    }

    /// An error that arose on the last row, with its file and line.
    InputError located(const InputError& error) const {
        const bool has_place = starts_with(error.place(), lines_.name() + ':');
        return lines_.binary_data().value_or(has_place ? error : error.within(lines_.place()));
    }

    /// About the first number so far whose base is in doubt.
    const std::optional<std::string>& warning() const { return warning_; }

private:
    using Parser = std::uint64_t (*)(std::string_view);

    bool has(std::size_t column) const { return column < cells_.size() && !cells_[column].empty(); }

    std::uint64_t number(std::size_t column, const char* what, Parser parse = parse_integer) const {
        if (!has(column)) refuse_beam_layout(concat("the row has no ", what));
        return at_place(what, [&] { return parse(cells_[column]); });
    }

    void check_bases() {
        for (const std::size_t column : {columns_.address, columns_.read, columns_.written}) {
            if (warning_ || !has(column)) continue;
            if (const auto doubt = doubt_about_base(cells_[column])) {
                warning_ = lines_.place() + ": " + *doubt;
            }
        }
    }

    /// A first row with a mistake in it must be refused, and not taken for a title.
    bool looks_like_data() const {
        const std::size_t compared = std::min<std::size_t>(3, cells_.size());
        const auto numbers =
            std::count_if(cells_.data(), cells_.data() + compared, resembles_number);
        if (numbers == 0) return false;
        if (same_word(std::string_view(cells_[0]).substr(0, 2), "0x")) return true;
        if (has_address_heading() && header_.size() >= 3 && is_digit(cells_[0][0])) return true;
        if (cells_[0].find_first_of("0123456789") != std::string::npos) return numbers >= 2;
        // "Run 3 2024" is a title, and "A,B,C" a header.
        return numbers >= 2 && compared == 3 && is_digit(cells_[2][0]) &&
               (separator_ != ' ' || numbers == 3 || has_address_heading());
    }

    bool has_address_heading() const {
        return std::any_of(header_.begin(), header_.end(), names_address);
    }

    LineReader& lines_;
    char separator_ = ',';
    BeamColumns columns_;
    std::vector<std::string> cells_;
    std::vector<std::string> header_;
    std::optional<std::string> warning_;
    std::optional<InputError> binary_start_;
    unsigned headings_ = 0;
    bool in_data_ = false;
};

}  // namespace mbusim::config
