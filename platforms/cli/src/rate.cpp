#include <numeric>

#include <mbusim/analysis/beam_test.hpp>
#include <mbusim/analysis/lifetime.hpp>
#include <mbusim/config/radiation_files.hpp>
#include <mbusim/faults/strike_source.hpp>

#include "commands.hpp"

namespace mbusim::commands {
namespace {

constexpr double bits_per_megabit = 1 << 20;

Json json_of_source(const StrikeSource& source, const RateOrigin* origin, const Json& phase) {
    const double upsets = source.upsets_per_cell_second();
    Json where;
    if (origin != nullptr && !origin->rate.running.empty()) {
        where = {{"unit", unit_of(origin->abscissa)},
                 {"p5", origin->rate.x_at(0.05)},
                 {"p50", origin->rate.x_at(0.5)},
                 {"p95", origin->rate.x_at(0.95)}};
    }
    return {{"name", source.name},
            {"phase", phase},
            {"upsets_per_bit_second", upsets},
            {"upsets_per_bit_day", upsets * seconds_per_day},
            {"fit_per_mbit", upsets * seconds_per_hour * fit_hours * bits_per_megabit},
            {"strikes_per_bit_second", source.strikes_per_cell_second},
            {"mean_cells", source.mean_cells()},
            {"comes_from", where}};
}

/// Those of [faults], and then what each phase has instead.
Json sources_in(const Experiment& experiment) {
    const auto rows_of = [](const FaultConfig& faults, const Json& phase) {
        Json rows = Json::array();
        for (const StrikeSource& source : sources_of(faults)) {
            const bool is_listed = rows.size() < faults.sources.size();
            if (!is_listed && source.strikes_per_cell_second == 0) continue;
            rows.push_back(json_of_source(
                source, is_listed ? faults.sources[rows.size()].origin.get() : nullptr, phase));
        }
        return rows;
    };
    Json all = rows_of(experiment.memory.faults, nullptr);
    for (const MissionPhase& phase : experiment.mission.phases) {
        for (const Json& row : rows_of(phase.faults, phase.name)) all.push_back(row);
    }
    return all;
}

void print_sources(const Json& sources) {
    TextTable table({"source", ">upsets/bit/day", ">FIT/Mbit", ">share", ">cells a strike",
                     "90% comes from", "median"});
    for (auto first = sources.begin(); first != sources.end();) {
        const Json& phase = first->at("phase");
        const auto end = std::find_if(first, sources.end(),
                                      [&](const Json& row) { return row.at("phase") != phase; });
        const auto sum_of = [&](const char* field) {
            return std::accumulate(first, end, 0.0, [&](double sum, const Json& row) {
                return sum + row.at(field).get<double>();
            });
        };
        const double all = sum_of("upsets_per_bit_day");
        const auto cells_of = [&](const std::string& name, double daily,
                                  double fit) -> std::vector<std::string> {
            return {name, fmt::format("{:.3e}", daily), fmt::format("{:.4g}", fit),
                    all > 0 ? fmt::format("{:.1f}%", 100 * daily / all) : ""};
        };
        const std::string indent = phase.is_null() ? "" : "  ";
        if (!phase.is_null()) table.add({"during " + quote(phase.get<std::string>())});
        for (auto row = first; row != end; ++row) {
            auto cells = cells_of(indent + printable(row->at("name")),
                                  row->at("upsets_per_bit_day"), row->at("fit_per_mbit"));
            cells.push_back(fmt::format("{:.3g}", row->at("mean_cells").get<double>()));
            if (const Json& where = row->at("comes_from"); !where.is_null()) {
                const std::string unit = where.at("unit");
                cells.push_back(fmt::format("{:.3g} to {:.3g} {}", where.at("p5").get<double>(),
                                            where.at("p95").get<double>(), unit));
                cells.push_back(fmt::format("{:.3g}", where.at("p50").get<double>()));
            }
            table.add(cells);
        }
        if (end - first > 1) table.add(cells_of(indent + "all", all, sum_of("fit_per_mbit")));
        first = end;
    }
    table.print();
}

struct FittedCurve {
    FittedCurve(const std::string& path, std::optional<std::uint64_t> bits,
                std::vector<std::string>& warnings)
        : measured(read_cross_section(path, std::nullopt, warnings)) {
        if (bits && measured.names_bits) {
            throw InputError("--bits", "the table's cross-sections are for one bit already",
                             "leave the option out, or write cm2/device in its header");
        }
        for (CrossSectionRun& run : measured.runs) {
            run.cross_section /= static_cast<double>(bits.value_or(1));
            run.exposure *= static_cast<double>(bits.value_or(1));
        }
        measured.per_device &= !bits;
        curve = at_place(path, [&] { return fit_weibull(measured.runs); });
        add_doubts(warnings);
    }

