#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include <mbusim/analysis/beam_test.hpp>
#include <mbusim/config/radiation_files.hpp>
#include <mbusim/faults/step_law.hpp>
#include <mbusim/memory/memory_plan.hpp>
#include <mbusim/text/atomic_file.hpp>

#include "commands.hpp"

namespace mbusim::commands {
namespace {

using CountedShape = std::pair<Shape, std::uint64_t>;

/// How many pairs of cells lie in one row, 1, 2, 3... columns apart: what interleaving must part.
using RowPairs = std::array<double, 8>;

void add_row_pairs(const Shape& shape, double events, RowPairs& pairs) {
    for (auto cell = shape.begin(); cell != shape.end(); ++cell) {
        for (auto other = cell + 1; other != shape.end() && other->row == cell->row; ++other) {
            const auto apart = static_cast<std::size_t>(other->column - cell->column);
            if (apart <= pairs.size()) pairs[apart - 1] += events;
        }
    }
}

/// What a beam test's files come to.
struct Findings {
    BeamEvents found;
    std::vector<CountedShape> shapes;  ///< the commonest first
    std::optional<std::vector<Step>> steps;
    RowPairs seen_pairs{};
    RowPairs model_pairs{};
};

void fit_model(Findings& findings) {
    const std::vector<Step>& steps = findings.steps.emplace(fit_steps(findings.found.shapes));
    if (steps.empty()) return;
    const StepLaw law(steps);
    Random random(0, Stream::strikes);
    const std::vector<std::uint64_t>& sizes = findings.found.sizes;
    for (unsigned cells = 2; cells <= sizes.size(); ++cells) {
        // The largest events are the rarest, and the dearest to grow.
        const unsigned draws = sizes[cells - 1] == 0 ? 0 : std::max(4U, 400'000 / cells / cells);
        for (unsigned draw = 0; draw < draws; ++draw) {
            add_row_pairs(law.grow(cells, random), static_cast<double>(sizes[cells - 1]) / draws,
                          findings.model_pairs);
        }
    }
}

std::vector<std::uint64_t> parse_neighbours(const std::string& text, std::uint64_t bits) {
    std::set<std::uint64_t> values;
    for (const std::string& item : list_items(text)) {
        const std::uint64_t value = parse_integer(item);
        if (value == 0 || value >> log2_rounding_up(bits) != 0) {
            throw InputError("", quote(item) + " is no XOR of two cells of this part",
                             "check it, and --size");
        }
        values.insert(value);
    }
    if (values.empty()) throw InputError("", "no value is given", "write 0x800,0x400800");
    return {values.begin(), values.end()};
}

Findings findings_of(const Invocation& call) {
    TestedPart part;
    part.bits = call.parsed("size", [](const std::string& text) {
        const std::uint64_t bytes = parse_bytes(text);
        if (bytes == 0 || bytes > largest_memory_bytes)
            throw InputError("", quote(text) + " is out of range", "use up to 4 GiB");
        return 8 * bytes;
    });
    part.word_bits = static_cast<unsigned>(call.count("word-bits", 1, 64).value_or(part.word_bits));
    GroupingOptions options;
    options.reach = static_cast<unsigned>(call.count("reach", 1, 100).value_or(options.reach));
    options.bits = part.bits;

    std::vector<std::string> warnings;
    BeamFlips log = read_beam_flips(call.operands(), part, warnings);
    const bool is_logical = log.kind == BeamFlips::Kind::logical;
    const auto refuse_unless = [&](bool suits, const std::string& option, const char* cause) {
        if (call.has(option) && !suits)
            throw InputError("--" + option, cause, "leave the option out");
    };
    refuse_unless(is_logical, "neighbours",
                  "it is for a logical log, and this one has coordinates");
    refuse_unless(!is_logical, "model", "shapes need coordinates, and a logical log has none");
    if (call.has("reach") && log.kind != BeamFlips::Kind::coordinates) {
        warnings.emplace_back("--reach counts only for coordinates with no column \"event\"");
    }
    if (call.has("neighbours")) {
        options.neighbours = at_place("--neighbours", [&] {
            return parse_neighbours(call.required("neighbours"), part.bits.value());
        });
    }

    Findings findings{at_place(fmt::format("{}", fmt::join(call.operands(), ", ")),
                               [&] { return group_into_events(std::move(log), options); })};
    if (is_logical) {
        warnings.emplace_back(
            "a logical log gives only sizes, since shapes need coordinates; without steps, all "
            "clusters of a size are taken as equally likely");
    }
    findings.found.warnings.insert(findings.found.warnings.begin(), warnings.begin(),
                                   warnings.end());
    findings.shapes.assign(findings.found.shapes.begin(), findings.found.shapes.end());
    std::stable_sort(findings.shapes.begin(), findings.shapes.end(),
                     [](const auto& one, const auto& other) { return one.second > other.second; });
    for (const auto& [shape, events] : findings.shapes)
        add_row_pairs(shape, static_cast<double>(events), findings.seen_pairs);
    if (call.has("model")) fit_model(findings);
    return findings;
}

/// Enough digits for the count's own error, and no exponent.
double rounded_weight(double weight) {
    return std::round(weight * 100) / 100;
}

std::string shape_file(const Findings& findings, const std::vector<std::string>& paths) {
    const BeamEvents& found = findings.found;
    std::vector<std::string> names(paths.size());
    std::transform(paths.begin(), paths.end(), names.begin(), quote);
    std::string text =
        fmt::format("# {} \"mbusim events\" from {}.\n",
                    findings.steps ? "A model, fitted by" : "Counted by", fmt::join(names, ", "));
    for (const std::string& warning : found.warnings) {
        if (std::none_of(warning.begin(), warning.end(),
                         [](unsigned char letter) { return letter < ' '; }))
            text += "# Warning: " + warning + ".\n";
    }
    const bool lists_shapes = !findings.steps && !findings.shapes.empty();
    text += fmt::format("\n[faults]\nobserved = {}\nshape = \"{}\"\nsizes = [{}]\n", found.events,
                        lists_shapes ? "patterns" : "cluster", fmt::join(found.sizes, ", "));
    if (findings.steps) {
        text += "steps = [  # columns, rows, weight\n";
        for (const auto& [columns, rows, weight] : *findings.steps)
            text += fmt::format("    [{}, {}, {}],\n", columns, rows, rounded_weight(weight));
        text += "]\n";
    } else if (lists_shapes) {
        text += "patterns = [\n";
        for (const auto& [shape, events] : findings.shapes) {
            text += fmt::format("    {{ cells = [\"{}\"], weight = {} }},\n",
                                fmt::join(picture_of(shape), "\", \""), events);
        }
        text += "]\n";
    }
    return text;
}

Json events_document(const Findings& findings) {
    const BeamEvents& found = findings.found;
    Json document = new_document();
    document.update(Json{{"events", found.events},
                         {"cells", found.cells},
                         {"sizes", found.sizes},
                         {"false_pairs", or_null(found.false_pairs)},
                         {"shapes", Json::array()},
                         {"neighbours", Json::array()},
                         {"steps", findings.steps ? Json::array() : Json()}});
    for (const auto& [shape, events] : findings.shapes)
        document["shapes"].push_back({{"picture", picture_of(shape)}, {"events", events}});
    for (const auto& [value, pairs] : found.neighbours)
        document["neighbours"].push_back({{"value", value}, {"pairs", pairs}});
    for (const auto& [columns, rows, weight] : findings.steps.value_or(std::vector<Step>{})) {
        document["steps"].push_back({columns, rows, rounded_weight(weight)});
    }
    document["row_pairs"] = {{"seen", findings.shapes.empty() ? Json() : Json(findings.seen_pairs)},
                             {"model", findings.steps ? Json(findings.model_pairs) : Json()}};
    document["warnings"] = found.warnings;
    return document;
}

void print_sizes(const BeamEvents& found) {
    fmt::print("{} events of {} cells, {:.3g} cells an event.\n", format_count(found.events),
               format_count(found.cells),
               static_cast<double>(found.cells) / static_cast<double>(found.events));
    fmt::print("{} have several cells; {}.\n\n", format_count(found.events - found.sizes.front()),
               found.false_pairs ? fmt::format("chance alone would give {:.2g}", *found.false_pairs)
                                 : "how many chance alone would give cannot be told from this log");
    TextTable table({">cells", ">events", ">share"});
    for (std::size_t cells = 1; cells <= found.sizes.size(); ++cells) {
        const std::uint64_t events = found.sizes[cells - 1];
        if (events == 0) continue;
        table.add({std::to_string(cells), format_count(events),
                   fmt::format("{:.2f}%", 100 * static_cast<double>(events) /
                                              static_cast<double>(found.events))});
    }
    table.print();
}

void print_commonest_shapes(const std::vector<CountedShape>& shapes) {
    constexpr std::size_t most_shown = 12;
    constexpr std::size_t largest_drawn = 32;
    std::vector<std::vector<std::string>> rows{{"events"}};
    const std::size_t shown = std::min(shapes.size(), most_shown);
    for (std::size_t number = 0; number < shown; ++number) {
        rows.front().push_back(format_count(shapes[number].second));
        std::vector<std::string> picture = picture_of(shapes[number].first);
        if (picture.size() > largest_drawn) {
            picture.resize(largest_drawn);
            picture.back() = "etc.";
        }
        for (std::string& row : picture) {
            if (row.size() > largest_drawn) row = row.substr(0, largest_drawn) + " etc.";
        }
        rows.resize(std::max(rows.size(), picture.size() + 1), std::vector<std::string>(shown + 1));
        for (std::size_t row = 0; row < picture.size(); ++row)
            rows[row + 1][number + 1] = picture[row];
    }
    fmt::print("\nThe commonest of {} shapes, with the word line across:\n",
               format_count(shapes.size()));
    TextTable table;
    for (auto& row : rows) table.add(std::move(row));
    table.print();
}

void print_row_pairs(const Findings& findings) {
    std::vector<std::string> headings{"pairs in one row, by columns apart"};
    std::vector<std::string> seen{"seen"};
    std::vector<std::string> model{"the model's"};
    for (std::size_t apart = 1; apart <= RowPairs{}.size(); ++apart) {
        headings.push_back(concat('>', apart));
        seen.push_back(fmt::format("{:.0f}", findings.seen_pairs[apart - 1]));
        const double expected = findings.model_pairs[apart - 1];
        model.push_back(fmt::format("{:.{}f}", expected, expected < 10 ? 1 : 0));
    }
    TextTable table(headings);
    table.add(seen);
    if (findings.steps) table.add(model);
    fmt::print("\n");
    table.print();
}

void print_findings(const Findings& findings) {
    print_sizes(findings.found);
    if (!findings.found.neighbours.empty()) {
        TextTable table({">neighbours' XOR", ">pairs"});
        for (const auto& [value, pairs] : findings.found.neighbours)
            table.add({fmt::format("{:#x}", value), format_count(pairs)});
        fmt::print("\n");
        table.print();
    }
    if (findings.shapes.empty()) return;
    print_commonest_shapes(findings.shapes);
    if (findings.steps && !findings.steps->empty()) {
        TextTable table({">step in columns", ">in rows", ">times taken"});
        for (const auto& [columns, rows, weight] : *findings.steps) {
            table.add(
                {std::to_string(columns), std::to_string(rows), fmt::format("{:.1f}", weight)});
        }
        fmt::print("\n");
        table.print();
    }
    print_row_pairs(findings);
}

int report_events(const Invocation& call) {
    const auto path = call.output_path("out");
    std::optional<AtomicFile> out;
    if (path) out.emplace(*path);
    const Findings findings = findings_of(call);
    if (out) {
        out->stream() << shape_file(findings, call.operands());
        out->commit();
    }
    if (call.json()) {
        print_json(events_document(findings));
    } else if (!path || !is_standard_output(*path)) {
        print_findings(findings);
    }
    for (const std::string& warning : findings.found.warnings) warn(warning);
    return 0;
}

}  // namespace

Command events_command() {
    return {
        "events",
        "turn a beam test's flipped cells into events, and those into a file of shapes",
        {"FILE...", 1, Operands::any_number},
        {{"out", "FILE",
          "write the shapes there, for faults.shapes; - prints them instead of the tables"},
         {"model", "", "fit sizes and steps, instead of listing the shapes that were seen"},
         {"reach", "N", "cells of a round within N rows and columns are one event (default: 3)"},
         {"size", "SIZE", "of the tested part; a logical log needs it"},
         {"word-bits", "N", "of the tested part, for a logical log (default: 8)"},
         {"neighbours", "LIST",
          "for a logical log: known XORs of neighbouring cells, as 0x800,0x400800"}},
        {"mbusim events configs/radiation/made-up-events.csv.gz --model --out part.toml",
         "mbusim events configs/inputs/beam-log.csv --size 4KiB --word-bits 8 --neighbours "
         "0x7,0x18"},
        report_events};
}

}  // namespace mbusim::commands
