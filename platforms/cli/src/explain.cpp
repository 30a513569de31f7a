#include <algorithm>
#include <boost/algorithm/string/join.hpp>

#include <mbusim/text/words.hpp>

#include "commands.hpp"

namespace mbusim::commands {
namespace {

/// One word's way through a code.
struct DecodeTrace {
    Bits data;
    Bits codeword;
    Bits flips;
    std::vector<DecodeStep> steps;
    Decoded decoded;

    const char* outcome() const {
        const bool silent =
            outcome_of_read(decoded.status, decoded.data != data) == Outcome::silent;
        return silent ? "silent" : to_string(decoded.status);
    }
};

/// As parse_integer(), but as wide as the code's data.
Bits parse_data(const std::string& text, const Code& code) {
    std::string digits = lower_case(trim(text));
    digits.erase(std::remove(digits.begin(), digits.end(), '_'), digits.end());
    const unsigned base = starts_with(digits, "0x") ? 16 : starts_with(digits, "0b") ? 2 : 10;
    if (base != 10) digits.erase(0, 2);
    const std::string_view alphabet("0123456789abcdef", base);
    if (digits.empty() || digits.find_first_not_of(alphabet) != std::string::npos) {
        throw InputError("", quote(text) + " is no number", "write it as 0x5F01 or 24321");
    }
    Bits data;
    for (const char digit : digits) {
        std::size_t carry = alphabet.find(digit);
        for (unsigned bit = 0; bit < code.k(); ++bit, carry /= 2) {
            carry += data.test(bit) ? base : 0;
            data.set(bit, carry % 2 != 0);
        }
        if (carry != 0) {
            throw InputError("", concat(quote(text), " is wider than ", code.name(), "'s data"),
                             concat("use at most ", code.k(), " bits"));
        }
    }
    return data;
}

/// The cells of "D3", "0-24" or "D0-D16".
std::vector<unsigned> cells_in(const std::string& item, const Grid& grid) {
    const std::size_t dash = item.find('-');
    if (dash == std::string::npos) return {grid.find(item)};
    const auto split = [&](const std::string& name) {
        grid.find(name);
        const std::size_t digits = name.find_last_not_of("0123456789") + 1;
        return std::pair(lower_case(name.substr(0, digits)), parse_count(name.substr(digits)));
    };
    const auto [letters, first] = split(item.substr(0, dash));
    const auto [last_letters, last] = split(item.substr(dash + 1));
    if (letters != last_letters || last < first) {
        throw InputError("", quote(item) + " is no range", "write it as 0-24 or D0-D16");
    }
    std::vector<unsigned> cells;
    for (auto number = first; number <= last; ++number)
        cells.push_back(grid.find(concat(letters, number)));
    return cells;
}

Bits parse_flips(const std::vector<std::string>& lists, const Grid& grid) {
    Bits flips;
    for (const std::string& item : list_items(boost::join(lists, ","))) {
        for (const unsigned cell : cells_in(item, grid)) {
            if (flips.test(cell)) {
                throw InputError(
                    "", concat("cell ", cell, " (", grid.name_of(cell), ") is named twice"),
                    "name it once; a second flip would restore it");
            }
            flips.flip(cell);
        }
    }
    return flips;
}

void draw_grid(const Grid& grid, const Bits& cells, const Bits& marked) {
    TextTable table;
    unsigned cell = 0;
    for (const unsigned length : grid.row_lengths()) {
        // A long row continues on further lines, to fit a terminal.
        constexpr unsigned widest = 16;
        for (unsigned done = 0; done < length; done += widest) {
            std::vector<std::string> names{done == 0 ? "" : "..."};
            std::vector<std::string> values{""};
            for (unsigned i = done; i < std::min(length, done + widest); ++i, ++cell) {
                names.push_back(grid.name_of(cell));
                values.push_back(concat(cells.test(cell), marked.test(cell) ? "*" : ""));
            }
            table.add(names);
            table.add(values);
        }
    }
    table.print();
}

void print_trace(const Code& code, const DecodeTrace& trace) {
    const Grid& grid = code.grid();
    fmt::print("{}{} stores {}; flipped (*): {}\n\n", code.name(),
               code.description().model_only ? " (an upper bound, with no circuit)" : "",
               trace.data.hex(code.k()), grid.names_of(trace.flips));
    draw_grid(grid, trace.codeword ^ trace.flips, trace.flips);
    for (const DecodeStep& step : trace.steps) {
        fmt::print("\n{}\n", step.title);
        for (const std::string& note : step.notes) fmt::print("  {}\n", note);
        if (step.flipped.any()) fmt::print("  flips {}\n", grid.names_of(step.flipped));
    }
    const Decoded& decoded = trace.decoded;
    const Bits wrong = grid.place(decoded.data ^ trace.data);
    fmt::print("\n");
    TextTable result;
    result.add(
        {"decoded", decoded.data.hex(code.k()) +
                        (wrong.any() ? ", wrong in " + grid.names_of(wrong) : ", as written")});
    result.add({"status", to_string(decoded.status)});
    result.add({"passes", std::to_string(decoded.passes)});
    result.add({"outcome", trace.outcome()});
    result.print();
    for (const std::string& caveat : code.caveats()) fmt::print("\n{}\n", caveat);
}

void print_trace_json(const Code& code, const DecodeTrace& trace) {
    Json document = new_document();
    document.update({{"code", code.name()},
                     {"data", trace.data.hex(code.k())},
                     {"codeword", trace.codeword.binary(code.n())},
                     {"flips", trace.flips.positions()},
                     {"decoded", trace.decoded.data.hex(code.k())},
                     {"status", to_string(trace.decoded.status)},
                     {"passes", trace.decoded.passes},
                     {"outcome", trace.outcome()},
                     {"upper_bound", code.description().model_only},
                     {"caveats", code.caveats()},
                     {"steps", Json::array()}});
    for (const DecodeStep& step : trace.steps) {
        document["steps"].push_back(
            {{"title", step.title}, {"notes", step.notes}, {"flips", step.flipped.positions()}});
    }
    print_json(document);
}

int explain_code(const Invocation& call) {
    const CodePtr code = call.code(call.operands()[0]);
    DecodeTrace trace;
    trace.data =
        call.parsed("data", [&](const std::string& text) { return parse_data(text, *code); })
            .value_or(Bits{});
    trace.codeword = code->encode(trace.data);
    trace.flips =
        call.parsed("flip",
                    [&](const auto&) { return parse_flips(call.texts("flip"), code->grid()); })
            .value_or(Bits{});
    trace.steps = code->explain(trace.codeword ^ trace.flips);
    trace.decoded = code->decode(trace.codeword ^ trace.flips);
    (call.json() ? print_trace_json : print_trace)(*code, trace);
    return 0;
}

}  // namespace

Command explain_command() {
    return {"explain",
            "show what a decoder does with one damaged codeword",
            {"CODE", 1, 1},
            {{"data", "VALUE", "the data to store, decimal, 0x or 0b (default: 0)"},
             {"flip", "CELLS", "the cells to flip, by name or number, as D3,4 or D0-D7", true}},
            {"mbusim explain clc-a-65-32 --data 0x5F01 --flip D3,D4,D11"},
            explain_code};
}

}  // namespace mbusim::commands
