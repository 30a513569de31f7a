#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <charconv>

#include <mbusim/base/parsing.hpp>
#include <mbusim/text/quantity.hpp>
#include <mbusim/text/table_reader.hpp>

#include "trace.hpp"

namespace mbusim {
namespace {

bool has_hex_prefix(std::string_view word) {
    return word.size() >= 2 && word[0] == '0' && lower_case(word[1]) == 'x';
}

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

/// A hexadecimal number of any length, lowest byte first, with no zero bytes on top but for 0.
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

struct OperationName {
    std::string_view name;
    TraceAction action;
};

/// One of the names, or a plain R or W.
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

class CsvTraceReader final : public TraceReader {
public:
    static std::vector<TableColumn> columns() {
        return {{{"cycle", "cycles"}, false, false, {"time", "tick"}},
                {{"op", "operation", "r/w", "rw"}},
                {{"address", "addr"}},
                {{"size", "length", "bytes"}, false},
                {{"data"}, false}};
    }

    explicit CsvTraceReader(LineReader& lines) : table_(lines, columns()) {}

    bool next(TraceRecord& record) override {
        if (!table_.next()) return false;
        record.action = table_.parse(op, read_operation);
        record.address = table_.parse(address, parse_integer);
        if (!table_.cell(cycle).empty()) record.cycle = table_.parse(cycle, parse_count);
        if (!table_.cell(size).empty()) {
            record.size = checked_access_size(table_.parse(size, parse_bytes));
        }
        if (record.action == TraceAction::write && !table_.cell(data).empty()) {
            table_.parse(data, [&](std::string_view cell) { read_data(cell, record.data); });
        }
        return true;
    }

    std::vector<std::string> warnings() const override { return table_.warnings(); }

private:
    enum Column { cycle, op, address, size, data };

    static TraceAction read_operation(std::string_view cell) {
        return operation_field(cell, {{"read", TraceAction::read}, {"write", TraceAction::write}});
    }

    static void read_data(std::string_view cell, std::vector<std::uint8_t>& bytes) {
        constexpr std::size_t longest_64_bit_number = 18;
        if (cell.size() > longest_64_bit_number && has_hex_prefix(cell)) {
            try {
                return hex_data_field(cell, bytes);
            } catch (const InputError& error) {
                throw InputError("", error.cause(), "use the digits 0 to 9 and a to f");
            }
        }
        std::uint64_t value = parse_integer(cell);
        do {
            bytes.push_back(static_cast<std::uint8_t>(value));
        } while ((value >>= 8) != 0);
    }

    TableReader table_;
};

TraceFormat csv_format() {
    TraceFormat format{"csv"};
    format.fit = [](const TraceFormat&, std::string_view lines) {
        return TableReader::has_header(lines, CsvTraceReader::columns()) ? FormatFit{1, 0}
                                                                         : FormatFit{0, 1};
    };
    format.open = [](const TraceFormat&, LineReader& lines, bool) -> std::unique_ptr<TraceReader> {
        return std::make_unique<CsvTraceReader>(lines);
    };
    return format;
}

}  // namespace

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
    return names_of(trace_format_table());
}

const TraceFormat& trace_format_named(const std::string& name) {
    const std::size_t row = index_of_name(trace_formats(), name, "trace format", "workload.format");
    return trace_format_table()[row];
}

}  // namespace mbusim
