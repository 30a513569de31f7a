#include "../fields.hpp"
#include "../trace_format.hpp"

namespace mbusim {
namespace {

std::uint64_t decimal_unless_prefixed(std::string_view word) {
    return has_hex_prefix(word) ? hex_field(word, "address") : decimal_field(word, "address");
}

void parse_ramulator(std::string_view line, TraceRecord& record) {
    record.address = hex_field(take_word(line), "address");
    record.action = TraceAction::read;
    if (const std::string_view word = take_word(line); !word.empty()) {
        record.action =
            operation_field(word, {{"R", TraceAction::read}, {"W", TraceAction::write}});
    }
    expect_line_end(line);
}

void parse_ramulator2(std::string_view line, TraceRecord& record) {
    record.action =
        operation_field(take_word(line), {{"LD", TraceAction::read}, {"ST", TraceAction::write}});
    record.address = decimal_unless_prefixed(take_word(line));
    expect_line_end(line);
}

/// The instructions that use no memory, a read, and perhaps the write-back that it caused. A trace
/// that no cache has filtered has R or W in the write-back's place.
void parse_ramulator_cpu(std::string_view line, TraceRecord& record) {
    record.instructions = decimal_field(take_word(line), "count of idle cycles");
    record.action = TraceAction::read;
    record.address = decimal_unless_prefixed(take_word(line));
    const std::string_view word = take_word(line);
    if (same_word(word, "W")) {
        record.action = TraceAction::write;
    } else if (!word.empty() && !same_word(word, "R")) {
        record.then_write = decimal_unless_prefixed(word);
    }
    expect_line_end(line);
}

/// Whether an address starts with 0x or is padded with zeros, as decimal ones are not.
bool has_hexadecimal_look(std::string_view lines) {
    while (!lines.empty()) {
        std::string_view line = take_line(lines);
        take_word(line);
        const std::string_view address = take_word(line);
        if (address.size() > 1 && address[0] == '0' && says_nothing(line)) return true;
    }
    return false;
}

}  // namespace

TraceFormat ramulator_format() {
    return line_format("ramulator", "0x12345680 R", parse_ramulator);
}

TraceFormat ramulator2_format() {
    return line_format("ramulator2", "LD 0x100000", parse_ramulator2);
}

TraceFormat ramulator_cpu_format() {
    return yielding_where(line_format("ramulator-cpu", "3 20734016 20846400", parse_ramulator_cpu),
                          has_hexadecimal_look);
}

}  // namespace mbusim
