#include <mbusim/base/input_error.hpp>

#include "../fields.hpp"
#include "../trace_format.hpp"

namespace mbusim {
namespace {

/// Removes the text up to `mark`, and the mark.
std::string_view take_until(std::string_view& text, char mark) {
    const std::size_t end = text.find(mark);
    if (end == std::string_view::npos) {
        throw InputError("", quote(trim(text)) + " lacks a " + quote({&mark, 1}), "");
    }
    const std::string_view taken = trim(text.substr(0, end));
    text = trim(text.substr(end + 1));
    return taken;
}

/// cycle: [(length)] read|write address [data]
void parse_stl(std::string_view line, TraceRecord& record) {
    record.cycle = decimal_field(take_until(line, ':'), "cycle");
    if (starts_with(line, "(")) {
        line.remove_prefix(1);
        record.size = checked_access_size(decimal_field(take_until(line, ')'), "length"));
    }
    record.action = operation_field(take_word(line),
                                    {{"read", TraceAction::read}, {"write", TraceAction::write}});
    record.address = hex_field(take_word(line), "address");
    if (const std::string_view data = take_word(line); !data.empty()) {
        hex_data_field(data, record.data);
        record.data_may_be_longer = true;
    }
    expect_line_end(line);
}

void parse_rstl(std::string_view line, TraceRecord& record) {
    parse_stl(line, record);
    record.cycle_is_relative = true;
}

/// Whether the cycles of these good lines look like times. Gaps fall about as often as they rise,
/// or repeat; times fall only where traces were joined.
bool cycles_rise(std::string_view lines) {
    constexpr std::size_t least_rises_a_fall = 16;
    std::vector<std::uint64_t> cycles;
    while (!lines.empty()) {
        std::string_view line = take_line(lines);
        if (!says_nothing(line)) cycles.push_back(decimal_field(take_until(line, ':'), "cycle"));
    }
    std::size_t rises = 0;
    std::size_t falls = 0;
    for (std::size_t i = 1; i < cycles.size(); ++i) {
        rises += cycles[i] > cycles[i - 1] ? 1 : 0;
        falls += cycles[i] < cycles[i - 1] ? 1 : 0;
    }
    if (falls != 0) return rises >= least_rises_a_fall * falls;
    // The first request's gap is often 0, whatever the others are.
    return cycles.size() < 2 || cycles.back() == 0 ||
           cycles.back() != cycles[cycles.size() > 2 ? 1 : 0];
}

}  // namespace

TraceFormat stl_format() {
    return line_format("stl", "31: (16) write 0x400140 0x00ff", parse_stl);
}

TraceFormat rstl_format() {
    return yielding_where(line_format("rstl", "2: (16) write 0x400140 0x00ff", parse_rstl),
                          cycles_rise);
}

}  // namespace mbusim
