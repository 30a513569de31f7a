// Spectra and measured cross-sections, as tables with units in their headings.

#include <algorithm>
#include <cmath>
#include <utility>

#include <mbusim/config/radiation_files.hpp>
#include <mbusim/text/quantity.hpp>
#include <mbusim/text/table_reader.hpp>
#include <mbusim/text/unit_words.hpp>
#include <mbusim/text/words.hpp>

#include "creme96.hpp"

namespace mbusim {
namespace {

// What a heading is about

bool names_error_bar(const UnitWords& heading) {
    return heading.mentions({"err", "error", "unc", "uncertainty", "lower", "upper", "low", "high",
                             "lo", "hi", "std", "sd", "ci", "delta"});
}

bool names_flux(const UnitWords& heading) {
    return heading.mentions({"flux", "spectrum"}) ||
           (heading.seconds && !heading.areas_cm2.empty());
}

bool names_fluence(const UnitWords& heading) {
    return heading.mentions({"fluence"});
}

bool names_let(const UnitWords& heading) {
    return heading.mentions({"let", "leteff"}) || heading.mg;
}

bool names_cross_section(const UnitWords& heading) {
    return heading.mentions({"sigma", "section", "crosssection", "xs", "xsec", "xsection", "cs"}) ||
           (!heading.areas_cm2.empty() && !heading.mev && !names_flux(heading) &&
            !names_fluence(heading) && !names_let(heading));
}

using Rank = std::function<int(const UnitWords&)>;

TableColumn column_of(const char* name, bool required, const Rank& rank_of) {
    return {{name}, required, false, {}, [rank_of](const std::string& heading) {
                const UnitWords words(heading);
                return names_error_bar(words) ? 0 : rank_of(words);
            }};
}

/// A table of ions may give their energies too, and one of protons their LET.
TableColumn abscissa_column(std::optional<Particle> particle) {
    const bool wants_let = particle.value_or(Particle::ion) == Particle::ion;
    return column_of("energy or LET", true, [wants_let](const UnitWords& heading) {
        if (names_flux(heading) || names_fluence(heading) || names_cross_section(heading)) return 0;
        if (!names_let(heading) && !heading.mev && !heading.mentions({"energy", "e"})) return 0;
        return (names_let(heading) == wants_let ? 3 : 1) +
               (heading.mentions({"effective", "eff", "leteff"}) ? 1 : 0);
    });
}

// Cells

/// A comma is a decimal one, unless it could separate thousands, as in "1,234".
double amount_in(std::string_view cell) {
    std::string text(cell);
    const std::size_t comma = text.find(',');
    if (comma != std::string::npos && comma == text.rfind(',') &&
        (comma + 4 != text.size() || comma > 3 || text[0] == '0' ||
         !std::all_of(text.data() + comma + 1, text.data() + text.size(), is_digit))) {
        text[comma] = '.';
    }
    const auto [amount, unit] = split_quantity(text, "1.5e-13");
    if (!unit.empty()) {
        throw InputError("", quote(cell) + " is no plain number",
                         "put units in the header, and check that the file is not cut off");
    }
    if (amount != 0 && !(amount > 1e-100 && amount < 1e100)) {
        throw InputError("", quote(cell) + " is out of range", "check its exponent");
    }
    return amount;
}

/// A file that ends within its last number has lost some of that number's exponent.
void check_last_value(const std::vector<double>& values, const std::string& place) {
    constexpr double leap = 1e3;
    const double before =
        values.size() < 3 ? 0 : *std::max_element(values.end() - 3, values.end() - 1);
    if (before > 0 && values.back() > leap * before) {
        throw InputError(place,
                         "the last value is over a thousand times those before it, as if the file "
                         "were cut off in it",
                         "check that line, and save the whole table again");
    }
}

std::pair<Abscissa, double> abscissa_of(const UnitWords& heading) {
    if (names_let(heading)) return {Abscissa::let, heading.as_let()};
    return {Abscissa::energy, heading.as_mev()};
}

double flux_unit_of(const UnitWords& heading, Abscissa abscissa) {
    const double unit = heading.as_flux();
    if (heading.mev && heading.mg.has_value() != (abscissa == Abscissa::let)) {
        throw InputError("",
                         concat(quote(heading.written), " is not for each ", unit_of(abscissa),
                                ", as its other column is"),
                         "correct one of the headings");
    }
    if (heading.mev ? heading.mentions({"integral", "integrated"})
                    : heading.mentions({"differential", "diff"})) {
        throw InputError("",
                         concat("the name and the unit of ", quote(heading.written), " disagree"),
                         concat("a differential flux is for each ", unit_of(abscissa),
                                ", and an integral one is not"));
    }
    if (!heading.mev && heading.mentions({"group", "bin", "binned"})) {
        throw InputError("",
                         quote(heading.written) +
                             " is the flux of each bin, and neither integral nor differential",
                         "divide each by its bin's width, and say that in the unit");
    }
    if (heading.mentions({"electron", "electrons"})) {
        throw InputError("", quote(heading.written) + " is a flux of electrons",
                         "give that of protons, neutrons or ions");
    }
    return unit;
}

Spectrum read_spectrum_table(LineReader& lines, std::optional<Particle> particle) {
    enum Column { x, flux };
    TableReader table(
        lines, {abscissa_column(particle), column_of("flux", true, [](const UnitWords& heading) {
                    if (!names_flux(heading) && !names_fluence(heading)) return 0;
                    return heading.mev ? 2 : 1;
                })});
    const UnitWords flux_heading(table.heading(flux));
    const auto units =
        at_place(lines.place(), [&] { return abscissa_of(UnitWords(table.heading(x))); });
    const double flux_unit =
        at_place(lines.place(), [&] { return flux_unit_of(flux_heading, units.first); });

    Spectrum spectrum{units.first, !flux_heading.mev};
    std::vector<double> values;
    while (table.next()) {
        values.push_back(table.parse(flux, amount_in));
        spectrum.flux.push_back(
            {units.second * table.parse(x, amount_in), flux_unit * values.back()});
        if (spectrum.flux.back().x == 0) {
            throw InputError(lines.place(),
                             "a spectrum cannot start at zero, since its axes are logarithmic",
                             "remove the row");
        }
    }
    if (spectrum.flux.size() < 2) {
        throw InputError(lines.place(),
                         "a spectrum needs two rows or more; the file may be cut off",
                         "add the others, or give one value as the source's flux");
    }
    if (spectrum.flux.front().x < spectrum.flux.back().x) {
        check_last_value(values, lines.place());
    } else {
        std::reverse(spectrum.flux.begin(), spectrum.flux.end());
    }
    return spectrum;
}

void check_spectrum(const Spectrum& spectrum) {
    const char* unit = unit_of(spectrum.abscissa);
    double last_flowing = 0;
    for (auto point = spectrum.flux.begin(); point != spectrum.flux.end(); ++point) {
        if (point->y > 0) last_flowing = point->x;
        if (point == spectrum.flux.begin()) continue;
        if (point->x <= point[-1].x) {
            throw InputError(
                "",
                concat("the rows for ", point[-1].x, " and ", point->x, ' ', unit,
                       " are repeated or out of order"),
                "give one spectrum, in rising or falling order, with no separator of thousands");
        }
        if (spectrum.integral && point->y > point[-1].y) {
            throw InputError(
                "",
                concat("the flux rises at ", point->x, ' ', unit,
                       ", but its unit is that of an integral spectrum"),
                concat("if it is differential, say in its heading that it is for each ", unit));
        }
    }
    if (last_flowing == 0)
        throw InputError("", "the flux is zero throughout", "check what wrote the file");
    // Tables of a power law run on beyond the real ions.
    if (spectrum.abscissa == Abscissa::let) check_highest_let(last_flowing, 10 * highest_let);
}

/// Beam tests always use these units, so a bare name is little doubt.
UnitWords with_usual_unit(std::string_view heading, const char* unit, const std::string& place,
                          std::vector<std::string>& warnings) {
    UnitWords words(heading);
    if (words.names_units()) return words;
    warnings.push_back(
        concat(place, ": ", quote(heading), " has no unit, and is taken to be in ", unit));
    return UnitWords(concat(heading, ' ', unit));
}

}  // namespace

void check_highest_let(double let, double most) {
    if (let > most) {
        throw InputError("",
                         concat("no ion reaches an LET of ", let,
                                " MeV cm2/mg in silicon, so the unit is wrong"),
                         "if the figures are in MeV cm2/g, as CREME96's spectra are, say so");
    }
    if (let < lowest_last_let) {
        throw InputError(
            "", concat("the LET goes no higher than ", let, " MeV cm2/mg, so the unit is wrong"),
            "if the figures are in MeV cm2/mg, say so, and not MeV cm2/g");
    }
}

Spectrum read_spectrum(const std::string& path, std::optional<Particle> particle,
                       std::vector<std::string>& warnings) {
    LineReader lines(path);
    const bool from_creme96 = config::is_creme96(lines);
    if (from_creme96 && particle == Particle::neutron) {
        throw InputError(lines.name(), "a CREME96 spectrum has no neutrons",
                         "give a table of the neutron flux");
    }
    Spectrum spectrum =
        from_creme96 ? config::read_creme96(lines, warnings) : read_spectrum_table(lines, particle);
    at_place(lines.name(), [&] { check_spectrum(spectrum); });
    return spectrum;
}

Curve MeasuredCrossSection::curve() const {
    Curve points;
    double weight = 0;
    for (const CrossSectionRun& run : runs) {
        if (points.empty() || points.back().x != run.x) {
            points.push_back({run.x, 0});
            weight = 0;
        }
        const double own = run.exposure > 0 ? run.exposure : 1;
        weight += own;
        points.back().y += (run.cross_section - points.back().y) * own / weight;
    }
    return points;
}

MeasuredCrossSection read_cross_section(const std::string& path, std::optional<Particle> particle,
                                        std::vector<std::string>& warnings) {
    enum Column { x, measure, counts, bits, tilt };
    // Counts and a fluence go before a cross-section only where there is none.
    const auto rank_as_measure = [](const UnitWords& heading) {
        if (names_fluence(heading)) return 1;
        return names_cross_section(heading) ? (heading.bits ? 3 : 2) : 0;
    };
    LineReader lines(path);
    TableReader table(
        lines, {abscissa_column(particle),
                column_of("cross-section or fluence", true, rank_as_measure),
                {{"upsets", "cells", "counts", "count", "errors", "seus", "seu", "events"}, false},
                {{"bits"}, false},
                column_of("tilt", false, [](const UnitWords& words) {
                    return words.mentions({"tilt", "angle", "theta"}) ? 1 : 0;
                })});
    const std::string header = lines.place();
    const UnitWords heading(table.heading(measure));
    const bool counted = names_fluence(heading);
    if (counted && table.heading(counts).empty()) {
        throw InputError(header, "there is a fluence, but no column of counts",
                         "name it \"upsets\"");
    }
    const auto [abscissa, x_unit] = at_place(header, [&] {
        const char* usual =
            unit_of(names_let(UnitWords(table.heading(x))) ? Abscissa::let : Abscissa::energy);
        return abscissa_of(with_usual_unit(table.heading(x), usual, header, warnings));
    });
    const double unit = at_place(header, [&] {
        return counted
                   ? with_usual_unit(table.heading(measure), "/cm2", header, warnings).as_fluence()
                   : heading.as_cm2();
    });
    const bool has_bits = !table.heading(bits).empty() && !heading.bits;

    MeasuredCrossSection measured{abscissa, (counted || heading.per_device) && !has_bits,
                                  counted && same_word(table.heading(counts), "events")};
    measured.names_bits = has_bits || heading.bits;
    std::vector<double> values;
    const bool is_effective = UnitWords(table.heading(x)).mentions({"effective", "eff", "leteff"});
    bool doubts_tilt = abscissa == Abscissa::let && !is_effective;
    while (table.next()) {
        if (table.cell(tilt).find_first_of("123456789") != std::string_view::npos &&
            std::exchange(doubts_tilt, false)) {
            warnings.push_back(
                lines.place() +
                ": the run is tilted, but its LET and fluence are taken as they stand; give "
                "the effective ones, and name the column \"effective LET\"");
        }
        const double value = values.emplace_back(unit * table.parse(measure, amount_in));
        const double cells = has_bits ? table.parse(bits, amount_in) : 1;
        if (cells == 0 || (counted && value == 0)) {
            throw InputError(lines.place(), "a run with no fluence or no bits measures nothing",
                             "remove the row");
        }
        measured.runs.push_back({x_unit * table.parse(x, amount_in),
                                 (counted ? table.parse(counts, amount_in) / value : value) / cells,
                                 counted ? value * cells : 0});
    }
    std::vector<CrossSectionRun>& runs = measured.runs;
    if (std::none_of(runs.begin(), runs.end(),
                     [](const auto& run) { return run.cross_section > 0; })) {
        throw InputError(lines.place(),
                         "the table has no cross-section above zero; it may be cut off",
                         "add the runs that saw upsets");
    }
    if (!counted && values.back() > 1e-2 && !measured.per_device)
        check_last_value(values, lines.place());
    std::stable_sort(runs.begin(), runs.end(),
                     [](const auto& one, const auto& other) { return one.x < other.x; });
    if (abscissa == Abscissa::let)
        at_place(lines.name(), [&] { check_highest_let(runs.back().x); });
    return measured;
}

}  // namespace mbusim
