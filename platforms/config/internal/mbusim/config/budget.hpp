#pragma once

#include <string>
#include <string_view>

#include <mbusim/base/input_error.hpp>
#include <mbusim/base/parsing.hpp>
#include <mbusim/faults/fault_config.hpp>
#include <mbusim/text/quantity.hpp>
#include <mbusim/text/words.hpp>

namespace mbusim {

/// "1e-4", "0.01%" or "2 FIT". Throws InputError, with no place.
inline Budget parse_budget(std::string_view text) {
    constexpr const char* cure =
        "give a probability of failure over the mission, such as 1e-6, or a rate, such as \"2 "
        "FIT\"";
    constexpr std::string_view unit = "fit";
    text = trim(text);
    Budget budget;
    budget.in_fit =
        text.size() > unit.size() && same_word(text.substr(text.size() - unit.size()), unit);
    const std::string_view number =
        trim(text.substr(0, text.size() - (budget.in_fit ? unit.size() : 0)));
    try {
        budget.value = parse_number(number);
    } catch (const InputError& error) {
        throw InputError("", error.cause(), cure);
    }
    if (budget.value <= 0 || (budget.in_fit ? number.back() == '%' : budget.value >= 1)) {
        throw InputError("", quote(text) + " is out of range", cure);
    }
    return budget;
}

}  // namespace mbusim
