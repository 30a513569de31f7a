#include "creme96.hpp"

#include <cmath>
#include <filesystem>

#include <mbusim/base/parsing.hpp>
#include <mbusim/text/quantity.hpp>
#include <mbusim/text/unit_words.hpp>
#include <mbusim/text/words.hpp>

namespace mbusim::config {
namespace {

constexpr const char* fetch_again = "download the whole file from CREME96 again";

struct Kind {
    const char* ending;
    Abscissa abscissa;
    bool integral;
    const char* flux_unit;
};

constexpr Kind file_kinds[] = {
    {".flx", Abscissa::energy, false, "/m2/s/sr/MeV"},
    {".tfx", Abscissa::energy, false, "/m2/s/sr/MeV"},
    {".let", Abscissa::let, true, "/m2/s/sr"},
    {".dlt", Abscissa::let, false, "/m2/s/sr/(MeV cm2/g)"},
};

std::string ending_of(std::string_view name) {
    return lower_case(std::filesystem::path(name).extension().string());
}

const Kind* kind_named(std::string_view name) {
    for (const Kind& kind : file_kinds) {
        if (ending_of(name) == kind.ending) return &kind;
    }
    return nullptr;
}

/// Line 1 has the name that CREME96 gave the file, which outlasts a renaming.
const Kind& kind_of(std::string_view after_count, const std::string& path) {
    const std::string_view own_name = take_word(after_count);
    const Kind* kind = kind_named(ending_of(own_name).size() == 4 ? own_name : path);
    if (kind == nullptr) {
        throw InputError("", "this CREME96 file is no .FLX, .TFX, .LET or .DLT spectrum",
                         "give the .TFX for protons, and the .LET or .DLT for ions");
    }
    return *kind;
}

std::string_view next_line(LineReader& lines) {
    std::string_view line;
    while (lines.next(line)) {
        if (!trim(line).empty()) return trim(line);
    }
    throw InputError("", "the file is cut off before its spectrum", fetch_again);
}

struct LogGrid {
    explicit LogGrid(std::string_view line) {
        const auto next = [&] { return number_in<double>(take_word(line)).value_or(0); };
        least = next();
        most = next();
        const double bins = next();
        first_element = next();
        const double last_element = next();
        if (!(least > 1e-30 && most > 1.001 * least && most < 1e30 && bins >= 2 && bins <= 1e6 &&
              first_element >= 1 && last_element >= first_element && last_element <= 118)) {
            throw InputError("", "the line after the comments is not \"min max bins Zmin Zmax\"",
                             fetch_again);
        }
        points = static_cast<std::size_t>(bins);
        elements = static_cast<std::size_t>(last_element - first_element) + 1;
    }

    double at(std::size_t point) const {
        return least *
               std::pow(most / least, static_cast<double>(point) / static_cast<double>(points - 1));
    }

    double least = 0;
    double most = 0;
    double first_element = 0;
    std::size_t points = 0;
    std::size_t elements = 0;
};

/// The first `kept` values, of `expected`.
std::vector<double> read_values(LineReader& lines, std::size_t kept, std::size_t expected) {
    std::vector<double> values;
    std::size_t count = 0;
    // All values are written equally long, so a last one that is not has lost digits.
    std::size_t shortest = std::string::npos;
    std::size_t longest = 0;
    std::size_t last = 0;
    for (std::string_view line; lines.next(line);) {
        for (auto word = take_word(line); !word.empty(); word = take_word(line), ++count) {
            if (count > 0) {
                shortest = std::min(shortest, last);
                longest = std::max(longest, last);
            }
            last = word.size();
            const auto value = number_in<double>(word);
            if (!value || !(*value >= 0 && *value < 1e100)) {
                throw InputError("",
                                 quote(word) + " is no flux; the file may be cut off or damaged",
                                 fetch_again);
            }
            if (values.size() < kept) values.push_back(*value);
        }
    }
    if (count > expected) {
        throw InputError("",
                         concat("the file has ", format_count(count),
                                " values, but its header announces ", format_count(expected)),
                         fetch_again);
    }
    if (count < expected || (shortest == longest && last < shortest)) {
        throw InputError(
            "",
            concat("the file is cut off after ", format_count(std::min(count, expected - 1)),
                   " of its ", format_count(expected), " values"),
            fetch_again);
    }
    return values;
}

/// A .DLT is the differences of a .LET, with a spike for each element. Trapezoids undo that, where
/// lines on logarithmic axes would cut a per cent off the spikes.
Spectrum integrated(const Spectrum& differential) {
    const Curve& density = differential.flux;
    Curve above = density;
    above.back().y = 0;
    for (std::size_t high = above.size() - 1; high > 0; --high) {
        const auto [low_x, low_y] = density[high - 1];
        above[high - 1].y =
            above[high].y + (low_y + density[high].y) / 2 * (density[high].x - low_x);
    }
    return {differential.abscissa, true, above};
}

Spectrum spectrum_in(LineReader& lines, std::vector<std::string>& warnings) {
    std::string_view line = next_line(lines);
    take_word(line);
    const Kind& kind = kind_of(line, lines.name());
    // Comments are not skipped by their number on line 1, so that a comment of the user's does no
    // harm.
    do {
        line = next_line(lines);
    } while (line.front() == '%');
    const LogGrid grid(line);

    const bool of_ions = kind.abscissa == Abscissa::let;
    if (!of_ions && grid.first_element > 1) {
        throw InputError(
            "", concat("the spectrum starts at Z = ", grid.first_element, ", so it has no protons"),
            "make it from Z = 1; for ions, give the .LET or .DLT file");
    }
    if (of_ions && grid.first_element == 1) {
        warnings.push_back(
            lines.name() +
            " starts at Z = 1, so it counts protons as ions, and beside a proton source "
            "twice; make the LET spectrum from Z = 2");
    }
    const std::vector<double> values =
        read_values(lines, grid.points, grid.points * (of_ions ? 1 : grid.elements));
    const double x_unit = of_ions ? UnitWords("MeV cm2/g").as_let() : 1;
    const double flux_unit = UnitWords(kind.flux_unit).as_flux();
    Spectrum spectrum{kind.abscissa, kind.integral};
    for (const double value : values)
        spectrum.flux.push_back({x_unit * grid.at(spectrum.flux.size()), flux_unit * value});
    return of_ions && !kind.integral ? integrated(spectrum) : spectrum;
}

}  // namespace

bool is_creme96(LineReader& lines) {
    std::string_view text = lines.preview();
    std::string_view first = take_line(text);
    const bool has_count = number_in<unsigned>(take_word(first)).has_value();
    const std::size_t next = text.find_first_not_of(" \t\n");
    return has_count &&
           (kind_named(take_word(first)) != nullptr || kind_named(lines.name()) != nullptr ||
            (next != std::string_view::npos && text[next] == '%'));
}

Spectrum read_creme96(LineReader& lines, std::vector<std::string>& warnings) {
    try {
        return spectrum_in(lines, warnings);
    } catch (const InputError& error) {
        throw error.place().empty() ? error.within(lines.place()) : error;
    }
}

}  // namespace mbusim::config
