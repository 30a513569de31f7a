#include "beam_rows.hpp"

#include <algorithm>

#include <mbusim/text/table_reader.hpp>
#include <mbusim/text/words.hpp>

namespace mbusim::config {
namespace {

char separator_of(std::string_view line) {
    line = line.substr(0, line.find('#'));
    for (const int least : {2, 1}) {
        for (const char mark : {';', '\t', ',', '|'}) {
            if (std::count(line.begin(), line.end(), mark) < least) continue;
            return mark == '\t' ? ' ' : mark;
        }
    }
    return ' ';
}

/// Whether it was meant as a number: perhaps mistyped, or hexadecimal without its prefix.
bool resembles_number(const std::string& cell) {
    return same_word(std::string_view(cell).substr(0, 2), "0x") ||
           (!cell.empty() && cell.find_first_not_of("0123456789abcdefABCDEF_") == cell.npos);
}

}  // namespace

BeamRows::BeamRows(LineReader& lines) : lines_(lines) {
    if (lines_.preview().empty()) {
        throw InputError(lines_.name(), "the file is empty",
                         "check what wrote it; a test that saw no upset needs only a header");
    }
}

bool BeamRows::next() {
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
    if (!in_data_ && (!has_address_heading() || cells_ != header_ || headings_ > most_headings)) {
        refuse_beam_layout("no row of numbers was found");
    }
    return false;
}

std::uint64_t BeamRows::round() const {
    return columns_.round && has(*columns_.round) ? number(*columns_.round, "round", parse_count)
                                                  : 0;
}

std::uint64_t BeamRows::number(std::size_t column, const char* what, Parser parse) const {
    if (!has(column)) refuse_beam_layout(concat("the row has no ", what));
    try {
        return parse(cells_[column]);
    } catch (const InputError& error) {
        throw error.within(what);
    }
}

void BeamRows::check_bases() {
    for (const std::size_t column : {columns_.address, columns_.read, columns_.written}) {
        if (warning_ || !has(column)) continue;
        if (const auto doubt = doubt_about_base(cells_[column])) {
            warning_ = lines_.place() + ": " + *doubt;
        }
    }
}

/// A first row with a mistake in it must be refused, and not taken for a title.
bool BeamRows::looks_like_data() const {
    const std::size_t compared = std::min<std::size_t>(3, cells_.size());
    const auto numbers = std::count_if(cells_.data(), cells_.data() + compared, resembles_number);
    if (numbers == 0) return false;
    if (same_word(std::string_view(cells_[0]).substr(0, 2), "0x")) return true;
    if (has_address_heading() && header_.size() >= 3 && is_digit(cells_[0][0])) return true;
    if (cells_[0].find_first_of("0123456789") != std::string::npos) return numbers >= 2;
    // "Run 3 2024" is a title, and "A,B,C" a header.
    return numbers >= 2 && compared == 3 && is_digit(cells_[2][0]) &&
           (separator_ != ' ' || numbers == 3 || has_address_heading());
}

bool BeamRows::has_address_heading() const {
    return std::any_of(header_.begin(), header_.end(), names_address);
}

}  // namespace mbusim::config
