#include <mbusim/base/parsing.hpp>

#include "trace.hpp"

namespace mbusim {
namespace {

/// Pin's pinatrace: instruction, R or W, and address. The one among its SimpleExamples adds a size
/// and a value.
void parse_pin(std::string_view line, TraceRecord& record) {
    const std::string_view instruction = take_until(line, ':');
    // Its %p prints a pointer with 0x or, on Windows, padded with zeros.
    if (!has_hex_prefix(instruction) && instruction.size() != 8 && instruction.size() != 16)
        throw InputError("", quote(instruction) + " is no instruction's address", "");
    hex_field(instruction, "instruction's address");
    record.action = operation_field(take_word(line), {});
    const std::string_view address = take_word(line);
    record.address = same_word(address, "(nil)") ? 0 : hex_field(address, "address");
    if (const std::string_view size = take_word(line); !size.empty())
        record.size = checked_access_size(decimal_field(size, "size"));
    if (const std::string_view value = take_word(line); !value.empty()) {
        hex_data_field(value, record.data);
        // A longer value is a dump of its bytes, and some versions leave out their leading zeros.
        if (record.size > sizeof(std::uint64_t)) record.data.clear();
    }
    expect_line_end(line);
}

class PinReader final : public TraceReader {
public:
    PinReader(const TraceFormat& format, LineReader& lines) : format_(format), lines_(lines) {}

    bool next(TraceRecord& record) override {
        std::string_view line;
        if (!lines_.next(line)) {
            is_cut_off_ = !has_end_mark_;
            return false;
        }
        if (says_nothing(line)) {
            has_end_mark_ |= same_word(trim(line), "#eof");
        } else {
            has_end_mark_ = false;
            format_.with_cure([&] { parse_pin(line, record); });
        }
        return true;
    }

    std::vector<std::string> warnings() const override {
        if (!is_cut_off_) return {};
        return {lines_.name() +
                ": it does not end with #eof, so it may be cut off; if it is "
                "whole, add that line"};
    }

private:
    const TraceFormat& format_;
    LineReader& lines_;
    bool has_end_mark_ = false;
    bool is_cut_off_ = false;
};

}  // namespace

TraceFormat pin_format() {
    TraceFormat format{"pin", "0x401a2c: R 0x7ffd1000", parse_pin};
    format.fit = [](const TraceFormat& pin, std::string_view lines) {
        // A cycle of eight digits looks like a pointer, but a program's pointers soon have letters.
        const bool is_stl = fit_lines(trace_format_named("stl"), lines).bad_lines == 0;
        return is_stl ? FormatFit{0, 1} : fit_lines(pin, lines);
    };
    format.open = [](const TraceFormat& pin, TraceFile& file) -> std::unique_ptr<TraceReader> {
        return std::make_unique<PinReader>(pin, file.lines());
    };
    return format;
}

}  // namespace mbusim
