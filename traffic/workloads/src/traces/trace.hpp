#pragma once

#include <cstdint>
#include <initializer_list>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <mbusim/text/line_reader.hpp>
#include <mbusim/text/words.hpp>
#include <mbusim/workloads/workload.hpp>

#include "trace_file.hpp"

namespace mbusim {

constexpr std::uint32_t largest_access_bytes = std::uint32_t{1} << 20;

enum class TraceAction { none, read, write, fetch };

enum class Timing {
    cycle,
    gap,  ///< cycles since the previous record
    picosecond,
};

/// What one line of a trace says, in any format. What it leaves out, the workload supplies.
struct TraceRecord {
    TraceAction action = TraceAction::none;
    std::uint64_t address = 0;
    std::uint32_t size = 0;                   ///< 0 if not given
    std::optional<std::uint64_t> then_write;  ///< the address of a write that follows a read

    std::optional<std::uint64_t> cycle;
    Timing timing = Timing::cycle;              ///< what `cycle` counts
    std::optional<std::uint64_t> instructions;  ///< run before the access

    std::vector<std::uint8_t> data;  ///< lowest byte first; empty if not given
    bool data_may_be_longer = false;

    /// Keeps the buffer.
    void clear() {
        action = TraceAction::none;
        size = 0;
        then_write = cycle = instructions = std::nullopt;
        timing = Timing::cycle;
        data_may_be_longer = false;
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

/// For a format whose line or record is an instruction, with any number of accesses.
class InstructionReader : public TraceReader {
public:
    bool next(TraceRecord& record) final {
        if (given_ == count_) {
            given_ = count_ = 0;
            if (!read_instruction()) return false;
        }
        if (given_ != count_) std::swap(record, records_[given_++]);
        return true;
    }

protected:
    /// Calls add() for the fetch and for each access; false at the end.
    virtual bool read_instruction() = 0;

    TraceRecord& add(TraceAction action, std::uint64_t address) {
        if (count_ == records_.size()) records_.emplace_back();
        TraceRecord& record = records_[count_++];
        record.clear();
        record.action = action;
        record.address = address;
        return record;
    }

private:
    std::vector<TraceRecord> records_;  ///< kept, for their buffers
    std::size_t count_ = 0;
    std::size_t given_ = 0;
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
std::unique_ptr<TraceReader> open_lines(const TraceFormat& format, TraceFile& file);

/// The next line that is neither blank nor a comment.
inline bool next_line(LineReader& lines, std::string_view& line) {
    while (lines.next(line)) {
        if (!says_nothing(line)) return true;
    }
    return false;
}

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
    std::unique_ptr<TraceReader> (*open)(const TraceFormat&, TraceFile&) = open_lines;
    /// Whether a file is in this format, if it is a binary one.
    bool (*starts_so)(std::string_view first_bytes) = nullptr;
    /// For a trace with no reads or writes.
    const char* empty_cure = "check what wrote it";

    /// Runs a line's parser, and gives the example as the cure of an error that has none.
    template <class Parse>
    void with_cure(Parse&& parse_line) const {
        try {
            parse_line();
        } catch (const InputError& error) {
            if (!error.cure().empty()) throw;
            throw InputError("", error.cause(),
                             concat("a line in ", name, " format looks like ", quote(example)));
        }
    }

    /// Of a line that gives no size, unless the user names one. A burst's is not in the trace.
    std::uint32_t access_bytes(const WorkloadContext& context) const {
        return unit == TraceUnit::dinero_word ? dinero_access_bytes : context.word_bytes;
    }
};

constexpr double even_odds = 0.5;

// The formats with files of their own.
TraceFormat lackey_format();
TraceFormat pin_format();
TraceFormat spike_format();
TraceFormat gem5_format();
TraceFormat champsim_format();

const std::vector<TraceFormat>& trace_format_table();
/// Throws InputError.
const TraceFormat& trace_format_named(const std::string& name);

constexpr const char* empty_trace_cure =
    "check what wrote it; valgrind needs --trace-mem=yes, and --log-fd=1 to write into a pipe";

struct Recognition {
    const TraceFormat& format;
    std::string warning;  ///< empty unless the choice is in doubt
};

/// From the start of the file, which it does not consume, and the path's extension. Throws
/// InputError.
Recognition recognise_trace(TraceFile& file);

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
/// A hexadecimal number of any length, lowest byte first, with no zero bytes on top but for 0.
void hex_data_field(std::string_view word, std::vector<std::uint8_t>& data);
/// Hexadecimal data whose digits give the size of the access.
void sized_data_field(std::string_view word, TraceRecord& record);

struct OperationName {
    std::string_view name;
    TraceAction action;
};
/// One of the names, or a plain R or W.
TraceAction operation_field(std::string_view word, std::initializer_list<OperationName> names);

bool has_hex_prefix(std::string_view word);
/// Removes the text up to `mark`, and the mark.
std::string_view take_until(std::string_view& text, char mark);

/// Refuses anything but blanks and a comment.
void expect_line_end(std::string_view rest);

}  // namespace mbusim
