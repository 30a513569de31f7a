#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace mbusim {

// Each parser takes any letter case, with or without a space before the unit, and "_" between
// digits. It throws InputError with an empty place, which the caller fills with within(). No
// quantity is negative, infinite or NaN, and zero needs no unit. docs/inputs.md has the rules.

/// A whole number, read exactly: "100", "1e6", "2.5e3", "0x10000", "0b101".
std::uint64_t parse_count(std::string_view text);

/// As parse_count(), but with no exponent. For addresses and data, where "1e6" may be hexadecimal
/// without its prefix, and "1.4E+14" is a spreadsheet's rounding.
std::uint64_t parse_integer(std::string_view text);

/// A plain number, of either sign: "0.7", "1e9", "0x10", "70%".
double parse_number(std::string_view text);

/// "65536", "0x10000", "64 KiB", "16 Mbit". As on memory data sheets, kB and MB are binary too.
std::uint64_t parse_bytes(std::string_view text);

/// From "250 ps" to "5 years". A year is 365.25 days.
double parse_seconds(std::string_view text);

double parse_hertz(std::string_view text);

/// "4e-7 /bit/day" or "900 FIT/Mbit" (2^20 bits), as events a bit a second.
double parse_rate(std::string_view text);

// For people: rounded to four digits, in a unit that suits the value.

std::string format_count(std::uint64_t count);  ///< "1,234,567", with every digit
std::string format_bytes(std::uint64_t bytes);
std::string format_seconds(double seconds);
std::string format_hertz(double hertz);
std::string format_rate(double per_bit_second);

// For files: a short text that the parser reads back as the very same value.

std::string format_exact_bytes(std::uint64_t bytes);
std::string format_exact_seconds(double seconds);
std::string format_exact_hertz(double hertz);
std::string format_exact_rate(double per_bit_second);

}  // namespace mbusim
