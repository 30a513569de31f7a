#include <algorithm>
#include <boost/locale/utf.hpp>
#include <iterator>

#include <mbusim/base/input_error.hpp>
#include <mbusim/text/unpacked_file.hpp>
#include <mbusim/text/words.hpp>

#include "document.hpp"

namespace mbusim::config {
namespace {

using Utf8 = boost::locale::utf::utf_traits<char>;

bool holds(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
}

bool holds_one_of(std::string_view text, std::string_view letters) {
    return text.find_first_of(letters) != std::string_view::npos;
}

bool holds_only(std::string_view text, std::string_view letters) {
    return text.find_first_not_of(letters) == std::string_view::npos;
}

/// A byte that is no UTF-8 is taken as Latin-1, in which older editors save "µs" and "é".
std::string as_valid_utf8(std::string_view text) {
    std::string valid;
    for (auto next = text.begin(); next != text.end();) {
        auto after = next;
        const auto point = Utf8::decode(after, text.end());
        const bool is_valid = point <= 0x10ffff;
        Utf8::encode(is_valid ? point : static_cast<unsigned char>(*next),
                     std::back_inserter(valid));
        next = is_valid ? after : next + 1;
    }
    return valid;
}

/// No key on the line has more. A long list may have many dots, in its numbers and its pictures.
std::ptrdiff_t most_dots_of_a_key(std::string_view line) {
    // After the end of a multi-line string, quotes would be taken the wrong way round.
    if (line.find(R"(""")") != line.npos || line.find("'''") != line.npos ||
        line.find('\\') != line.npos) {
        return std::count(line.begin(), line.end(), '.');
    }
    std::ptrdiff_t most = 0;
    std::ptrdiff_t dots = 0;
    char open_quote = 0;
    for (const char next : line) {
        if (open_quote != 0) {
            if (next == open_quote) open_quote = 0;
        } else if (next == '"' || next == '\'') {
            open_quote = next;
        } else if (next == ',' || next == '=') {
            dots = 0;
        } else if (next == '.') {
            most = std::max(most, ++dots);
        }
    }
    return most;
}

/// toml++ recurses once for each part of a dotted key, with no limit.
void refuse_endless_keys(std::string_view text, const std::string& path) {
    constexpr int most_parts = 1000;
    for (unsigned number = 1; !text.empty(); ++number) {
        const std::string_view line = trim(take_line(text));
        const auto keys = starts_with(line, "[") ? line : line.substr(0, line.rfind('=') + 1);
        if (!says_nothing(line) && most_dots_of_a_key(keys) >= most_parts) {
            throw InputError(concat(path, ':', number),
                             concat("a key has more than ", most_parts, " parts"),
                             "check that this is a TOML file");
        }
    }
}

/// Where toml++ stopped, and why.
struct SyntaxFault {
    SyntaxFault(std::string_view text, const toml::parse_error& error)
        : complaint(error.description()), line_number(error.source().begin.line) {
        std::string_view rest = text;
        for (unsigned number = 1; number < line_number; ++number) take_line(rest);
        above = text.substr(0, text.size() - rest.size());
        line = take_line(rest);
        auto letter = line.begin();
        for (unsigned n = 1; n < error.source().begin.column; ++n) Utf8::decode(letter, line.end());
        column = letter - line.begin();
    }

    /// `part` is toml++'s name for what it was reading.
    bool is_in(std::string_view part) const { return holds(complaint, concat("parsing ", part)); }
    bool is_in_string() const {
        return is_in("string") || is_in("literal string") || is_in("unicode");
    }

    /// The stretch of the line around the fault that has none of `ends`.
    std::string_view stretch(std::string_view ends) const {
        const std::size_t start = line.substr(0, column).find_last_of(ends) + 1;
        return line.substr(start, line.find_first_of(ends, column) - start);
    }

    /// The key that was last given a value.
    std::string_view key() const {
        const std::string_view so_far(above.data(), above.size() + column);
        const std::string_view before = so_far.substr(0, so_far.rfind('=') + 1);
        const std::string_view written = before.substr(before.rfind('\n') + 1);
        return trim(written.substr(0, written.find('=')));
    }

    std::string_view complaint;
    unsigned line_number;
    std::string_view above;
    std::string_view line;
    std::size_t column = 0;  ///< in bytes, from 0
};

/// Puts right a slip whose meaning is plain; false if there is none at the fault.
bool mend(std::string& text, const SyntaxFault& fault) {
    constexpr std::string_view no_break_space = "\u00a0";
    if (fault.is_in_string()) return false;
    if (starts_with(fault.line.substr(fault.column), no_break_space)) {
        text.replace(fault.above.size() + fault.column, no_break_space.size(), " ");
        return true;
    }
    const std::string_view word = fault.stretch(" \t=,[]{}#\u00a0");
    const std::string lower = lower_case(word);
    const bool is_known =
        lower == "true" || lower == "false" || starts_with(word, "0X") || starts_with(word, "0B");
    if (!is_known || lower == word) return false;
    text.replace(word.data() - text.data(), word.size(), lower);
    return true;
}

/// Plain, as CSV, or as MATLAB and NumPy print it.
bool is_matrix_row(std::string_view line) {
    const auto is_bit = [](char letter) { return letter == '0' || letter == '1'; };
    line = line.substr(0, line.find('#'));
    return holds_only(line, "01 \t,;.|[]") && std::count_if(line.begin(), line.end(), is_bit) >= 3;
}

std::string cure_for_number(std::string_view number) {
    const std::size_t start = number.find_first_not_of("+-");
    const std::size_t point = number.find('.');
    if (point != std::string_view::npos && point == number.rfind('.')) {
        std::string full(number);
        if (!is_digit(full[point + 1])) full.insert(point + 1, "0");
        if (point == start) full.insert(point, "0");
        if (full != number) return "write a digit on each side of the point, as " + full;
    }
    if (number[start] == '0' && holds_only(number.substr(start + 1, 1), "0123456789")) {
        return "drop the leading zeros, or put 0x before a hexadecimal number";
    }
    return holds_only(number, "0123456789") ? "put so large a number in quotes"
                                            : "write one number, as 1000000, 0.5 or 4e-7";
}

std::string cure_for_value(const SyntaxFault& fault) {
    constexpr std::string_view digits = "0123456789";
    constexpr std::string_view of_numbers = "0123456789+-._eE";
    const std::string_view value = trim(fault.stretch("=,[]{}#"));
    const std::string_view rest = trim(fault.line.substr(fault.column));
    const bool at_semicolon = starts_with(rest, ";");  // toml++ takes it for part of a number
    const bool is_list = fault.is_in("array") || (at_semicolon && holds(rest, "]"));
    const bool has_ended = !is_list && (at_semicolon || holds(fault.complaint, "a comment or"));
    const bool starts_entry = trim(fault.line) == concat('[', value, ']') ||
                              (holds(rest, "=") && starts_with(trim(fault.line), value));
    if (has_ended) {
        if (holds_only(rest, ",;]}")) return "remove the " + quote(rest) + " after the value";
        if (at_semicolon || starts_with(rest, "//")) return "start a comment with #";
        if (holds(rest.substr(0, rest.find('#')), "=")) return "give each key a line of its own";
        if (rest[0] == ',') return "write numbers with a decimal point, and lists in [brackets]";
    } else if (starts_entry && !value.empty() && !is_digit(value[0]) && value[0] != '.') {
        return "close the list above with ]";
    }
    if (is_list && (holds_only(value, "0123456789+-._eE \t;") || holds_one_of(value, "\"'") ||
                    trim(fault.line) == rest)) {
        return "put one comma between the items of a list, and close it with ]";
    }
    if (value.empty()) return "write one = and then the value, on the key's line";
    if (starts_with(value, "(")) return "write a list in [brackets]";
    if (holds_one_of(value, "\"'")) return "put the whole value inside one pair of quotes";
    if (holds_one_of(value, digits)) {
        if (holds_only(value, of_numbers)) return cure_for_number(value);
        if (holds_only(value, "0123456789. \t")) {
            return "write a number with no spaces, and a list as [1, 2]";
        }
    }
    if (holds(value, "\\")) return "write a path with / or in single quotes";
    return "put words and quantities in quotes, as " + quote(value);
}

std::string cure_for_syntax(const SyntaxFault& fault) {
    const auto says = [&](std::string_view words) { return holds(fault.complaint, words); };
    const std::string_view rest = fault.line.substr(fault.column);
    if (says("cannot redefine") || says("cannot insert")) {
        return "write each key once, and each [table] once";
    }
    if (says("nested value depth")) return "check that this is a TOML file";
    for (const std::string_view curly : {"“", "”", "„", "‘", "’"}) {
        if (holds(rest.substr(0, rest.find('#')), curly)) return "use straight quotes";
    }
    if (says("control character") && !rest.empty()) return "remove that character";
    if (fault.is_in_string()) {
        if (says("escape sequence") || fault.is_in("unicode") || holds(fault.line, "\\\"")) {
            return "write a path with / or in single quotes";
        }
        return "close the quote";
    }
    if (fault.is_in("inline table")) {
        return "write { key = value, key = value } on one line, with quotes around words and "
               "quantities, and no comma after the last value";
    }
    const bool is_in_key = fault.is_in("key:") || says("expected '='");
    if (fault.is_in("table header") || (is_in_key && starts_with(trim(fault.line), "["))) {
        return "write a table's name in brackets, alone on its line, as [memory]";
    }
    if (is_in_key || fault.is_in("root table")) {
        return "write each line as key = value, with no spaces in the key, or as a [table] or a "
               "# comment";
    }
    return cure_for_value(fault);
}

InputError error_of(const SyntaxFault& fault, std::string_view text, const std::string& path) {
    const std::string place = concat(path, ':', fault.line_number);
    const std::string rows_cure = R"(as h = ["1101100", "1011010", "0111001"])";
    if (auto binary = binary_data_in(text.substr(fault.above.size()), path, fault.line_number)) {
        return *binary;
    }
    if (same_word(fault.key(), "h") && !holds_one_of(fault.line, "\"'") &&
        is_matrix_row(fault.line.substr(fault.line.find('=') + 1))) {
        return {place, "the rows of the matrix are not in quotes", "write them " + rows_cure};
    }
    if (!holds(fault.above, "=") && is_matrix_row(fault.line)) {
        return {place, "this is a bare matrix of 0s and 1s, not a TOML file",
                "give it where a code's name goes, as in --set ecc.code=" + path};
    }
    return {place, concat("this is not valid TOML (", fault.complaint, ')'),
            cure_for_syntax(fault)};
}

}  // namespace

toml::table parse_toml(const std::string& text, const std::string& path) {
    refuse_endless_keys(text, path);
    for (std::string mended = as_valid_utf8(text);;) {
        try {
            return toml::parse(mended, path);
        } catch (const toml::parse_error& error) {
            const SyntaxFault fault(mended, error);
            if (!mend(mended, fault)) throw error_of(fault, mended, path);
        }
    }
}

}  // namespace mbusim::config
