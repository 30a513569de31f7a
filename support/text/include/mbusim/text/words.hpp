#pragma once

#include <algorithm>
#include <string>
#include <string_view>

#include <mbusim/base/input_error.hpp>  // lower_case() and same_word(), which the models need too

namespace mbusim {

// ASCII alone, whatever the locale; and inline, because trace readers spend their time here.

constexpr bool is_blank(char letter) {
    return letter == ' ' || letter == '\t';
}

constexpr bool is_digit(char letter) {
    return letter >= '0' && letter <= '9';
}

constexpr bool starts_with(std::string_view text, std::string_view prefix) {
    return text.substr(0, prefix.size()) == prefix;
}

constexpr std::string_view trim(std::string_view text) {
    while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
    while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
    return text;
}

/// Whether a line holds only blanks or a # comment.
constexpr bool says_nothing(std::string_view line) {
    for (const char letter : line) {
        if (!is_blank(letter)) return letter == '#';
    }
    return true;
}

/// Removes the first word from `text`; empty at the end, or where a # comment starts.
constexpr std::string_view take_word(std::string_view& text) {
    while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
    std::size_t length = 0;
    while (length < text.size() && !is_blank(text[length]) && text[length] != '#') ++length;
    const std::string_view word(text.data(), length);
    text.remove_prefix(length);
    return word;
}

/// Removes the first line from `text`, and returns it without its newline.
constexpr std::string_view take_line(std::string_view& text) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    return line;
}

}  // namespace mbusim
