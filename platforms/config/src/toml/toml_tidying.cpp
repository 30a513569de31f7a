#include "toml_tidying.hpp"

#include <boost/locale/utf.hpp>
#include <iterator>

#include <mbusim/base/input_error.hpp>
#include <mbusim/text/words.hpp>

namespace mbusim::config {
namespace {

/// A byte that is no UTF-8 is taken as Latin-1, in which older editors save "µs" and "é".
std::string as_valid_utf8(std::string_view text) {
    using Utf8 = boost::locale::utf::utf_traits<char>;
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

/// Of the string that starts `text`. One that is left open ends with its line, or with the text.
std::size_t string_length(std::string_view text) {
    const char mark = text[0];
    const bool has_lines = starts_with(text, std::string(3, mark));
    const std::string_view close = text.substr(0, has_lines ? 3 : 1);
    std::size_t at = close.size();
    while (at < text.size() && !starts_with(text.substr(at), close)) {
        if (text[at] == '\n' && !has_lines) return at;
        at += text[at] == '\\' && mark == '"' ? 2 : 1;
    }
    at += close.size();
    // The last two characters of a string with lines may be quotes themselves.
    while (has_lines && at < text.size() && text[at] == mark) ++at;
    return std::min(at, text.size());
}

bool is_word_letter(char letter) {
    const char lower = lower_case(letter);
    return is_digit(letter) || (lower >= 'a' && lower <= 'z') || letter == '_';
}

bool needs_lower_case(std::string_view word) {
    return same_word(word, "true") || same_word(word, "false") || starts_with(word, "0X") ||
           starts_with(word, "0B");
}

}  // namespace

std::string tidied_toml(std::string_view text, const std::string& path) {
    // toml++ recurses once for each part of a dotted key, with no limit.
    constexpr unsigned most_dots = 16;
    constexpr std::string_view no_break_space = "\u00a0";
    const std::string valid = as_valid_utf8(text);
    std::string tidy;
    unsigned dots = 0;
    for (std::string_view rest = valid; !rest.empty();) {
        const char letter = rest[0];
        std::size_t length = 1;
        if (letter == '"' || letter == '\'') {
            length = string_length(rest);
        } else if (letter == '#') {
            length = std::min(rest.find('\n'), rest.size());
        } else if (is_word_letter(letter)) {
            length = std::find_if_not(rest.begin(), rest.end(), is_word_letter) - rest.begin();
        } else if (starts_with(rest, no_break_space)) {
            length = no_break_space.size();
        } else if (letter == ',' || letter == '=' || letter == '\n') {
            dots = 0;
        } else if (letter == '.' && ++dots > most_dots) {
            throw InputError(concat(path, ':', 1 + std::count(tidy.begin(), tidy.end(), '\n')),
                             concat("a key has more than ", most_dots, " parts"),
                             "check that this is a TOML file");
        }
        const std::string_view piece = rest.substr(0, length);
        rest.remove_prefix(length);
        if (needs_lower_case(piece)) {
            tidy += lower_case(piece);
        } else {
            tidy += piece == no_break_space ? " " : piece;
        }
    }
    return tidy;
}

}  // namespace mbusim::config