    const char* area_unit() const { return measured.per_device ? "cm2/device" : "cm2/bit"; }
    std::string x_text(double x) const {
        return fmt::format("{:.4g} {}", x, unit_of(measured.abscissa));
    }

    void add_doubts(std::vector<std::string>& warnings) const {
        const Curve points = measured.curve();
        const double highest = CrossSection{points}.plateau();
        if (measured.per_device)
            warnings.emplace_back(
                "the curve is for the whole device; --bits gives it for one bit, as a source "
                "needs");
        const auto doubt = doubt_about_plateau({curve}, measured.abscissa == Abscissa::let);
        if (doubt && !measured.per_device) warnings.push_back(*doubt + ", as --bits does");
        if (points.front().y > 0.1 * highest) {
            warnings.push_back("the measured curve stops at " + x_text(points.front().x) +
                               ", where it is still high, so the onset is a guess; measure lower");
        }
        if (curve.plateau > 1.5 * highest) {
            warnings.push_back("the measured curve stops at " + x_text(points.back().x) +
                               ", where it still rises, so the plateau is a guess; measure higher");
        }
        for (const CrossSectionRun& run : measured.runs) {
            const double fitted = curve.at(run.x);
            const double apart = std::abs(run.cross_section - fitted);
            const bool by_chance = run.exposure > 0 && apart * apart * run.exposure < 16 * fitted;
            if (by_chance || apart < 2 * std::min(fitted, run.cross_section) ||
                (run.cross_section == 0 && run.exposure == 0) || apart == 0)
                continue;
            warnings.push_back("the fit misses the point at " + x_text(run.x) +
                               " by over three times; where no Weibull curve fits, give the table "
                               "itself as cross_section");
            break;
        }
    }

    Json json() const {
        Json points = Json::array();
        for (const auto& [x, y] : measured.curve())
            points.push_back({{"x", x}, {"measured", y}, {"fitted", curve.at(x)}});
        return {{"onset", curve.onset},
                {"width", curve.width},
                {"power", curve.power},
                {"plateau", curve.plateau},
                {"unit", unit_of(measured.abscissa)},
                {"plateau_unit", area_unit()},
                {"points", points}};
    }

    void print() const {
        TextTable table({concat('>', unit_of(measured.abscissa)),
                         concat(">measured, ", area_unit()), ">fitted"});
        for (const auto& [x, y] : measured.curve()) {
            table.add({fmt::format("{:.4g}", x), fmt::format("{:.3e}", y),
                       fmt::format("{:.3e}", curve.at(x))});
        }
        table.print();
        fmt::print(
            "\ncross_section = {{ onset = \"{}\", width = \"{}\", power = {:.4g}, plateau = "
            "\"{:.4g} {}\" }}\n",
            x_text(curve.onset), x_text(curve.width), curve.power, curve.plateau, area_unit());
    }

    MeasuredCrossSection measured;
    Weibull curve;
};

int report_rates(const Invocation& call) {
    const Settings settings = call.settings();
    const Experiment experiment = settings.with("scrub.period=off").experiment();
    warn_of_unused_sweep(settings);
    std::vector<std::string> warnings = experiment.warnings;
    const Json sources = sources_in(experiment);
    const auto bits = call.parsed("bits", [](const std::string& text) {
        const std::uint64_t count = lower_case(text).find("bit") != std::string::npos
                                        ? 8 * parse_bytes(text)
                                        : parse_count(text);
        if (count == 0)
            throw InputError("", "a part has some bits", "give them as 4194304 or 4Mbit");
        return count;
    });
    std::optional<FittedCurve> fit;
    if (const auto path = call.text("fit")) fit.emplace(*path, bits, warnings);
    if (bits && !fit) throw InputError("--bits", "it is for a fit", "add --fit FILE");
    if (sources.empty() && !fit)
        warnings.emplace_back(
            "nothing strikes the memory; set faults.rate, or add a [[faults.source]]");

    if (call.json()) {
        Json document = new_document();
        document.update(Json{
            {"sources", sources}, {"fit", fit ? fit->json() : Json()}, {"warnings", warnings}});
        print_json(document);
    } else {
        if (!sources.empty()) print_sources(sources);
        if (!sources.empty() && fit) fmt::print("\n");
        if (fit) fit->print();
    }
    for (const std::string& warning : warnings) warn(warning);
    return 0;
}

}  // namespace

Command rate_command() {
    return {"rate",
            "work out each source's upset rate from its cross-section and spectrum",
            {"[CONFIG]", 0, 1},
            {set_option(),
             {"fit", "FILE",
              "fit a Weibull curve to a table of cross-sections, or of counts and fluence"},
             {"bits", "N", "of the tested part, where that table is for the whole device"}},
            {"mbusim rate configs/leo.toml",
             "mbusim rate --fit configs/radiation/made-up-ion-test.csv"},
            report_rates};
}

}  // namespace mbusim::commands
