#include <unordered_map>
#include <utility>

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
        {{"round", "cycle"},
         false,
         false,
         {"cycle", "read", "pass", "frame", "scan", "iteration", "time"}},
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

/// A column that tells batches apart, by numbers or by names. A name among numbers is mostly a
/// value that was lost, as "NaN" is, and would join all rows that lost theirs.
class LabelColumn {
public:
    /// With `warnings`, names and numbers may mix.
    LabelColumn(const TableReader& table, std::size_t column,
                std::vector<std::string>* warnings = nullptr)
        : table_(table), column_(column), warnings_(warnings) {}

    /// Gives the row's number, or appends its name to `label`.
    std::uint64_t read(std::string& label, const LineReader& lines) {
        const std::string_view heading = table_.heading(column_);
        const std::string_view cell = table_.cell(column_);
        if (heading.empty()) return 0;
        if (cell.empty()) {
            throw InputError(lines.place(), concat("the row has no ", heading),
                             "fill it in on every row, and check that the file is not cut off");
        }
        if (cell.front() == '-') {
            throw InputError(lines.place(),
                             concat(heading, ' ', quote(cell),
                                    " is negative, as if it marked cells that belong to none"),
                             "give each single cell a number of its own");
        }
        // A table that has been through floating point has "7.0".
        const std::size_t point = cell.find_last_not_of('0');
        const auto number = number_in<std::uint64_t>(
            point != std::string_view::npos && cell[point] == '.' ? cell.substr(0, point) : cell);
        (number ? has_numbers_ : has_names_) = true;
        if (has_numbers_ && has_names_ && !std::exchange(is_mixed_, true)) {
            const std::string cause =
                concat("the column ", quote(heading), " mixes numbers and other text");
            if (warnings_ == nullptr)
                throw InputError(lines.place(), cause,
                                 "give every row a whole number, or every row a name");
            warnings_->push_back(
                concat(lines.place(), ": ", cause, "; each spelling counts as another ", heading));
        }
        if (!number) label += cell;
        return number.value_or(0);
    }

private:
    const TableReader& table_;
    std::size_t column_;
    std::vector<std::string>* warnings_;
    bool has_numbers_ = false;
    bool has_names_ = false;
    bool is_mixed_ = false;
};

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
    void add(std::string label, std::uint64_t number, std::int64_t row, std::int64_t column,
             const LineReader& lines) {
        constexpr std::size_t most_flips = 50'000'000;
        if (log_.flips.size() == most_flips) {
            throw InputError(lines.place(),
                             "there are more than " + format_count(most_flips) + " flips",
                             "give fewer runs at a time");
        }
        if (number >> 32 != 0) label += '\n' + std::to_string(number >> 32);
        const std::uint64_t labelled =
            labels_before_ + labels_.try_emplace(label, labels_.size()).first->second;
        log_.flips.push_back({labelled << 32 | (number & low_mask(32)), row, column});
    }

    void read_coordinates(LineReader& lines) {
        enum Column { x, y, event, round, run };
        TableReader table(lines, coordinate_columns());
        begin(table.heading(event).empty() ? Kind::coordinates : Kind::events, lines);
        LabelColumn runs(table, run, &warnings_);
        LabelColumn rounds(table, round);
        LabelColumn events(table, event);
        while (table.next()) {
            std::string label;
            const auto run_number = runs.read(label, lines);
            const auto round_number = rounds.read(label += '\n', lines);
            const auto event_number = events.read(label += '\n', lines);
            const bool by_event = log_.kind == Kind::events;
            label += '\n' + std::to_string(run_number) + '\n' +
                     std::to_string(by_event ? round_number : 0);
            add(label, by_event ? event_number : round_number, table.parse(y, parse_coordinate),
                table.parse(x, parse_coordinate), lines);
        }
        warnings_.insert(warnings_.end(), table.warnings().begin(), table.warnings().end());
    }

    void read_logical(LineReader& lines) {
        config::BeamRows rows(lines);
        if (!part_.bits) {
            throw InputError(
                lines.name(),
                "it has no columns x and y, so it is taken for a logical log, of a "
                "part of unknown size",
                "name those columns, which count cells, or give --size and --word-bits");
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
                const std::uint64_t round = rows.round();
                for (std::uint64_t wrong = rows.wrong_bits(part_.word_bits, "--word-bits");
                     wrong != 0; wrong &= wrong - 1) {
                    add("", round, 0,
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
