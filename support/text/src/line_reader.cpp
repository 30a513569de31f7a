#include <mbusim/text/line_reader.hpp>

#include <mbusim/base/input_error.hpp>
#include <mbusim/text/quantity.hpp>
#include <mbusim/text/words.hpp>

#include "byte_source.hpp"

namespace mbusim {
namespace {

constexpr std::size_t chunk_bytes = std::size_t{64} * 1024;
constexpr std::size_t preview_bytes = std::size_t{64} * 1024;
constexpr std::size_t longest_preamble_bytes = 16 * longest_line_bytes;
constexpr std::string_view byte_order_mark = "\xef\xbb\xbf";

/// Removes the mark that starts a file, and any that joining files has left at a line's start.
char* without_marks(char* lines, char* end) {
    if (std::memchr(lines, byte_order_mark[0], end - lines) == nullptr) return end;
    char* kept = lines;
    for (std::string_view rest(lines, end - lines); !rest.empty();) {
        if (starts_with(rest, byte_order_mark)) rest.remove_prefix(byte_order_mark.size());
        const std::size_t length = std::min(rest.find('\n'), rest.size() - 1) + 1;
        std::memmove(kept, rest.data(), length);
        kept += length;
        rest.remove_prefix(length);
    }
    return kept;
}

}  // namespace

struct LineReader::Source {
    /// Reads a chunk, with LF for each line ending; nothing at the end of the file.
    std::optional<std::size_t> read_chunk(char* chunk) {
        const std::size_t count = ended ? 0 : bytes->read(chunk, chunk_bytes);
        ended = count == 0;
        if (ended) return std::nullopt;
        if (!after_return && std::memchr(chunk, '\r', count) == nullptr) return count;
        std::size_t kept = 0;
        for (std::size_t i = 0; i < count; ++i) {
            const char letter = chunk[i];
            if (letter != '\n' || !after_return) chunk[kept++] = letter == '\r' ? '\n' : letter;
            after_return = letter == '\r';
        }
        return kept;
    }

    ByteSourcePtr bytes;
    bool after_return = false;
    bool ended = false;
};

LineReader::LineReader(const std::string& path)
    : name_(path == "-" ? "standard input" : path),
      source_(std::make_unique<Source>()),
      buffer_(2 * chunk_bytes),
      cursor_(buffer_.data()),
      lines_end_(buffer_.data()),
      filled_end_(buffer_.data()) {
    try {
        source_->bytes = as_utf8(unpacked(open_bytes(path)));
    } catch (const InputError& error) {
        throw error.within(name_);
    }
}

LineReader::~LineReader() = default;

std::string LineReader::place() const {
    return name_ + ':' + std::to_string(line_number_);
}

std::optional<double> LineReader::progress() const {
    return source_->bytes->progress();
}

std::string_view LineReader::preview() {
    std::size_t skipped_bytes = 0;
    for (std::string_view line; next(line);) {
        if (!says_nothing(line)) {
            cursor_ = line.data();
            --line_number_;
            break;
        }
        if ((skipped_bytes += line.size() + 1) > longest_preamble_bytes) {
            throw InputError(place(),
                             "the first " + format_bytes(longest_preamble_bytes) + " hold no data",
                             "check that this is the right file");
        }
    }
    // The same lines, however a pipe happens to deliver them.
    while (static_cast<std::size_t>(lines_end_ - cursor_) < preview_bytes && read_more()) {
    }
    const std::string_view lines(cursor_, lines_end_ - cursor_);
    return lines.substr(0, std::min(lines.find('\n', preview_bytes - 1), lines.size()) + 1);
}

bool LineReader::refill() {
    while (cursor_ == lines_end_) {
        if (!read_more()) return false;
    }
    return true;
}

bool LineReader::read_more() {
    const std::size_t whole = lines_end_ - cursor_;
    const std::size_t partial = filled_end_ - lines_end_;
    if (cursor_ != buffer_.data()) std::memmove(buffer_.data(), cursor_, whole + partial);
    buffer_.resize(std::max(buffer_.size(), whole + partial + chunk_bytes));
    char* const line = buffer_.data() + whole;
    char* const chunk = line + partial;
    cursor_ = buffer_.data();
    lines_end_ = line;
    filled_end_ = chunk;
    const auto here = [&] {
        return concat(name_, ':', line_number_ + 1 + std::count(cursor_, lines_end_, '\n'));
    };

    std::optional<std::size_t> count;
    try {
        count = source_->read_chunk(chunk);
    } catch (const InputError& error) {
        throw error.within(here());
    }
    if (!count) {
        if (partial == 0) return false;
        if (chunk[-1] == '\x1a') chunk[-1] = ' ';  // Ctrl-Z, with which DOS's copy ends a file
        *chunk = '\n';
        count = 1;
    }

    const std::string_view fresh(chunk, *count);
    if (partial + std::min(fresh.find('\n'), fresh.size()) > longest_line_bytes) {
        throw InputError(here(), "the line is longer than " + format_bytes(longest_line_bytes),
                         "check that this is the right file, and break the line up");
    }
    filled_end_ = chunk + fresh.size();
    if (const std::size_t last = fresh.rfind('\n'); last != std::string_view::npos) {
        const std::string_view unfinished = fresh.substr(last + 1);
        char* const end = without_marks(line, chunk + last + 1);
        std::memmove(end, unfinished.data(), unfinished.size());
        lines_end_ = end;
        filled_end_ = end + unfinished.size();
    }
    return true;
}

std::string read_text_file(const std::string& path, std::size_t most_bytes) {
    LineReader lines(path);
    std::string text;
    for (std::string_view line; lines.next(line);) {
        if (text.size() + line.size() > most_bytes) {
            throw InputError(lines.place(), "the file is longer than " + format_bytes(most_bytes),
                             "check that this is the right file");
        }
        text.append(line) += '\n';
    }
    return text;
}

}  // namespace mbusim
