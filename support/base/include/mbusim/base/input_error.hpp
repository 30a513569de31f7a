#pragma once

#include <algorithm>
#include <locale>
#include <sstream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace mbusim {

/// Input that mbusim refuses. what() reads "place: cause; cure".
///
/// A library that is given a plain struct names the setting as the place ("memory.size"). The
/// caller, which knows the file and line, adds them with within().
class InputError : public std::invalid_argument {
public:
    InputError(std::string place, std::string cause, std::string cure);

    const std::string& place() const { return place_; }
    const std::string& cause() const { return cause_; }
    const std::string& cure() const { return cure_; }

    /// The same error, with `outer` put before its place.
    InputError within(const std::string& outer) const;

private:
    std::string place_;
    std::string cause_;
    std::string cure_;
};

/// What `action` returns. If it refuses its input, `place` is put before the error's own.
template <class Action>
auto at_place(const std::string& place, Action action) {
    try {
        return action();
    } catch (const InputError& error) {
        throw error.within(place);
    }
}

/// Joins values into a message. The models use this, so that they need no formatting library.
template <class... Parts>
std::string concat(const Parts&... parts) {
    std::ostringstream text;
    text.imbue(std::locale::classic());  // a platform's own locale would make 1000 "1.000"
    (text << ... << parts);
    return text.str();
}

/// A user's text in quotes, safe to print: cut short if long, with control characters escaped.
std::string quote(std::string_view text);

/// Users type names in either case. ASCII alone, whatever the locale.
constexpr char lower_case(char letter) {
    return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
}

inline std::string lower_case(std::string_view text) {
    std::string lower(text);
    for (char& letter : lower) letter = lower_case(letter);
    return lower;
}

/// Whether two words are the same but for letter case.
inline bool same_word(std::string_view left, std::string_view right) {
    return std::equal(left.begin(), left.end(), right.begin(), right.end(),
                      [](char one, char other) { return lower_case(one) == lower_case(other); });
}

/// The cure for an unknown name: `did you mean "x"?` if a known one is close, else `otherwise`,
/// or the list of known names if that is empty.
std::string suggest(std::string_view unknown, const std::vector<std::string>& known,
                    const std::string& otherwise = "");

}  // namespace mbusim
