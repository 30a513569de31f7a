// How the values of shapes and sources are written.
#pragma once

#include <set>

#include <mbusim/config/radiation_files.hpp>
#include <mbusim/text/unit_words.hpp>

#include "../formats.hpp"

namespace mbusim::config::formats {

inline Format<std::vector<Step>> steps() {
    const auto read = [](const RawSetting& setting) {
        constexpr const char* example =
            "write each as [columns, rows, weight], as in [[0, 1, 568], [1, 0, 117]]";
        std::vector<Step> all;
        ConfigValue::List weights;
        for (const ConfigValue& step : collection_of<ConfigValue::List>(setting.value, example)) {
            const auto& parts = collection_of<ConfigValue::List>(step, example);
            if (parts.size() != 3)
                throw InputError("", quote(to_text(step)) + " is no step", example);
            const auto length = [](const ConfigValue& part) {
                return count<unsigned>().read({part});
            };
            all.push_back({length(parts[0]), length(parts[1])});
            weights.push_back(parts[2]);
        }
        const std::vector<double> values = read_weights(weights);
        for (std::size_t i = 0; i < all.size(); ++i) all[i].weight = values[i];
        return all;
    };
    const auto show = [](const std::vector<Step>& all) {
        ConfigValue::List list;
        for (const auto& [columns, rows, weight] : all) {
            list.push_back(
                {ConfigValue::List{{std::uint64_t{columns}}, {std::uint64_t{rows}}, {weight}}});
        }
        return ConfigValue{list};
    };
    return {"list of lists", read, show};
}

/// A number, and the words of its unit. Unlike a heading, it has nothing else in it.
inline std::pair<double, UnitWords> split_value(const ConfigValue& value, const char* example) {
    const std::string text = scalar_text(value);
    const auto [number, unit] = split_quantity(text, example);
    UnitWords words(unit);
    for (const std::string& word : words.others) {
        static const std::set<std::string> particles{"n",    "p",     "neutrons", "protons",
                                                     "ions", "alpha", "alphas",   "particles"};
        if (particles.count(word) == 0) words.misfit = quote(word);
    }
    if (number != 0 && !(number > 1e-100 && number < 1e100)) {
        throw InputError("", quote(text) + " is out of range", "check its exponent");
    }
    words.written = text;
    return {number, words};
}

inline ConfigValue with_unit(double number, const char* unit) {
    return {fmt::format("{} {}", number, unit)};
}

inline Format<double> flux() {
    const auto read = [](const RawSetting& setting) {
        const auto [number, unit] = split_value(setting.value, "13 /cm2/h");
        if (unit.mev)
            throw InputError("", quote(unit.written) + " is a differential flux",
                             "give all of it, as \"13 /cm2/h\", or a spectrum");
        return number * unit.as_flux();
    };
    return {"flux", read, [](double value) { return with_unit(value, "/cm2/s"); }};
}

inline Format<double> depth() {
    const auto read = [](const RawSetting& setting) {
        const auto [number, unit] = split_value(setting.value, "1 um");
        const double um = number * unit.as_um();
        if (um >= 1e-3 && um <= 100) return um;
        throw InputError("", quote(unit.written) + " is no sensitive depth",
                         "use 1 nm to 100 um; about 1 um is usual");
    };
    return {"length", read, [](double value) { return with_unit(value, "um"); }};
}

inline double read_area(const ConfigValue& value) {
    const auto [number, unit] = split_value(value, "8e-14 cm2/bit");
    const double area = number * unit.as_cm2();
    if (unit.per_device) {
        throw InputError("", quote(unit.written) + " is for a whole device",
                         "divide it by the device's bits");
    }
    if (area == 0)
        throw InputError("", "a cross-section of zero gives no upsets",
                         "remove the source, or give it rate = 0");
    return area;
}

inline CrossSection read_weibull(const ConfigValue::Table& table) {
    const std::vector<std::string> names{"onset", "width", "power", "plateau"};
    std::map<std::string, ConfigValue> given;
    for (const auto& [name, member] : table)
        given[names[index_of_name(names, name, "key")]] = member;
    const auto member = [&](const std::string& name, auto read) {
        if (given.count(name) == 0)
            throw InputError("", "the Weibull curve has no " + name,
                             "give its onset, width, power and plateau");
        return at_place(name, [&] { return read(given[name]); });
    };
    std::optional<Abscissa> abscissa;
    const auto read_x = [&](const ConfigValue& value) {
        const auto [number, unit] = split_value(value, "30 MeV");
        if (number == 0 && !unit.names_units()) return 0.0;
        if (!unit.mev || unit.length_um) {
            throw InputError(
                "",
                quote(unit.written) + (unit.names_units() ? " has the wrong unit" : " has no unit"),
                "use MeV for an energy, and MeV cm2/mg for an LET");
        }
        const Abscissa own = unit.mg || !unit.areas_cm2.empty() ? Abscissa::let : Abscissa::energy;
        if (abscissa.value_or(own) != own) {
            throw InputError("", "one of onset and width is an energy, and the other an LET",
                             "give both in the same unit");
        }
        abscissa = own;
        return number * (own == Abscissa::let ? unit.as_let() : unit.as_mev());
    };
    const Weibull weibull{
        member("onset", read_x), member("width", read_x),
        member("power", [](const ConfigValue& value) { return number().read({value}); }),
        member("plateau", read_area)};
    if (weibull.width == 0 || !(weibull.power > 1e-3 && weibull.power < 1e6)) {
        throw InputError("", "a Weibull curve needs a width and a power above zero",
                         "correct them; a small width makes a step");
    }
    if (abscissa == Abscissa::let) {
        // A fit to a curve that never levels off can be far wider than any LET.
        check_highest_let(weibull.onset +
                          std::min(weibull.width, std::max(1.0, weibull.width / 30)));
    }
    return {weibull, abscissa};
}

/// A file's name, or else the curve.
inline Format<std::pair<std::string, std::optional<CrossSection>>> cross_section() {
    using Value = std::pair<std::string, std::optional<CrossSection>>;
    const auto read = [](const RawSetting& setting) -> Value {
        if (const auto* table = std::get_if<ConfigValue::Table>(&setting.value.content))
            return {"", read_weibull(*table)};
        const std::string file = path().read(setting);
        const std::string text(trim(scalar_text(setting.value)));
        const std::string ending = std::filesystem::path(text).extension().string();
        const bool names_file = text.find_first_of("0123456789") != text.find_first_not_of("+-.") ||
                                (ending.size() > 1 && !is_digit(ending[1]) &&
                                 ending.find_first_of(" -+") == ending.npos);
        if (names_file || text.empty()) return {file, std::nullopt};
        return {"", CrossSection{read_area(setting.value)}};
    };
    const auto show = [](const Value& value) {
        const auto& [file, curve] = value;
        if (!file.empty() || !curve) return path().show(file);
        const auto* weibull = std::get_if<Weibull>(&curve->curve);
        ConfigValue plateau = with_unit(curve->plateau(), "cm2/bit");
        if (weibull == nullptr) return plateau;
        const char* unit = unit_of(curve->abscissa.value());
        return ConfigValue{ConfigValue::Table{{"onset", with_unit(weibull->onset, unit)},
                                              {"width", with_unit(weibull->width, unit)},
                                              {"power", {weibull->power}},
                                              {"plateau", plateau}}};
    };
    return {"area, table, path", read, show};
}

}  // namespace mbusim::config::formats
