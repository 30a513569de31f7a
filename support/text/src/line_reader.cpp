#include <mbusim/text/line_reader.hpp>

#include <iconv.h>

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <cerrno>
#include <system_error>

#include <mbusim/text/quantity.hpp>
#include <mbusim/text/unpacked_file.hpp>
#include <mbusim/text/words.hpp>

namespace mbusim {
namespace {

constexpr std::size_t preview_bytes = std::size_t{64} * 1024;
constexpr std::size_t longest_preamble_bytes = 16 * longest_line_bytes;
constexpr std::string_view byte_order_mark = "\xef\xbb\xbf";
constexpr const char* text_file_cure = "name a text file, plain or compressed";

/// iconv's name for the encoding of a file that starts so; null for UTF-8 and its like.
/// Refuses what is plainly not text.
const char* wide_encoding(std::string_view start) {
    using namespace std::string_view_literals;
    struct Binary {
        std::string_view magic;
        const char* kind;
        const char* cure;
    };
    constexpr Binary binaries[] = {
        {"\x1f\x8b", "compressed twice, or cut off or damaged", "compress it again, once"},
        {"PK\x03\x04", "a zip archive or a workbook", "unpack it, or save the sheet as CSV"},
        {"\xd0\xcf\x11\xe0", "a workbook", "save the sheet as CSV"},
        {"\xff\xfe\0\0"sv, "UTF-32", "save it as UTF-8"},
    };
    for (const Binary& binary : binaries) {
        if (starts_with(start, binary.magic)) {
            throw InputError("", concat("the file is ", binary.kind), binary.cure);
        }
    }
    // Without a byte-order mark, the zero halves of the first two ASCII letters tell.
    const auto zero_at = [&](std::size_t i) { return i < start.size() && start[i] == '\0'; };
    const bool even_zeros = zero_at(0) && zero_at(2);
    const bool odd_zeros = zero_at(1) && zero_at(3);
    if (starts_with(start, "\xfe\xff") || (even_zeros && !odd_zeros)) return "UTF-16BE";
    if (starts_with(start, "\xff\xfe") || (odd_zeros && !even_zeros)) return "UTF-16LE";
    if (start.substr(0, 16).find('\0') == std::string_view::npos) return nullptr;
    throw InputError("", "the file is binary, not text", text_file_cure);
}

/// Removes the mark that starts a file, and any that joining files has left at a line's start.
void drop_marks(std::string& lines) {
    if (lines.find(byte_order_mark) == std::string::npos) return;
    if (starts_with(lines, byte_order_mark)) lines.erase(0, byte_order_mark.size());
    boost::replace_all(lines, concat('\n', byte_order_mark), "\n");
}

}  // namespace

/// Turns the blocks of a file into UTF-8, with LF for each line ending.
class TextDecoder {
public:
    explicit TextDecoder(std::string_view start) {
        const char* const encoding = wide_encoding(start);
        if (encoding == nullptr) return;
        iconv_t opened = iconv_open("UTF-8", encoding);
        if (reinterpret_cast<std::intptr_t>(opened) == -1) {
            throw std::system_error(errno, std::generic_category(), "iconv cannot read UTF-16");
        }
        from_utf16_.reset(opened);
    }

    /// An empty block is the end. The text is valid until the next call.
    std::string_view decode(std::string_view block) {
        const std::string_view text = from_utf16_ ? converted(block) : block;
        if (!after_return_ && text.find('\r') == std::string_view::npos) return text;
        with_newlines_.resize(text.size());
        char* const start = with_newlines_.data();
        char* end = start;
        for (const char letter : text) {
            if (letter != '\n' || !after_return_) *end++ = letter == '\r' ? '\n' : letter;
            after_return_ = letter == '\r';
        }
        return {start, static_cast<std::size_t>(end - start)};
    }

private:
    std::string_view converted(std::string_view block) {
        waiting_ += block;
        converted_.resize(2 * waiting_.size());
        char* from = waiting_.data();
        char* to = converted_.data();
        std::size_t left = waiting_.size();
        std::size_t room = converted_.size();
        iconv(from_utf16_.get(), &from, &left, &to, &room);
        if (left != 0 && (errno != EINVAL || block.empty())) {
            throw InputError("", "the UTF-16 text is cut off or damaged",
                             "save it again, as UTF-8");
        }
        waiting_.erase(0, waiting_.size() - left);
        return {converted_.data(), converted_.size() - room};
    }

