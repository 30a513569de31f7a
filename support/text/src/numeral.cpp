#include "numeral.hpp"

#include <charconv>

#include <mbusim/base/input_error.hpp>
#include <mbusim/base/integers.hpp>
#include <mbusim/text/words.hpp>

namespace mbusim {
namespace {

constexpr std::size_t longest_numeral = 400;

/// Removes the leading digits, and the underscores between them.
std::string take_digits(std::string_view& text, bool hexadecimal = false) {
    const auto digit_at = [&](std::size_t index) {
        const char letter = index < text.size() ? lower_case(text[index]) : ' ';
        return is_digit(letter) || (hexadecimal && letter >= 'a' && letter <= 'f');
    };
    std::string digits;
    while (digit_at(0)) {
        digits += text.front();
        text.remove_prefix(digit_at(2) && text[1] == '_' ? 2 : 1);
    }
    return digits;
}

/// Removes a leading sign, and says whether it was a minus.
bool take_sign(std::string_view& text) {
    constexpr std::string_view typeset_minus = "\u2212";
    for (const std::string_view sign : {{"+"}, {"-"}, typeset_minus}) {
        if (starts_with(text, sign)) {
            text.remove_prefix(sign.size());
            return sign != "+";
        }
    }
    return false;
}

/// Text copied from a paper has no-break and thin spaces before its units.
std::string_view without_leading_space(std::string_view text) {
    for (const std::string_view space : {"\u00a0", "\u2009", "\u202f"}) {
        if (starts_with(text, space)) text.remove_prefix(space.size());
    }
    return trim(text);
}

}  // namespace

Numeral::Numeral(std::string_view text, std::string_view example)
    : text_(trim(text)), example_(example) {
    if (text_.size() > longest_numeral) refuse("is too long for a number");
    std::string_view rest = text_;
    negative_ = take_sign(rest);
    if (!scan_prefixed(rest)) scan_decimal(rest);

    unit_ = without_leading_space(rest);
    if (rest.size() > 1 && rest[0] == ',' && is_digit(rest[1])) {
        refuse("has a comma, which could be a decimal comma or separate thousands",
               "write decimals with a point, and thousands with no separator");
    }
    if (!unit_.empty() && (is_digit(unit_[0]) || unit_[0] == '.' || unit_[0] == '\'')) {
        refuse("is not one number", "write it with no separators, as " + quote(example_));
    }

    digits_.erase(0, digits_.find_first_not_of('0'));
    for (; !digits_.empty() && digits_.back() == '0'; ++exponent_) digits_.pop_back();
}

bool Numeral::scan_prefixed(std::string_view& rest) {
    const bool hexadecimal = same_word(rest.substr(0, 2), "0x");
    if (!hexadecimal && !(same_word(rest.substr(0, 2), "0b") && rest.size() > 2)) return false;
    std::string_view after = rest.substr(2);
    const std::string digits = take_digits(after, hexadecimal);
    if (digits.empty() && !hexadecimal) return false;  // zero bytes

    std::uint64_t value = 0;
    const char* end = digits.data() + digits.size();
    const auto [stop, error] = std::from_chars(digits.data(), end, value, hexadecimal ? 16 : 2);
    if (error == std::errc::result_out_of_range) refuse("is too large", "stay within 64 bits");
    if (error != std::errc{} || stop != end) refuse("is not a number");
    digits_ = std::to_string(value);
    rest = after;
    return true;
}

void Numeral::scan_decimal(std::string_view& rest) {
    digits_ = take_digits(rest);
    if (starts_with(rest, ".")) {
        rest.remove_prefix(1);
        const std::string fraction = take_digits(rest);
        may_group_thousands_ =
            fraction.size() == 3 && !digits_.empty() && digits_.size() <= 3 && digits_[0] != '0';
        digits_ += fraction;
        exponent_ = -static_cast<int>(fraction.size());
    }
    if (digits_.empty()) refuse("is not a number");
    scan_exponent(rest);
}

void Numeral::scan_exponent(std::string_view& rest) {
    if (rest.empty() || lower_case(rest[0]) != 'e') return;
    std::string_view after = rest.substr(1);
    const bool down = take_sign(after);
    const std::string digits = take_digits(after);
    if (digits.empty()) return;  // a unit that starts with an e

    constexpr int beyond_any_double = 10000;
    int power = 0;
    for (const char digit : digits) power = std::min(power * 10 + digit - '0', beyond_any_double);
    exponent_ += down ? -power : power;
    has_exponent_ = true;
    may_group_thousands_ = false;
    rest = after;
}

double Numeral::real(int shift) const {
    if (is_zero()) return 0;
    const std::string plain = digits_ + 'e' + std::to_string(exponent_ + shift);
    double value = 0;
    if (std::from_chars(plain.data(), plain.data() + plain.size(), value).ec != std::errc{}) {
        refuse("is out of range");
    }
    return negative_ ? -value : value;
}

std::uint64_t Numeral::whole(int shift) const {
    if (is_zero()) return 0;
    if (negative_) refuse("is negative", "use 0 or more");
    // 25 digits times 2^40 still fit 128 bits.
    constexpr int most_digits = 25;
    const int length = static_cast<int>(digits_.size());
    if (length + exponent_ > most_digits) refuse("is too large", "stay within 64 bits");
    if (length > most_digits || -exponent_ > most_digits) refuse("is not a whole number");

    Uint128 numerator = 0;
    Uint128 denominator = 1;
    for (const char digit : digits_) numerator = numerator * 10 + (digit - '0');
    for (int i = 0; i < std::abs(exponent_); ++i) (exponent_ > 0 ? numerator : denominator) *= 10;
    (shift > 0 ? numerator : denominator) <<= std::abs(shift);
    if (numerator % denominator != 0) refuse("is not a whole number");
    if (numerator / denominator >> 64 != 0) refuse("is too large", "stay within 64 bits");
    return static_cast<std::uint64_t>(numerator / denominator);
}

void Numeral::refuse(const std::string& complaint, std::string cure) const {
    if (cure.empty()) cure = "write a value such as " + quote(example_);
    throw InputError("", quote(text_) + ' ' + complaint, std::move(cure));
}

}  // namespace mbusim
