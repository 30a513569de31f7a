#include <algorithm>
#include <array>

#include <mbusim/base/input_error.hpp>

#include "fields.hpp"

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

/// DRAMSys: cycle: [(length)] read|write address [data]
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

double rstl_oddness(std::string_view lines) {
    return cycles_rise(lines) ? even_odds : 0;
}

/// With the words of DRAMSim2, which issues both halves of a locked access as reads.
void parse_dramsim3(std::string_view line, TraceRecord& record) {
    record.address = hex_field(take_word(line), "address");
    record.action = operation_field(take_word(line), {{"READ", TraceAction::read},
                                                      {"WRITE", TraceAction::write},
                                                      {"P_MEM_RD", TraceAction::read},
                                                      {"P_LOCK_RD", TraceAction::read},
                                                      {"P_LOCK_WR", TraceAction::read},
                                                      {"P_FETCH", TraceAction::read},
                                                      {"IFETCH", TraceAction::read},
                                                      {"P_MEM_WR", TraceAction::write},
                                                      {"BOFF", TraceAction::write}});
    record.cycle = decimal_field(take_word(line), "cycle");
    expect_line_end(line);
}

std::uint64_t decimal_unless_prefixed(std::string_view word) {
    return has_hex_prefix(word) ? hex_field(word, "address") : decimal_field(word, "address");
}

void parse_ramulator(std::string_view line, TraceRecord& record) {
    record.address = hex_field(take_word(line), "address");
    const std::string_view word = take_word(line);
    record.action = word.empty() ? TraceAction::read : operation_field(word, {});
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

/// Its addresses are mostly decimal, and so neither start with 0x nor are padded with zeros.
double ramulator_cpu_oddness(std::string_view lines) {
    while (!lines.empty()) {
        std::string_view line = take_line(lines);
        take_word(line);
        const std::string_view address = take_word(line);
        if (address.size() > 1 && address[0] == '0') return even_odds;
    }
    return 0;
}

/// Dinero's label and address. The rest of the line is a comment.
void parse_din(std::string_view line, TraceRecord& record) {
    // Label 3 is a read that starts no prefetch. 4 and 5 flush a cache, and move no data here.
    constexpr std::array by_label{TraceAction::read, TraceAction::write, TraceAction::fetch,
                                  TraceAction::read, TraceAction::none,  TraceAction::none};
    const std::string_view label = take_word(line);
    if (label.size() != 1 || label[0] < '0' || label[0] > '5') {
        throw InputError("", "unknown operation " + quote(label), "use a label from 0 to 5");
    }
    record.action = by_label.at(label[0] - '0');
    record.address =
        hex_field(take_word(line), "address") / dinero_access_bytes * dinero_access_bytes;
}

/// The share of lines that din would skip, or that a program seldom gives: the labels above 2,
/// fetches that do not follow on from the last, and lines that end as a Ramulator one does.
double din_oddness(std::string_view lines) {
    constexpr std::uint64_t longest_instruction = 16;
    double all = 0;
    double odd = 0;
    bool drops_a_field = false;
    std::optional<std::uint64_t> last_fetch;
    while (!lines.empty()) {
        std::string_view line = take_line(lines);
        if (says_nothing(line)) continue;
        const char label = take_word(line).front();
        const std::uint64_t address = hex_field(take_word(line), "address");
        const std::string_view third = take_word(line);
        const bool has_number = !third.empty() && is_digit(third.front());
        const bool has_access =
            (has_number && third.size() > 2) || same_word(third, "R") || same_word(third, "W");
        const bool jumps =
            label == '2' && address - last_fetch.value_or(address) > longest_instruction;
        if (label == '2') last_fetch = address;
        drops_a_field |= has_number || has_access;
        all += 1;
        odd += label > '2' || jumps || has_access ? 1 : 0;
    }
    return std::max(odd / all, drops_a_field ? even_odds : 0);
}

}  // namespace

const std::vector<TraceFormat>& trace_format_table() {
    constexpr TraceUnit burst = TraceUnit::burst;
    static const std::vector<TraceFormat> table{
        csv_format(),
        lackey_format(),
        {"stl", "31: (16) write 0x400140 0x00ff", parse_stl, burst},
        {"rstl", "2: (16) write 0x400140 0x00ff", parse_rstl, burst, rstl_oddness},
        {"dramsim3", "0x2000D5C0 READ 30", parse_dramsim3, burst},
        {"ramulator", "0x12345680 R", parse_ramulator, burst},
        {"ramulator2", "LD 0x100000", parse_ramulator2, burst},
        {"ramulator-cpu", "3 20734016 20846400", parse_ramulator_cpu, burst, ramulator_cpu_oddness},
        {"din", "0 ff2f80", parse_din, TraceUnit::dinero_word, din_oddness},
    };
    return table;
}

std::vector<std::string> trace_formats() {
    std::vector<std::string> names;
    for (const TraceFormat& format : trace_format_table()) names.emplace_back(format.name);
    return names;
}

const TraceFormat& trace_format_named(const std::string& name) {
    for (const TraceFormat& format : trace_format_table()) {
        if (same_word(format.name, name)) return format;
    }
    throw InputError("workload.format", "unknown trace format " + quote(name),
                     suggest(name, trace_formats()));
}

}  // namespace mbusim
