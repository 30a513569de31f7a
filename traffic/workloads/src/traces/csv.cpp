#include <mbusim/text/quantity.hpp>
#include <mbusim/text/table_reader.hpp>

#include "fields.hpp"

namespace mbusim {
namespace {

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

}  // namespace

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

}  // namespace mbusim
