#include <array>

#include <mbusim/text/quantity.hpp>

#include "trace.hpp"

namespace mbusim {
namespace {

/// "==123== ..." is valgrind speaking; "--123--" and "**123**" are its warnings.
bool is_valgrind_message(std::string_view line) {
    line = trim(line);
    return line.size() > 2 && line[0] == line[1] && is_digit(line[2]) &&
           (line[0] == '=' || line[0] == '-' || line[0] == '*');
}

constexpr std::uint8_t no_digit = 16;
constexpr std::array<std::uint8_t, 256> hex_values = [] {
    std::array<std::uint8_t, 256> values{};
    for (std::uint8_t& value : values) value = no_digit;
    for (std::uint8_t digit = 0; digit < 16; ++digit) values["0123456789abcdef"[digit]] = digit;
    return values;
}();

/// Reads a record that is just as lackey prints it: "I  " or " L ", then address,size. Nearly every
/// line is, so this decides the speed. For any other, it changes nothing and gives false.
bool read_as_printed(std::string_view line, TraceRecord& record) {
    constexpr std::size_t indent = 3;
    constexpr std::size_t least_digits = 8;
    constexpr std::size_t most_digits = 16;
    if (line.size() < indent + least_digits + 2 || line[2] != ' ') return false;
    const bool is_fetch = line[0] == 'I' && line[1] == ' ';
    if (!is_fetch && (line[0] != ' ' || (line[1] != 'L' && line[1] != 'S' && line[1] != 'M'))) {
        return false;
    }

    std::size_t comma = line.size() - 1;
    std::uint32_t size = 0;
    for (std::uint32_t scale = 1; scale <= 1000 && is_digit(line[comma]); scale *= 10) {
        size += scale * (line[comma--] - '0');
    }
    const std::size_t digits = comma - indent;
    if (line[comma] != ',' || size == 0 || digits < least_digits || digits > most_digits) {
        return false;
    }
    std::uint64_t address = 0;
    unsigned seen = 0;
    const auto take_digit = [&](std::size_t at) {
        const std::uint8_t value = hex_values[static_cast<unsigned char>(line[indent + at])];
        address = address << 4 | value;
        seen |= value;
    };
    for (std::size_t at = 0; at < least_digits; ++at) take_digit(at);  // unrolled
    for (std::size_t at = least_digits; at < digits; ++at) take_digit(at);
    if (seen >= no_digit) return false;

    record.action = is_fetch         ? TraceAction::fetch
                    : line[1] == 'S' ? TraceAction::write
                                     : TraceAction::read;
    record.address = address;
    record.size = size;
    if (line[1] == 'M') record.then_write = address;
    return true;
}

void parse_retyped(std::string_view line, TraceRecord& record) {
    std::string_view rest = line;
    const std::string_view kind = take_word(rest);
    switch (kind.size() == 1 ? lower_case(kind[0]) : '?') {
        case 'i': record.action = TraceAction::fetch; break;
        case 'l':
        case 'r':
        case 'm': record.action = TraceAction::read; break;
        case 's':
        case 'w': record.action = TraceAction::write; break;
        default:
            // "SB" marks a superblock, under --trace-superblocks.
            if (is_valgrind_message(line) || same_word(kind, "SB")) return;
            throw InputError("", "unknown operation " + quote(kind),
                             "use I, L, S or M; to keep a program's own output out of its trace, "
                             "use valgrind's --log-file, or --log-fd=3 with 3>&1 >/dev/null");
    }
    const std::size_t comma = std::min(rest.find(','), rest.size());
    record.address = hex_field(trim(rest.substr(0, comma)), "address");
    rest.remove_prefix(std::min(comma + 1, rest.size()));
    record.size = checked_access_size(decimal_field(take_word(rest), "size"));
    expect_line_end(rest);
    if (lower_case(kind[0]) == 'm') record.then_write = record.address;
}

void parse_lackey(std::string_view line, TraceRecord& record) {
    if (!read_as_printed(line, record)) parse_retyped(line, record);
}

/// Reads the record that ends a line, if there is one, and gives what stands before it.
std::optional<std::string_view> read_final_record(std::string_view line, TraceRecord& record) {
    const std::size_t space = line.rfind(' ');
    if (space == std::string_view::npos || space < 2) return std::nullopt;
    if (!read_as_printed(line.substr(space - 2), record)) return std::nullopt;
    return line.substr(0, space - 2);
}

/// A line that was meant as a record is an error if it is wrong, even among a program's output.
bool resembles_record(std::string_view line) {
    const bool has_lackeys_indent = starts_with(line, "I  ") || starts_with(line, " L ") ||
                                    starts_with(line, " S ") || starts_with(line, " M ");
    const bool has_letter = take_word(line).size() == 1;
    const std::string_view access = take_word(line);
    const std::size_t comma = access.find(',');
    return has_lackeys_indent || (has_letter && comma != std::string_view::npos &&
                                  comma + 1 < access.size() && is_digit(access[comma + 1]));
}

/// Reads valgrind as it runs. The traced program writes into the same pipe, and where its output
/// lacks a newline, the next record follows on the same line.
class LiveLackeyReader final : public TraceReader {
public:
    explicit LiveLackeyReader(LineReader& lines) : lines_(lines) {}

    bool next(TraceRecord& record) override {
        std::string_view line;
        if (!lines_.next(line)) return false;
        if (read_as_printed(line, record) || says_nothing(line)) return true;
        if (const auto output = read_final_record(line, record)) {
            skip_output(*output);
        } else if (resembles_record(line)) {
            try {
                parse_retyped(line, record);
            } catch (const InputError& error) {
                throw InputError("", error.cause(),
                                 "if the traced program wrote this, send its output elsewhere");
            }
        } else if (!is_valgrind_message(line) && !starts_with(line, "SB ")) {
            skip_output(line);
        }
        return true;
    }

    std::vector<std::string> warnings() const override {
        if (skipped_ == 0) return {};
        return {concat(first_skipped_,
                       " was skipped as the traced program's own output; lines "
                       "like it: ",
                       format_count(skipped_))};
    }

private:
    void skip_output(std::string_view text) {
        if (!says_nothing(text) && skipped_++ == 0) {
            first_skipped_ = lines_.place() + ": " + quote(text);
        }
    }

    LineReader& lines_;
    std::uint64_t skipped_ = 0;
    std::string first_skipped_;
};

bool starts_with_banner(std::string_view lines) {
    const std::string_view first = take_line(lines);
    return is_valgrind_message(first) && first.find("Lackey") != std::string_view::npos;
}

}  // namespace

TraceFormat lackey_format() {
    TraceFormat format{"lackey", " L 1fff000d38,8", parse_lackey};
    format.fit = [](const TraceFormat& lackey, std::string_view lines) {
        return starts_with_banner(lines) ? FormatFit{1, 0} : fit_lines(lackey, lines);
    };
    format.open = [](const TraceFormat& lackey, TraceFile& file) -> std::unique_ptr<TraceReader> {
        if (is_stream(file.path()) && starts_with_banner(file.lines().preview())) {
            return std::make_unique<LiveLackeyReader>(file.lines());
        }
        return open_lines(lackey, file);
    };
    format.empty_cure = empty_trace_cure;
    return format;
}

}  // namespace mbusim
