#include <unordered_map>

#include <mbusim/base/parsing.hpp>
#include <mbusim/config/radiation_files.hpp>

#include "../beam_rows.hpp"

namespace mbusim {
namespace {

using Kind = BeamFlips::Kind;

const std::vector<TableColumn>& coordinate_columns() {
    static const std::vector<TableColumn> columns{
        {{"x", "column", "col"}},
        {{"y", "row"}},
        {{"event", "cluster", "event_id", "cluster_id", "event id", "cluster id", "eventid",
          "clusterid"},
         false,
         false,
         {"cluster"}},
        {{"round", "cycle"}, false, false, {"cycle", "read"}},
        {{"run", "run_id", "run id"}, false}};
    return columns;
}

std::int64_t parse_coordinate(std::string_view text) {
    constexpr std::uint64_t farthest = 1'000'000'000'000;
    const bool negative = starts_with(text, "-");
    const std::uint64_t distance = parse_count(text.substr(negative ? 1 : 0));
    if (distance > farthest)
        throw InputError("", quote(text) + " lies beyond any array", "count in cells");
    return static_cast<std::int64_t>(distance) * (negative ? -1 : 1);
}

class FlipReader {
public:
    FlipReader(const TestedPart& part, std::vector<std::string>& warnings)
        : part_(part), warnings_(warnings) {}

    void read(const std::string& path) {
        LineReader lines(path);
        labels_before_ += labels_.size();
        labels_.clear();
        if (TableReader::has_header(lines.preview(), coordinate_columns())) {
            read_coordinates(lines);
        } else {
            read_logical(lines);
        }
    }

    BeamFlips take() { return std::move(log_); }

private:
    void begin(Kind kind, const LineReader& lines) {
        if (std::exchange(log_.kind, kind) != kind && has_kind_) {
            throw InputError(
                lines.name(), "it is another kind of log than the file before it",
                "give only event lists, only tables of coordinates, or only logical logs");
        }
        has_kind_ = true;
    }

    /// A batch is a label and a number, since labels must be looked up.
    void add(const std::string& label, std::uint32_t number, std::int64_t row, std::int64_t column,
             const LineReader& lines) {
        constexpr std::size_t most_flips = 50'000'000;
        if (log_.flips.size() == most_flips) {
            throw InputError(lines.place(),
                             "there are more than " + format_count(most_flips) + " flips",
                             "give fewer runs at a time");
        }
        const std::uint64_t labelled =
            labels_before_ + labels_.try_emplace(label, labels_.size()).first->second;
        log_.flips.push_back({labelled << 32 | number, row, column});
    }

    void read_coordinates(LineReader& lines) {
        enum Column { x, y, event, round, run };
        TableReader table(lines, coordinate_columns());
        begin(table.heading(event).empty() ? Kind::coordinates : Kind::events, lines);
        const Column last = log_.kind == Kind::events ? event : round;
        for (std::string label; table.next(); label.clear()) {
            std::uint32_t number = 0;
            for (const Column part : {run, round, event}) {
                if (table.cell(part).empty() && !table.heading(part).empty()) {
                    throw InputError(
                        lines.place(), concat("the row has no ", table.heading(part)),
                        "fill it in on every row, and check that the file is not cut off");
                }
                const auto plain =
                    part == last ? number_in<std::uint32_t>(table.cell(part)) : std::nullopt;
                if (plain) number = *plain;
                label.append(plain ? "" : table.cell(part)) += '\n';
            }
            add(label, number, table.parse(y, parse_coordinate), table.parse(x, parse_coordinate),
                lines);
        }
        warnings_.insert(warnings_.end(), table.warnings().begin(), table.warnings().end());
    }

    void read_logical(LineReader& lines) {
        config::BeamRows rows(lines);
        if (!part_.bits) {
            throw InputError(lines.name(),
                             "it has no columns x and y, so it is taken for a logical log, of a "
                             "part of unknown size",
                             "name those columns, or give --size and --word-bits");
        }
        begin(Kind::logical, lines);
        try {
            while (rows.next()) {
                const std::uint64_t word = rows.word_address();
                if (word >= *part_.bits / part_.word_bits) {
                    throw InputError("",
                                     fmt::format("word {:#x} lies outside the part of {}", word,
                                                 format_exact_bytes(*part_.bits / 8)),
                                     "check --size and --word-bits; addresses count words");
                }
                const std::string round = std::to_string(rows.round());
                for (std::uint64_t wrong = rows.wrong_bits(part_.word_bits, "--word-bits");
                     wrong != 0; wrong &= wrong - 1) {
                    add(round, 0, 0,
                        static_cast<std::int64_t>(word * part_.word_bits + lowest_bit(wrong)),
                        lines);
                }
            }
        } catch (const InputError& error) {
            throw rows.located(error);
        }
        if (rows.warning()) warnings_.push_back(*rows.warning());
    }

    const TestedPart& part_;
    std::vector<std::string>& warnings_;
    BeamFlips log_;
    bool has_kind_ = false;
    std::unordered_map<std::string, std::uint64_t> labels_;  ///< of this file
    std::uint64_t labels_before_ = 0;
};

}  // namespace

BeamFlips read_beam_flips(const std::vector<std::string>& paths, const TestedPart& part,
                          std::vector<std::string>& warnings) {
    FlipReader reader(part, warnings);
    for (const std::string& path : paths) reader.read(path);
    return reader.take();
}

}  // namespace mbusim
