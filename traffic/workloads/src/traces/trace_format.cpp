#include "trace_format.hpp"

#include <mbusim/base/input_error.hpp>
#include <mbusim/text/words.hpp>
#include <mbusim/workloads/workload.hpp>

namespace mbusim {
namespace {

class LineTraceReader final : public TraceReader {
public:
    LineTraceReader(LineReader& lines, LineParser parse, std::string cure)
        : lines_(lines), parse_(parse), cure_(std::move(cure)) {}

    bool next(TraceRecord& record) override {
        std::string_view line;
        do {
            if (!lines_.next(line)) return false;
        } while (says_nothing(line));
        try {
            parse_(line, record);
        } catch (const InputError& error) {
            throw InputError("", error.cause(), error.cure().empty() ? cure_ : error.cure());
        }
        return true;
    }

private:
    LineReader& lines_;
    LineParser parse_;
    std::string cure_;
};

FormatFit fit_of_lines(std::string_view lines, LineParser parse) {
    // A few bad lines are passed over, so that a mistake in line 1 gets its own format's message.
    constexpr std::size_t enough_bad_lines = 4;
    constexpr std::uint64_t unread = ~std::uint64_t{0};
    FormatFit fit;
    for (TraceRecord record; !lines.empty() && fit.bad_lines < enough_bad_lines; record.clear()) {
        const std::string_view line = take_line(lines);
        if (says_nothing(line)) continue;
        record.address = unread;
        try {
            parse(line, record);
            ++fit.good_lines;
        } catch (const InputError& error) {
            const bool started_well = record.action != TraceAction::none || record.cycle ||
                                      record.instructions || record.address != unread;
            if (started_well && fit.good_lines + fit.bad_lines == 0) fit.complaint = error.cause();
            ++fit.bad_lines;
        }
    }
    return fit;
}

}  // namespace

TraceFormat line_format(const std::string& name, const char* example, LineParser parse) {
    const std::string cure = concat("a line in ", name, " format looks like ", quote(example));
    return {name, [=](std::string_view lines) { return fit_of_lines(lines, parse); },
            [=](LineReader& lines, bool) {
                return std::make_unique<LineTraceReader>(lines, parse, cure);
            }};
}

TraceFormat yielding_where(TraceFormat format, bool (*unlikely)(std::string_view lines)) {
    format.fit = [by_syntax = format.fit, unlikely](std::string_view lines) {
        FormatFit fit = by_syntax(lines);
        fit.unlikely = fit.bad_lines == 0 && unlikely(lines);
        return fit;
    };
    return format;
}

const std::vector<TraceFormat>& trace_format_table() {
    static const std::vector<TraceFormat> table{
        csv_format(),        lackey_format(),        stl_format(),
        rstl_format(),       dramsim3_format(),      ramulator_format(),
        ramulator2_format(), ramulator_cpu_format(), din_format(),
    };
    return table;
}

std::vector<std::string> trace_formats() {
    std::vector<std::string> names;
    for (const TraceFormat& format : trace_format_table()) names.push_back(format.name);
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
