#pragma once

#include <filesystem>
#include <functional>
#include <limits>
#include <optional>

#include <mbusim/faults/fault_config.hpp>

#include "given.hpp"

namespace mbusim::config {

/// How one kind of value is written. `read` throws InputError with no place.
template <class Value>
struct Format {
    std::string takes;  ///< for the reference page
    std::function<Value(const Given&)> read;
    std::function<ConfigValue(const Value&)> show;
};

/// The text of a value that is no list or table.
std::string scalar_text(const ConfigValue& value);

std::uint64_t read_count(const Given& given, std::uint64_t least, std::uint64_t most);
std::size_t read_choice(const Given& given, const std::vector<std::string>& words);
bool says_word(const Given& given, std::string_view word);
std::string listed_choices(const std::vector<std::string>& words);

/// A path as the working folder sees it.
std::string path_from(const std::filesystem::path& folder, const std::string& path);

namespace formats {

template <class Integer>
Format<Integer> count(Integer least = 0, Integer most = std::numeric_limits<Integer>::max()) {
    return {
        "count",
        [=](const Given& given) { return static_cast<Integer>(read_count(given, least, most)); },
        [](Integer value) { return ConfigValue{std::uint64_t{value}}; }};
}

/// `words` are in the order of the enumerators.
template <class Enum>
Format<Enum> choice(const std::vector<std::string>& words) {
    return {listed_choices(words),
            [words](const Given& given) { return static_cast<Enum>(read_choice(given, words)); },
            [words](Enum value) { return ConfigValue{words.at(static_cast<std::size_t>(value))}; }};
}

/// A value of `format`, or the word that stands for none.
template <class Value>
Format<std::optional<Value>> or_word(const char* word, const Format<Value>& format) {
    return {format.takes + ", " + listed_choices({word}),
            [=](const Given& given) -> std::optional<Value> {
                if (says_word(given, word)) return std::nullopt;
                try {
                    return format.read(given);
                } catch (const InputError& error) {
                    throw InputError(error.place(), error.cause(),
                                     error.cure() + ", or write " + quote(word));
                }
            },
            [=](const std::optional<Value>& value) {
                return value ? format.show(*value) : ConfigValue{std::string(word)};
            }};
}

Format<bool> flag();
Format<double> number();
Format<double> share();  ///< 0 to 1
Format<std::uint64_t> bytes();
Format<std::uint32_t> access_bytes();
Format<double> seconds();
Format<double> hertz();
Format<double> rate();
Format<std::string> text();
Format<std::string> word();
Format<std::string> word_or_auto();  ///< "auto" is the empty string
Format<std::string> path();          ///< the empty string is no file
Format<std::vector<double>> weights();
Format<std::vector<WeightedShape>> patterns();

}  // namespace formats
}  // namespace mbusim::config
