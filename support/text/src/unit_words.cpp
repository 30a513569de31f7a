#include <mbusim/text/unit_words.hpp>

#include <boost/algorithm/string/replace.hpp>
#include <cmath>
#include <map>

#include <mbusim/text/words.hpp>

namespace mbusim {
namespace {

std::string in_ascii(std::string_view written) {
    constexpr std::pair<const char*, const char*> swaps[] = {
        {"\u00b5", "u"}, {"\u03bc", "u"}, {"\u00b2", "2"},       {"\u00b9", "1"},
        {"\u207b", "-"}, {"\u2212", "-"}, {"\u03c3", " sigma "}, {"**", "^"}};
    std::string text(written);
    for (const auto& [typeset, plain] : swaps) boost::replace_all(text, typeset, plain);
    // As in "MeVcm2/mg".
    boost::ireplace_all(text, "evcm", "eV cm");
    return text;
}

bool is_letter(char letter) {
    return lower_case(letter) >= 'a' && lower_case(letter) <= 'z';
}

std::string_view take_while(std::string_view& text, bool (*belongs)(char)) {
    const std::string_view taken =
        text.substr(0, std::find_if_not(text.begin(), text.end(), belongs) - text.begin());
    text.remove_prefix(taken.size());
    return taken;
}

/// The size of the exponent after a word, as in "cm2", "cm^-2" or "s-1"; 1 if there is none.
int take_power(std::string_view& text) {
    const std::size_t digit = text.find_first_not_of("^{(-");
    if (digit >= text.size() || !is_digit(text[digit]) || text[0] == '(') return 1;
    // "x1e3" and "x1.5" scale a column, and are no powers.
    const std::string after = lower_case(text.substr(digit + 1, 2)) + "  ";
    const bool goes_on = is_digit(after[0]) ||
                         (after[0] == 'e' && !is_letter(after[1]) && after[1] != ' ') ||
                         (after[0] == '.' && is_digit(after[1]));
    if (goes_on) return 1;
    const int power = text[digit] - '0';
    text.remove_prefix(digit + 1);
    return power;
}

std::optional<double> worth_of(const std::string& word,
                               const std::map<std::string, double>& units) {
    const auto found = units.find(word);
    return found != units.end() ? std::optional(found->second) : std::nullopt;
}

}  // namespace

UnitWords::UnitWords(std::string_view text) : written(trim(text)) {
    const std::string plain = in_ascii(text);
    bool divides = false;
    for (std::string_view rest = plain; !rest.empty();) {
        if (const std::string word(take_while(rest, is_letter)); !word.empty()) {
            const bool is_per = same_word(word, "per");
            if (!is_per) add(word, take_power(rest), divides);
            divides = is_per;
        } else if (const std::string_view number = take_while(rest, is_digit); !number.empty()) {
            if (number != "1" || starts_with(lower_case(rest), "e")) misfit = "a number";
        } else {
            divides |= rest.front() == '/';
            rest.remove_prefix(1);
        }
    }
}

void UnitWords::add(const std::string& word, int power, bool divides) {
    static const std::map<std::string, double> lengths{{"nm", 1e-3},   {"um", 1},   {"micron", 1},
                                                       {"microns", 1}, {"mm", 1e3}, {"cm", 1e4},
                                                       {"m", 1e6}};
    static const std::map<std::string, double> energies{
        {"ev", 1e-6}, {"kev", 1e-3}, {"mev", 1}, {"gev", 1e3}};
    static const std::map<std::string, double> masses{
        {"mg", 1}, {"milligram", 1}, {"g", 1e3}, {"gram", 1e3}};
    const std::string name = lower_case(word);
    const auto is_one_of = [&](std::initializer_list<std::string_view> names) {
        return std::count(names.begin(), names.end(), name) != 0;
    };
    const auto set = [&](std::optional<double>& unit, std::optional<double> worth) {
        if (worth && (power != 1 || (unit && unit != worth))) misfit = quote(word);
        if (worth) unit = worth;
        return worth.has_value();
    };
    const auto length = worth_of(name, lengths);
    if (length && power == 2) {
        areas_cm2.push_back(std::pow(*length / lengths.at("cm"), 2));
    } else if (is_one_of({"sr", "ster", "steradian"})) {
        per_steradian = true;
    } else if (is_one_of({"device", "dev", "dut", "chip"})) {
        per_device = true;
    } else if (is_one_of({"byte", "word", "lethargy"}) || word == "B" || word == "MB" ||
               word == "KB") {
        misfit = quote(word);
    } else if (!set(length_um, length) &&
               !set(mev, word == "meV" ? 1e-9 : worth_of(name, energies)) &&
               !set(mg, worth_of(name, masses)) && !set(seconds, seconds_in_unit(name)) &&
               !set(bits, bits_in_unit(name))) {
        others.push_back(name);
        if (divides && !is_one_of({"n", "nuc", "nucleon", "amu", "u", "de", "dl", "dlet"}))
            misfit = quote(word);
    }
}

bool UnitWords::mentions(std::initializer_list<std::string_view> words) const {
    return std::find_first_of(others.begin(), others.end(), words.begin(), words.end()) !=
           others.end();
}

bool UnitWords::names_units() const {
    return !areas_cm2.empty() || length_um || seconds || mev || mg;
}

void UnitWords::require(bool fits, const char* quantity, const char* units) const {
    if (!names_units() && misfit.empty()) {
        throw InputError(
            "",
            concat("the ", quantity, written.empty() ? "" : " " + quote(written), " has no unit"),
            concat("add one, such as ", units));
    }
    if (!misfit.empty()) {
        throw InputError(
            "", concat("the unit in ", quote(written), " cannot be read, because of ", misfit),
            concat("give the ", quantity, " plainly in ", units));
    }
    if (!fits)
        throw InputError("", concat(quote(written), " is the wrong unit for the ", quantity),
                         concat("use ", units));
}

double UnitWords::as_mev() const {
    require(mev && areas_cm2.empty() && !mg && !length_um && !seconds, "energy", "MeV");
    return mev.value();
}

double UnitWords::as_let() const {
    require(mev && mg && areas_cm2.size() == 1 && !length_um && !seconds, "LET",
            "MeV cm2/mg or MeV cm2/g");
    return mev.value() * areas_cm2.front() / mg.value();
}

double UnitWords::as_um() const {
    require(length_um && areas_cm2.empty() && !mev && !mg && !seconds, "depth", "um");
    return length_um.value();
}

double UnitWords::as_cm2() const {
    require(areas_cm2.size() == 1 && !mev && !mg && !length_um && !seconds && !per_steradian &&
                !(bits && per_device),
            "cross-section", "cm2/bit or um2/bit");
    return areas_cm2.front() / bits.value_or(1);
}

double UnitWords::as_fluence() const {
    require(areas_cm2.size() == 1 && !mev && !mg && !length_um && !seconds, "fluence", "/cm2");
    return 1 / areas_cm2.front();
}

double UnitWords::as_flux() const {
    std::vector<double> areas = areas_cm2;
    // One of the areas is then that of the LET.
    const auto of_let = mg ? std::find(areas.begin(), areas.end(), 1.0) : areas.end();
    const bool per_let = of_let != areas.end() && mev;
    if (per_let) areas.erase(of_let);
    require(seconds && areas.size() == 1 && !length_um && per_let == mg.has_value(), "flux",
            "/cm2/s or /m2/s/sr, with /MeV or /(MeV cm2/mg) after it if it is differential");
    const double sphere = per_steradian ? 4 * std::acos(-1.0) : 1;
    return sphere * mg.value_or(1) / areas.front() / seconds.value() / mev.value_or(1);
}

}  // namespace mbusim
