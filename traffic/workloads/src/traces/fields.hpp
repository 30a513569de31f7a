#pragma once

#include <initializer_list>
#include <string_view>

#include <mbusim/text/words.hpp>

#include "trace_format.hpp"

namespace mbusim {

// The fields of a trace's line. Each throws InputError with no place and, where the format's
// example line is the best cure, with none of that either. `what` names the field.

/// Hexadecimal, with or without 0x.
std::uint64_t hex_field(std::string_view word, const char* what);
std::uint64_t decimal_field(std::string_view word, const char* what);

std::uint32_t checked_access_size(std::uint64_t bytes);

/// A hexadecimal number of any length, lowest byte first, with no zero bytes on top but for 0.
void hex_data_field(std::string_view word, std::vector<std::uint8_t>& data);

struct OperationName {
    std::string_view name;
    TraceAction action;
};
/// One of the names, or a plain R or W.
TraceAction operation_field(std::string_view word, std::initializer_list<OperationName> names);

/// Refuses anything but blanks and a comment.
void expect_line_end(std::string_view rest);

inline bool has_hex_prefix(std::string_view word) {
    return word.size() >= 2 && word[0] == '0' && lower_case(word[1]) == 'x';
}

}  // namespace mbusim
