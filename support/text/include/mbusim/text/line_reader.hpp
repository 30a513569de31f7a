#pragma once

#include <cstdint>
#include <cstring>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <mbusim/base/input_error.hpp>

namespace mbusim {

class UnpackedFile;

constexpr std::size_t longest_line_bytes = std::size_t{1} << 20;

/// The lines of a text file, in constant memory, however it was saved: plain or packed with gzip,
/// xz, zstd or bzip2, in UTF-8 or UTF-16, with or without a byte-order mark, and with LF, CRLF or
/// CR.
///
/// Throws InputError for a file that cannot be read, is cut off, is not text, or has a line
/// longer than `longest_line_bytes`.
class LineReader {
public:
    /// "-" is standard input.
    explicit LineReader(const std::string& path);
    /// For mbusim's own parts: from a file that is open, and of which nothing is consumed.
    LineReader(std::string name, std::unique_ptr<UnpackedFile> file);
    LineReader(const LineReader&) = delete;
    LineReader& operator=(const LineReader&) = delete;
    ~LineReader();

    /// The next line, without its ending, valid until the next call; false at the end.
    bool next(std::string_view& line) {
        if (cursor_ == lines_end_ && !refill()) return false;
        const auto* newline =
            static_cast<const char*>(std::memchr(cursor_, '\n', lines_end_ - cursor_));
        line = {cursor_, static_cast<std::size_t>(newline - cursor_)};
        cursor_ = newline + 1;
        ++line_number_;
        return true;
    }

    /// Skips blank lines and # comments, then shows the lines that come next, without consuming
    /// them: those that start in the next 64 KiB, each with its newline. Empty at the end.
    std::string_view preview();

    /// The path, or "standard input".
    const std::string& name() const { return name_; }
    /// Of the last line given, from 1.
    std::uint64_t line_number() const { return line_number_; }
    /// "name:line", for a message.
    std::string place() const;

    /// The share of the file read so far; nothing for a pipe.
    std::optional<double> progress() const;

    /// An error to throw instead of a complaint about the last line, if that line or those just
    /// after it are binary data. Reading does not refuse them, since they may be ones to skip.
    std::optional<InputError> binary_data() const;

private:
    struct Source;

    bool refill();
    bool read_more();

    std::string name_;
    std::unique_ptr<Source> source_;
    std::string buffer_;
    const char* cursor_ = buffer_.data();  ///< the start of the next line
    const char* lines_end_ = cursor_;      ///< after the last newline in the buffer
    std::uint64_t line_number_ = 0;
};

/// Whether the path names something that can be read only once, as "-" and pipes do.
bool is_stream(const std::string& path);

/// Throws the InputError that opening the file would, but consumes nothing.
void check_readable(const std::string& path);

/// A whole small file, read as LineReader reads it: in UTF-8, with LF after every line.
/// Throws InputError, also if the text is longer than `most_bytes`.
std::string read_text_file(const std::string& path,
                           std::size_t most_bytes = 4 * longest_line_bytes);

}  // namespace mbusim
