#pragma once

#include "trace_format.hpp"

namespace mbusim {

constexpr const char* empty_trace_cure =
    "check what wrote it; valgrind needs --trace-mem=yes, and --log-fd=1 to write into a pipe";

/// An open trace, with the reader of its format.
class TraceFile {
public:
    /// An empty `format` is recognised from the content. Throws InputError.
    TraceFile(std::string path, const std::string& format);

    bool next(TraceRecord& record) {
        record.clear();
        return reader_->next(record);
    }

    /// Opens the file again, so it must not be a pipe.
    void rewind();

    const LineReader& lines() const { return *lines_; }
    std::vector<std::string> warnings() const;

private:
    const TraceFormat& recognise();

    std::string path_;
    std::unique_ptr<LineReader> lines_;
    std::string doubt_;  ///< about the format
    const TraceFormat& format_;
    std::unique_ptr<TraceReader> reader_;
};

}  // namespace mbusim
