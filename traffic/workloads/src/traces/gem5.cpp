#include <algorithm>
#include <array>

#include <mbusim/base/parsing.hpp>
#include <mbusim/text/quantity.hpp>

#include "trace.hpp"

namespace mbusim {
namespace {

/// A line of decode_packet_trace.py: [id,]command,address,size,[flags,]tick[,pc].
struct Packet {
    std::optional<std::uint64_t> id;
    std::array<std::uint64_t, 3> tail{};  ///< the numbers after the size
    std::size_t tail_length = 0;
};

/// A spreadsheet may have changed the commas, added quotes, or filled short rows with empty cells.
std::string_view take_cell(std::string_view& line) {
    const std::size_t end = std::min(line.find_first_of(",;\t"), line.size());
    std::string_view cell = trim(line.substr(0, end));
    line.remove_prefix(std::min(end + 1, line.size()));
    if (cell.size() >= 2 && cell.front() == '"' && cell.back() == '"')
        cell = trim(cell.substr(1, cell.size() - 2));
    return cell;
}

Packet parse_packet(std::string_view line, TraceRecord& record) {
    line = trim(line.substr(0, line.find('#')));
    Packet packet;
    std::string_view command = take_cell(line);
    if (!command.empty() && is_digit(command.front())) {
        packet.id = decimal_field(command, "id");
        command = take_cell(line);
    }
    record.action = operation_field(command, {{"u", TraceAction::none}});
    record.address = decimal_field(take_cell(line), "address");
    const std::uint64_t size = decimal_field(take_cell(line), "size");
    if (record.action != TraceAction::none) record.size = checked_access_size(size);

    std::string_view cell = take_cell(line);
    do {
        packet.tail.at(packet.tail_length++) = decimal_field(cell, "tick");
        cell = take_cell(line);
    } while (!cell.empty() && packet.tail_length < packet.tail.size());
    while (cell.empty() && !line.empty()) cell = take_cell(line);
    expect_line_end(cell);
    return packet;
}

/// How often a column rises, and whether it ever falls.
struct Trend {
    void add(std::uint64_t value) {
        rises += last && value > *last ? 1 : 0;
        falls |= last && value < *last;
        last = value;
    }
    bool could_be_time() const { return rises != 0 && !falls; }

    std::optional<std::uint64_t> last;
    std::size_t rises = 0;
    bool falls = false;
};

class Gem5Reader final : public TraceReader {
public:
    Gem5Reader(const TraceFormat& format, LineReader& lines) : format_(format), lines_(lines) {
        find_tick(lines.preview());
    }

    bool next(TraceRecord& record) override {
        std::string_view line;
        if (!next_line(lines_, line)) return false;
        format_.with_cure([&] {
            const auto [id, tail, length] = parse_packet(line, record);
            if (record.action == TraceAction::none) {
                ++unknown_commands_;
                return;
            }
            record.cycle = tail.at(length == 2 ? tick_of_two_ : length / 2);
            record.timing = Timing::picosecond;
        });
        return true;
    }

    std::vector<std::string> warnings() const override {
        std::vector<std::string> all;
        if (is_tick_in_doubt_) {
            all.push_back(concat(lines_.name(),
                                 ": its last two columns could be flags and tick, or "
                                 "tick and pc, and were read as ",
                                 tick_of_two_ == 1 ? "flags and tick" : "tick and pc",
                                 "; remove the column that is no tick to settle it"));
        }
        if (unknown_commands_ != 0) {
            all.push_back(concat(lines_.name(),
                                 ": packets marked u were skipped, since they may be "
                                 "reads or writes: ",
                                 format_count(unknown_commands_), "; ", format_.empty_cure));
        }
        return all;
    }

private:
    /// Two numbers after the size are flags and tick, as gem5's own probe writes, or tick and pc.
    void find_tick(std::string_view lines) {
        std::array<Trend, 2> columns;
        for (TraceRecord record; !lines.empty();) {
            const std::string_view line = take_line(lines);
            if (says_nothing(line)) continue;
            Packet packet;
            try {
                packet = parse_packet(line, record);
            } catch (const InputError&) {
                break;  // reading it will say so
            }
            // A trace has flags on all lines or on none, but a pc only where one is known.
            if (packet.tail_length != 2) {
                tick_of_two_ = packet.tail_length / 2;
                return;
            }
            for (std::size_t at = 0; at < columns.size(); ++at)
                columns.at(at).add(packet.tail.at(at));
        }
        const auto& [first, second] = columns;
        constexpr std::size_t rises_unlike_flags = 3;
        is_tick_in_doubt_ = first.could_be_time() == second.could_be_time() && first.last > 0U;
        if (first.could_be_time() && (!is_tick_in_doubt_ || first.rises >= rises_unlike_flags))
            tick_of_two_ = 0;
    }

    const TraceFormat& format_;
    LineReader& lines_;
    std::size_t tick_of_two_ = 1;
    bool is_tick_in_doubt_ = false;
    std::uint64_t unknown_commands_ = 0;
};

/// Our own csv columns with no header read as id, command, address, size and tick. But an id names
/// a requestor or counts the packets, while cycles leap.
FormatFit fit_gem5(const TraceFormat& format, std::string_view lines) {
    FormatFit fit = fit_lines(format, lines);
    if (fit.bad_lines != 0) return fit;
    Trend ids;
    bool leaps = false;
    for (TraceRecord record; !lines.empty();) {
        const std::string_view line = take_line(lines);
        if (says_nothing(line)) continue;
        const Packet packet = parse_packet(line, record);
        if (!packet.id || packet.tail_length != 1) return fit;
        leaps |= ids.last && *packet.id - *ids.last > 1;
        ids.add(*packet.id);
    }
    return ids.could_be_time() && leaps ? FormatFit{0, 1} : fit;
}

/// The probe's own file is a protocol buffer. It is recognised only to say what to do with it.
bool is_undecoded(std::string_view first_bytes) {
    constexpr std::size_t first_tag = 5;  // after the magic and the header's length
    return starts_with(first_bytes, "gem5") && first_bytes.size() > first_tag &&
           first_bytes[first_tag] == '\x0a';
}

}  // namespace

TraceFormat gem5_format() {
    TraceFormat format{"gem5", "r,4096,64,1000", [](std::string_view line, TraceRecord& record) {
                           parse_packet(line, record);
                       }};
    format.fit = fit_gem5;
    format.starts_so = is_undecoded;
    format.open = [](const TraceFormat& gem5, TraceFile& file) -> std::unique_ptr<TraceReader> {
        if (is_undecoded(file.first_bytes())) {
            throw InputError(file.name(), "this is gem5's binary packet trace",
                             "turn it into text with gem5's util/decode_packet_trace.py");
        }
        return std::make_unique<Gem5Reader>(gem5, file.lines());
    };
    format.empty_cure =
        "gem5's decoder marks all but ReadReq and WriteReq as u, and behind a cache that is most "
        "packets; put the probe before the cache, or have the decoder name the other commands";
    return format;
}

}  // namespace mbusim
