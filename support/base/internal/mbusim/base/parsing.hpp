#pragma once

#include <charconv>
#include <optional>

#include <mbusim/base/input_error.hpp>

namespace mbusim {

/// Nothing unless all of the text is the number. An integer may be given a base.
template <class Number, class... Base>
std::optional<Number> number_in(std::string_view text, Base... base) {
    Number value{};
    const char* end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data(), end, value, base...);
    return error == std::errc{} && stop == end ? std::optional(value) : std::nullopt;
}

template <class Table>
std::vector<std::string> names_of(const Table& table) {
    std::vector<std::string> names;
    names.reserve(std::size(table));
    for (const auto& row : table) names.emplace_back(row.name);
    return names;
}

/// Finds a word in any letter case. Throws InputError, which calls it an unknown `what`.
inline std::size_t index_of_name(const std::vector<std::string>& names, std::string_view word,
                                 const char* what, const std::string& place = "") {
    for (std::size_t index = 0; index < names.size(); ++index) {
        if (same_word(names[index], word)) return index;
    }
    throw InputError(place, concat("unknown ", what, ' ', quote(word)), suggest(word, names));
}

/// As at_place(), for an error that has no place of its own.
template <class Action>
auto at_place_by_default(const std::string& place, Action action) {
    try {
        return action();
    } catch (const InputError& error) {
        throw error.place().empty() ? error.within(place) : error;
    }
}

}  // namespace mbusim