    std::unique_ptr<void, int (*)(iconv_t)> from_utf16_{nullptr, iconv_close};
    std::string waiting_;  ///< the start of a character that a block has cut
    std::string converted_;
    std::string with_newlines_;
    bool after_return_ = false;
};

struct LineReader::Source {
    explicit Source(std::unique_ptr<UnpackedFile> opened)
        : file(std::move(opened)), decoder(file->first_block()) {}

    std::unique_ptr<UnpackedFile> file;
    TextDecoder decoder;
};

LineReader::LineReader(const std::string& path)
    : LineReader(name_of_input(path), open_unpacked(path)) {}

LineReader::LineReader(std::string name, std::unique_ptr<UnpackedFile> file)
    : name_(std::move(name)),
      source_(at_place(name_, [&] { return std::make_unique<Source>(std::move(file)); })) {}

LineReader::~LineReader() = default;

std::string LineReader::place() const {
    return name_ + ':' + std::to_string(line_number_);
}

std::optional<double> LineReader::progress() const {
    return source_->file->progress();
}

std::optional<InputError> LineReader::binary_data() const {
    const std::string_view given(buffer_.data(), cursor_ - buffer_.data());
    const std::size_t last_line = given.rfind('\n', given.size() - 2) + 1;
    return binary_data_in(std::string_view(buffer_).substr(last_line), name_,
                          line_number_ + (last_line == given.size() ? 1 : 0));
}

std::optional<InputError> binary_data_in(std::string_view lines, const std::string& name,
                                         std::uint64_t number) {
    constexpr std::size_t near_bytes = 8192;
    // The others move a cursor, colour a terminal or end a DOS file.
    const auto is_binary = [](unsigned char byte) {
        return byte < '\a' || (byte > '\r' && byte < ' ' && byte != '\x1a' && byte != '\x1b');
    };
    for (lines = lines.substr(0, near_bytes); !lines.empty(); ++number) {
        const std::string_view line = take_line(lines);
        if (says_nothing(line) || std::none_of(line.begin(), line.end(), is_binary)) continue;
        return InputError(
            concat(name, ':', number),
            "the file starts as text, but holds binary data: " + quote(line.substr(0, 24)),
            text_file_cure);
    }
    return std::nullopt;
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
    buffer_.erase(0, cursor_ - buffer_.data());
    cursor_ = buffer_.data();
    lines_end_ = cursor_ + whole;
    const std::size_t partial = buffer_.size() - whole;
    const auto here = [&] {
        return concat(name_, ':', line_number_ + 1 + std::count(cursor_, lines_end_, '\n'));
    };

    std::string_view block;
    std::string_view text;
    try {
        block = source_->file->next_block();
        text = source_->decoder.decode(block);
    } catch (const InputError& error) {
        throw error.within(here());
    }
    if (block.empty()) {
        if (partial == 0) return false;
        if (buffer_.back() == '\x1a') buffer_.back() = ' ';  // Ctrl-Z, which ends a DOS file
        text = "\n";
    }
    if (partial + std::min(text.find('\n'), text.size()) > longest_line_bytes) {
        throw binary_data().value_or(
            InputError(here(), "the line is longer than " + format_bytes(longest_line_bytes),
                       "check that this is the right file, and break the line up"));
    }

    drop_marks(buffer_ += text);
    cursor_ = buffer_.data();
    lines_end_ = cursor_ + (buffer_.rfind('\n') + 1);
    return true;
}

std::string read_text_file(const std::string& path, std::size_t most_bytes) {
    LineReader lines(path);
    std::string text;
    for (std::string_view line; lines.next(line);) {
        if (text.size() + line.size() > most_bytes) {
            throw lines.binary_data().value_or(
                InputError(lines.place(), "the file is longer than " + format_bytes(most_bytes),
                           "check that this is the right file"));
        }
        text.append(line) += '\n';
    }
    return text;
}

std::optional<std::string> as_text(std::string_view bytes) {
    try {
        TextDecoder decoder(bytes);
        std::string text(decoder.decode(bytes));
        text += decoder.decode({});
        if (!text.empty() && text.back() == '\x1a') text.pop_back();
        drop_marks(text);
        return text;
    } catch (const InputError&) {
        return std::nullopt;
    }
}

}  // namespace mbusim
