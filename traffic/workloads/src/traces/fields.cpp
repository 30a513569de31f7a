// The fields that the lines of the trace formats are made of.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>

#include <mbusim/base/parsing.hpp>
#include <mbusim/text/quantity.hpp>

#include "trace.hpp"

namespace mbusim {
namespace {

[[noreturn]] void refuse_field(std::string_view word, const char* what, const char* complaint) {
    if (word.empty()) throw InputError("", fmt::format("the {} is missing", what), "");
    throw InputError("", fmt::format("the {} {} {}", what, quote(word), complaint), "");
}

template <int Base>
std::uint64_t number_field(std::string_view word, std::string_view digits, const char* what) {
    std::uint64_t value = 0;
    const char* end = digits.data() + digits.size();
    const auto [stop, error] = std::from_chars(digits.data(), end, value, Base);
    if (error == std::errc{} && stop == end) return value;
    if (error == std::errc::result_out_of_range) refuse_field(word, what, "has more than 64 bits");
    refuse_field(word, what, Base == 16 ? "is not hexadecimal" : "is not a whole decimal number");
}

std::string_view hex_digits(std::string_view word) {
    return word.substr(has_hex_prefix(word) ? 2 : 0);
}

}  // namespace

bool has_hex_prefix(std::string_view word) {
    return word.size() >= 2 && word[0] == '0' && lower_case(word[1]) == 'x';
}

std::uint64_t hex_field(std::string_view word, const char* what) {
    return number_field<16>(word, hex_digits(word), what);
}

std::uint64_t decimal_field(std::string_view word, const char* what) {
    return number_field<10>(word, word, what);
}

std::uint32_t checked_access_size(std::uint64_t bytes) {
    if (bytes == 0 || bytes > largest_access_bytes) {
        throw InputError("", concat("an access cannot have ", bytes, " bytes"),
                         "use 1 B to " + format_bytes(largest_access_bytes));
    }
    return static_cast<std::uint32_t>(bytes);
}

void expect_line_end(std::string_view rest) {
    if (!says_nothing(rest)) throw InputError("", quote(trim(rest)) + " is left over", "");
}

void hex_data_field(std::string_view word, std::vector<std::uint8_t>& data) {
    std::string_view digits = hex_digits(word);
    data.clear();
    do {
        const std::size_t cut = digits.size() - std::min<std::size_t>(2, digits.size());
        data.push_back(
            static_cast<std::uint8_t>(number_field<16>(word, digits.substr(cut), "data")));
        digits = digits.substr(0, cut);
    } while (!digits.empty());
    while (data.size() > 1 && data.back() == 0) data.pop_back();
}

void sized_data_field(std::string_view word, TraceRecord& record) {
    hex_data_field(word, record.data);
    const std::size_t digits = hex_digits(word).size();
    if (digits % 2 != 0) refuse_field(word, "data", "is no whole number of bytes");
    record.size = checked_access_size(digits / 2);
    record.data.resize(record.size);
}

TraceAction operation_field(std::string_view word, std::initializer_list<OperationName> names) {
    for (const OperationName& known : names) {
        if (same_word(word, known.name)) return known.action;
    }
    if (same_word(word, "R")) return TraceAction::read;
    if (same_word(word, "W")) return TraceAction::write;
    if (word.empty()) refuse_field(word, "operation", "");
    std::vector<std::string_view> list;
    for (const OperationName& known : names) list.push_back(known.name);
    list.insert(list.end(), {"R", "W"});
    throw InputError("", "unknown operation " + quote(word),
                     fmt::format("use one of {}", fmt::join(list, ", ")));
}

std::string_view take_until(std::string_view& text, char mark) {
    const std::size_t end = text.find(mark);
    if (end == std::string_view::npos) {
        throw InputError("", quote(trim(text)) + " lacks a " + quote({&mark, 1}), "");
    }
    const std::string_view taken = trim(text.substr(0, end));
    text = trim(text.substr(end + 1));
    return taken;
}

}  // namespace mbusim
