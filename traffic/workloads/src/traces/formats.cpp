#include <algorithm>
#include <array>

#include <mbusim/base/parsing.hpp>
#include <mbusim/text/quantity.hpp>
#include <mbusim/text/table_reader.hpp>

#include "trace.hpp"

namespace mbusim {
namespace {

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
    record.timing = Timing::gap;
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
        const bool has_access = (has_number && third.size() > 2) || starts_with(third, "(0x") ||
                                same_word(third, "R") || same_word(third, "W");
        const bool jumps =
            label == '2' && address - last_fetch.value_or(address) > longest_instruction;
        if (label == '2') last_fetch = address;
        drops_a_field |= has_number || has_access;
        all += 1;
        odd += label > '2' || jumps || has_access ? 1 : 0;
    }
    return std::max(odd / all, drops_a_field ? even_odds : 0);
}

/// Dinero IV's extended din: type, address and size. The rest of the line is a comment.
void parse_xdin(std::string_view line, TraceRecord& record) {
    // Type m is a read that starts no prefetch. c and v flush a cache, and move no data here.
    record.action = operation_field(take_word(line), {{"i", TraceAction::fetch},
                                                      {"m", TraceAction::read},
                                                      {"c", TraceAction::none},
                                                      {"v", TraceAction::none}});
    record.address = hex_field(take_word(line), "address");
    const std::uint64_t size = hex_field(take_word(line), "size");
    if (record.action != TraceAction::none) record.size = checked_access_size(size);
}

/// NVMain: cycle, operation, address, data, in version 1 the old data, and a thread.
void parse_nvmain(std::string_view line, TraceRecord& record) {
    const std::string_view first = take_word(line);
    if (same_word(first, "NVMV0") || same_word(first, "NVMV1")) return expect_line_end(line);
    record.cycle = decimal_field(first, "cycle");
    record.action = operation_field(take_word(line), {});
    record.address = hex_field(take_word(line), "address");
    const std::string_view data = take_word(line);
    sized_data_field(data, record);
    std::reverse(record.data.begin(), record.data.end());  // it is a dump, not a number
    std::string_view thread = take_word(line);
    if (thread.size() == data.size() && !says_nothing(line)) thread = take_word(line);
    decimal_field(thread, "thread");
    expect_line_end(line);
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
    format.open = [](const TraceFormat&, TraceFile& file) -> std::unique_ptr<TraceReader> {
        return std::make_unique<CsvTraceReader>(file.lines());
    };
    return format;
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
        {"xdin", "r 1000 8", parse_xdin},
        {"nvmain", "10 W 0x1a5db40 00ff00ff 0", parse_nvmain},
        pin_format(),
        spike_format(),
        gem5_format(),
        champsim_format(),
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
