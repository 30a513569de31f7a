#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include <mbusim/text/unpacked_file.hpp>

#include "trace.hpp"

namespace mbusim {
namespace {

class LineTraceReader final : public TraceReader {
public:
    LineTraceReader(const TraceFormat& format, LineReader& lines)
        : format_(format), lines_(lines) {}

    bool next(TraceRecord& record) override {
        std::string_view line;
        if (!next_line(lines_, line)) return false;
        format_.with_cure([&] { format_.parse(line, record); });
        return true;
    }

private:
    const TraceFormat& format_;
    LineReader& lines_;
};

struct Candidate {
    const TraceFormat* format;
    FormatFit fit;
    double oddness = 0;
};

/// The formats that read every line; failing that, the one that reads most, whose reader will say
/// what is wrong; failing that, none.
std::vector<Candidate> candidates_for(std::string_view lines) {
    std::vector<Candidate> perfect;
    Candidate best{};
    for (const TraceFormat& format : trace_format_table()) {
        Candidate candidate{&format, format.fit(format, lines)};
        if (candidate.fit.good_lines > best.fit.good_lines) best = candidate;
        if (candidate.fit.bad_lines != 0) continue;
        if (format.oddness != nullptr) candidate.oddness = format.oddness(lines);
        perfect.push_back(candidate);
    }
    return perfect.empty() && best.format != nullptr ? std::vector{best} : perfect;
}

/// Why no format reads the first line, with the complaints of those that it resembles.
std::string unknown_format_cause(std::string_view line) {
    std::vector<std::string> complaints;
    for (const TraceFormat& format : trace_format_table()) {
        const std::string complaint = format.fit(format, line).complaint;
        if (!complaint.empty()) complaints.push_back(concat("as ", format.name, ", ", complaint));
    }
    const std::string cause = quote(line) + " is in no known trace format";
    return complaints.empty() ? cause : fmt::format("{} ({})", cause, fmt::join(complaints, "; "));
}

}  // namespace

FormatFit fit_lines(const TraceFormat& format, std::string_view lines) {
    // A few bad lines are passed over, so that a mistake in line 1 gets its own format's message.
    constexpr std::size_t enough_bad_lines = 4;
    constexpr std::uint64_t unread = ~std::uint64_t{0};
    FormatFit fit;
    for (TraceRecord record; !lines.empty() && fit.bad_lines < enough_bad_lines; record.clear()) {
        const std::string_view line = take_line(lines);
        if (says_nothing(line)) continue;
        record.address = unread;
        try {
            format.parse(line, record);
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

std::unique_ptr<TraceReader> open_lines(const TraceFormat& format, TraceFile& file) {
    return std::make_unique<LineTraceReader>(format, file.lines());
}

Recognition recognise_trace(TraceFile& file) {
    for (const TraceFormat& format : trace_format_table()) {
        if (format.starts_so != nullptr && format.starts_so(file.first_bytes())) return {format};
    }
    const std::string& path = file.path();
    LineReader& lines = file.lines();
    std::string_view text = lines.preview();
    if (text.empty()) throw InputError(lines.name(), "the trace is empty", empty_trace_cure);
    std::vector<Candidate> candidates = candidates_for(text);
    if (candidates.empty()) {
        const char* of_valgrind =
            is_stream(path) ? "valgrind needs --log-fd=1 to write into a pipe; " : "";
        throw lines.binary_data().value_or(
            InputError(concat(lines.name(), ':', lines.line_number() + 1),
                       unknown_format_cause(take_line(text)),
                       fmt::format("{}a csv trace needs a header with op and address; to learn "
                                   "what else is wrong, set workload.format to one of {}",
                                   of_valgrind, fmt::join(trace_formats(), ", "))));
    }

    const std::string extension = unpacked_name(lower_case(path)).extension();
    std::vector<std::string_view> names;
    for (const Candidate& candidate : candidates) {
        if (extension == concat('.', candidate.format->name)) return {*candidate.format};
        names.push_back(candidate.format->name);
    }
    std::sort(
        candidates.begin(), candidates.end(),
        [](const Candidate& one, const Candidate& other) { return one.oddness < other.oddness; });
    const Candidate& best = candidates.front();
    std::string doubt = "it starts with lines that are rare in its format";
    if (candidates.size() == 1) {
        if (best.oddness <= even_odds) return {*best.format};
    } else {
        doubt = fmt::format("it could be in {} format", fmt::join(names, " or "));
        if (candidates[1].oddness < even_odds || candidates[1].oddness == best.oddness) {
            throw lines.binary_data().value_or(
                InputError(lines.name(), doubt, "set workload.format to the right one"));
        }
        constexpr std::size_t convincing_lines = 16;
        if (best.fit.good_lines >= convincing_lines && best.oddness <= even_odds / 2) {
            return {*best.format};
        }
    }
    return {*best.format,
            concat(doubt, ", and was read as ", best.format->name, "; workload.format settles it")};
}

}  // namespace mbusim
