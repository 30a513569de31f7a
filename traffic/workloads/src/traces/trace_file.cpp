#include "trace_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>

#include <mbusim/base/input_error.hpp>
#include <mbusim/text/words.hpp>
#include <mbusim/workloads/workload.hpp>

namespace mbusim {
namespace {

struct Candidate {
    const TraceFormat* format;
    FormatFit fit;
};

/// The formats that read every line; failing that, the one that reads most, whose reader will say
/// what is wrong; failing that, none.
std::vector<Candidate> candidates_for(std::string_view lines) {
    std::vector<Candidate> perfect;
    Candidate best{};
    for (const TraceFormat& format : trace_format_table()) {
        const Candidate candidate{&format, format.fit(lines)};
        if (candidate.fit.good_lines > best.fit.good_lines) best = candidate;
        if (candidate.fit.bad_lines == 0) perfect.push_back(candidate);
    }
    return perfect.empty() && best.format != nullptr ? std::vector{best} : perfect;
}

/// Why no format reads the first line, with the complaints of those that it resembles.
std::string unknown_format_cause(std::string_view line) {
    std::vector<std::string> complaints;
    for (const TraceFormat& format : trace_format_table()) {
        const std::string complaint = format.fit(line).complaint;
        if (!complaint.empty()) complaints.push_back(concat("as ", format.name, ", ", complaint));
    }
    const std::string cause = quote(line) + " is in no known trace format";
    return complaints.empty() ? cause : fmt::format("{} ({})", cause, fmt::join(complaints, "; "));
}

std::string extension_of(const std::string& path) {
    std::filesystem::path name = lower_case(path);
    if (name.extension() == ".gz") name = name.stem();
    return name.extension().string();
}

}  // namespace

TraceFile::TraceFile(std::string path, const std::string& format)
    : path_(std::move(path)),
      lines_(std::make_unique<LineReader>(path_)),
      format_(format.empty() ? recognise() : trace_format_named(format)),
      reader_(format_.open(*lines_, is_stream(path_))) {}

const TraceFormat& TraceFile::recognise() {
    std::string_view text = lines_->preview();
    if (text.empty()) throw InputError(lines_->name(), "the trace is empty", empty_trace_cure);
    const std::vector<Candidate> candidates = candidates_for(text);
    if (candidates.empty()) {
        const char* of_valgrind =
            is_stream(path_) ? "valgrind needs --log-fd=1 to write into a pipe; " : "";
        throw InputError(concat(lines_->name(), ':', lines_->line_number() + 1),
                         unknown_format_cause(take_line(text)),
                         fmt::format("{}a csv trace needs a header with op and address; to learn "
                                     "what else is wrong, set workload.format to one of {}",
                                     of_valgrind, fmt::join(trace_formats(), ", ")));
    }

    std::vector<std::string> names;
    std::vector<Candidate> likely;
    for (const Candidate& candidate : candidates) {
        const TraceFormat& format = *candidate.format;
        if (candidates.size() == 1 || extension_of(path_) == '.' + format.name) return format;
        names.push_back(format.name);
        if (!candidate.fit.unlikely) likely.push_back(candidate);
    }
    const std::string tie = fmt::format("it could be in {} format", fmt::join(names, " or "));
    if (likely.size() != 1) {
        throw InputError(lines_->name(), tie, "set workload.format to the right one");
    }
    constexpr std::size_t convincing_lines = 16;
    if (likely[0].fit.good_lines < convincing_lines) {
        doubt_ = concat(lines_->name(), ": ", tie, ", and was read as ", likely[0].format->name,
                        "; workload.format settles it");
    }
    return *likely[0].format;
}

void TraceFile::rewind() {
    auto lines = std::make_unique<LineReader>(path_);
    reader_ = format_.open(*lines, false);
    lines_ = std::move(lines);
}

std::vector<std::string> TraceFile::warnings() const {
    std::vector<std::string> all = reader_->warnings();
    if (!doubt_.empty()) all.push_back(doubt_);
    return all;
}

}  // namespace mbusim
