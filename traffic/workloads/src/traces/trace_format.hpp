#pragma once

#include <functional>
#include <memory>
#include <string>

#include <mbusim/text/line_reader.hpp>

#include "trace_record.hpp"

namespace mbusim {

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
    bool unlikely = false;  ///< it reads them, but yields to another that does too
    std::string complaint;  ///< about the first line, if that starts well and ends badly
};

struct TraceFormat {
    std::string name;  ///< also the file extension that settles a tie
    std::function<FormatFit(std::string_view lines)> fit;
    /// `is_pipe`: a traced program may be writing into the same stream.
    std::function<std::unique_ptr<TraceReader>(LineReader& lines, bool is_pipe)> open;
};

/// Reads one line, which is neither blank nor a comment. Throws InputError, with no place.
using LineParser = void (*)(std::string_view line, TraceRecord& record);

/// A format in which each line stands alone. `example` is a good line, for messages.
TraceFormat line_format(const std::string& name, const char* example, LineParser parse);

/// The same format, which yields to another that reads the same lines if `unlikely` holds for them.
TraceFormat yielding_where(TraceFormat format, bool (*unlikely)(std::string_view lines));

TraceFormat csv_format();
TraceFormat lackey_format();
TraceFormat stl_format();
TraceFormat rstl_format();
TraceFormat dramsim3_format();
TraceFormat ramulator_format();
TraceFormat ramulator2_format();
TraceFormat ramulator_cpu_format();
TraceFormat din_format();

const std::vector<TraceFormat>& trace_format_table();

/// Throws InputError.
const TraceFormat& trace_format_named(const std::string& name);

}  // namespace mbusim
