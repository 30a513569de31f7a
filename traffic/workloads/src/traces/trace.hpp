#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <mbusim/text/line_reader.hpp>
#include <mbusim/text/words.hpp>
#include <mbusim/workloads/workload.hpp>

namespace mbusim {

constexpr std::uint32_t largest_access_bytes = std::uint32_t{1} << 20;

enum class TraceAction { none, read, write, fetch };

/// What one line of a trace says, in any format. What it leaves out, the workload supplies.
struct TraceRecord {
    TraceAction action = TraceAction::none;
    std::uint64_t address = 0;
    std::uint32_t size = 0;                   ///< 0 if not given
    std::optional<std::uint64_t> then_write;  ///< the address of a write that follows a read

    std::optional<std::uint64_t> cycle;
    bool cycle_is_relative = false;             ///< to the previous record's
    std::optional<std::uint64_t> instructions;  ///< run before the access

    std::vector<std::uint8_t> data;  ///< lowest byte first; empty if not given
    bool data_may_be_longer = false;

    /// Keeps the buffer.
    void clear() {
        action = TraceAction::none;
        size = 0;
        then_write = cycle = instructions = std::nullopt;
        cycle_is_relative = data_may_be_longer = false;
        data.clear();
    }
};

/// The records of one pass over a file.
class TraceReader {
public:
    virtual ~TraceReader() = default;

    /// Fills a cleared record; false at the end. An InputError with no place is about the last
    /// line.
    virtual bool next(TraceRecord& record) = 0;

    virtual std::vector<std::string> warnings() const { return {}; }
};

/// How well a format reads the first lines of a file.
struct FormatFit {
    std::size_t good_lines = 0;
    std::size_t bad_lines = 0;
    std::string complaint;  ///< about the first line, if that starts well and ends badly
};

/// What the format's own tool moves for a line that gives no size.
enum class TraceUnit { word, dinero_word, burst };
constexpr std::uint32_t dinero_access_bytes = 4;

struct TraceFormat;

// For a format in which each line stands alone.
FormatFit fit_lines(const TraceFormat& format, std::string_view lines);
std::unique_ptr<TraceReader> open_lines(const TraceFormat& format, LineReader& lines, bool is_pipe);

/// A row of the table in formats.cpp.
struct TraceFormat {
    std::string_view name;     ///< also the file extension that settles a tie
    std::string_view example;  ///< a good line, for messages
    /// Reads one line, which is neither blank nor a comment. Throws InputError, with no place.
    void (*parse)(std::string_view line, TraceRecord& record) = nullptr;
    TraceUnit unit = TraceUnit::word;
    /// For a format that another resembles: how unlike its tool's output some lines are, though it
    /// reads them all. From 0 to 1, where `even_odds` is enough to yield to the other.
    double (*oddness)(std::string_view lines) = nullptr;

    FormatFit (*fit)(const TraceFormat&, std::string_view lines) = fit_lines;
    /// `is_pipe`: a traced program may be writing into the same stream.
    std::unique_ptr<TraceReader> (*open)(const TraceFormat&, LineReader&,
                                         bool is_pipe) = open_lines;

    /// Of a line that gives no size, unless the user names one. A burst's is not in the trace.
    std::uint32_t access_bytes(const WorkloadContext& context) const {
        return unit == TraceUnit::dinero_word ? dinero_access_bytes : context.word_bytes;
    }
};

constexpr double even_odds = 0.5;

TraceFormat lackey_format();
const std::vector<TraceFormat>& trace_format_table();
/// Throws InputError.
const TraceFormat& trace_format_named(const std::string& name);

constexpr const char* empty_trace_cure =
    "check what wrote it; valgrind needs --trace-mem=yes, and --log-fd=1 to write into a pipe";

struct Recognition {
    const TraceFormat& format;
    std::string warning;  ///< empty unless the choice is in doubt
};

/// From the first lines, which it does not consume, and the path's extension. Throws InputError.
Recognition recognise_trace(LineReader& lines, const std::string& path);

/// Of settings that have passed validate().
std::unique_ptr<Workload> make_trace_workload(const WorkloadConfig& config,
                                              const WorkloadContext& context);

/// Refuses passes of so many accesses, each to one word, that together they would take hours.
void check_work(double each_pass, std::uint64_t repeat);

// The fields of a trace's line. Each throws InputError with no place and, where the format's
// example line is the best cure, with none of that either. `what` names the field.

/// Hexadecimal, with or without 0x.
std::uint64_t hex_field(std::string_view word, const char* what);
std::uint64_t decimal_field(std::string_view word, const char* what);
std::uint32_t checked_access_size(std::uint64_t bytes);

/// Refuses anything but blanks and a comment.
void expect_line_end(std::string_view rest);

}  // namespace mbusim
