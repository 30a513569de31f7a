#include <mbusim/text/quantity.hpp>

#include <charconv>
#include <cmath>
#include <optional>
#include <vector>

#include <mbusim/base/integers.hpp>
#include <mbusim/base/parsing.hpp>
#include <mbusim/text/macro_figure.hpp>
#include <mbusim/text/unit_words.hpp>
#include <mbusim/text/words.hpp>

namespace mbusim {
namespace {

constexpr std::size_t longest_numeral = 400;

/// Removes the leading digits, and the underscores between them.
std::string take_digits(std::string_view& text, bool hexadecimal = false) {
    const auto digit_at = [&](std::size_t index) {
        const char letter = index < text.size() ? lower_case(text[index]) : ' ';
        return is_digit(letter) || (hexadecimal && letter >= 'a' && letter <= 'f');
    };
    std::string digits;
    while (digit_at(0)) {
        digits += text.front();
        text.remove_prefix(digit_at(2) && text[1] == '_' ? 2 : 1);
    }
    return digits;
}

/// Removes a leading sign, and says whether it was a minus.
bool take_sign(std::string_view& text) {
    constexpr std::string_view typeset_minus = "\u2212";
    for (const std::string_view sign : {{"+"}, {"-"}, typeset_minus}) {
        if (starts_with(text, sign)) {
            text.remove_prefix(sign.size());
            return sign != "+";
        }
    }
    return false;
}

/// Text copied from a paper has no-break and thin spaces before its units.
std::string_view without_leading_space(std::string_view text) {
    for (const std::string_view space : {"\u00a0", "\u2009", "\u202f"}) {
        if (starts_with(text, space)) text.remove_prefix(space.size());
    }
    return trim(text);
}

/// A number as it was written, with what follows it. It keeps its decimal digits until the unit is
/// known, so that "10 us" is exactly 1e-5 and "1e19" loses nothing to a double.
class Numeral {
public:
    /// `example` is a good value, for the cure. Throws InputError.
    Numeral(std::string_view text, std::string_view example)
        : text_(trim(text)), example_(example) {
        if (text_.size() > longest_numeral) refuse("is too long for a number");
        std::string_view rest = text_;
        negative_ = take_sign(rest);
        if (!scan_prefixed(rest)) scan_decimal(rest);

        unit_ = without_leading_space(rest);
        if (rest.size() > 1 && rest[0] == ',' && is_digit(rest[1])) {
            refuse("has a comma, which could be a decimal comma or separate thousands",
                   "write decimals with a point, and thousands with no separator");
        }
        if (!unit_.empty() && (is_digit(unit_[0]) || unit_[0] == '.' || unit_[0] == '\'')) {
            refuse("is not one number", "write it with no separators, as " + quote(example_));
        }

        digits_.erase(0, digits_.find_first_not_of('0'));
        for (; !digits_.empty() && digits_.back() == '0'; ++exponent_) digits_.pop_back();
    }

    std::string_view unit() const { return unit_; }
    bool is_zero() const { return digits_.empty(); }
    bool is_negative() const { return negative_ && !is_zero(); }
    bool has_exponent() const { return has_exponent_; }
    /// As "1.000", which is a thousand in much of the world.
    bool may_group_thousands() const { return may_group_thousands_; }

    /// The value times 10^`shift`, rounded once.
    double real(int shift = 0) const {
        if (is_zero()) return 0;
        const std::string plain = digits_ + 'e' + std::to_string(exponent_ + shift);
        double value = 0;
        if (std::from_chars(plain.data(), plain.data() + plain.size(), value).ec != std::errc{}) {
            refuse("is out of range");
        }
        return negative_ ? -value : value;
    }

    /// The value times 2^`shift`, which must be whole and fit; `shift` is from -3 to 40.
    std::uint64_t whole(int shift = 0) const {
        if (is_zero()) return 0;
        if (negative_) refuse("is negative", "use 0 or more");
        // 25 digits times 2^40 still fit 128 bits.
        constexpr int most_digits = 25;
        const int length = static_cast<int>(digits_.size());
        if (length + exponent_ > most_digits) refuse("is too large", "stay within 64 bits");
        if (length > most_digits || -exponent_ > most_digits) refuse("is not a whole number");

        Uint128 numerator = 0;
        Uint128 denominator = 1;
        for (const char digit : digits_) numerator = numerator * 10 + (digit - '0');
        for (int i = 0; i < std::abs(exponent_); ++i)
            (exponent_ > 0 ? numerator : denominator) *= 10;
        (shift > 0 ? numerator : denominator) <<= std::abs(shift);
        if (numerator % denominator != 0) refuse("is not a whole number");
        if (numerator / denominator >> 64 != 0) refuse("is too large", "stay within 64 bits");
        return static_cast<std::uint64_t>(numerator / denominator);
    }

    /// Throws an InputError whose cause is the quoted text, then `complaint`.
    [[noreturn]] void refuse(const std::string& complaint, std::string cure = "") const {
        if (cure.empty()) cure = "write a value such as " + quote(example_);
        throw InputError("", quote(text_) + ' ' + complaint, std::move(cure));
    }

private:
    bool scan_prefixed(std::string_view& rest) {
        const bool hexadecimal = same_word(rest.substr(0, 2), "0x");
        if (!hexadecimal && !(same_word(rest.substr(0, 2), "0b") && rest.size() > 2)) return false;
        std::string_view after = rest.substr(2);
        const std::string digits = take_digits(after, hexadecimal);
        if (digits.empty() && !hexadecimal) return false;  // zero bytes

        std::uint64_t value = 0;
        const char* end = digits.data() + digits.size();
        const auto [stop, error] = std::from_chars(digits.data(), end, value, hexadecimal ? 16 : 2);
        if (error == std::errc::result_out_of_range) refuse("is too large", "stay within 64 bits");
        if (error != std::errc{} || stop != end) refuse("is not a number");
        digits_ = std::to_string(value);
        rest = after;
        return true;
    }

    void scan_decimal(std::string_view& rest) {
        digits_ = take_digits(rest);
        if (starts_with(rest, ".")) {
            rest.remove_prefix(1);
            const std::string fraction = take_digits(rest);
            may_group_thousands_ = fraction.size() == 3 && !digits_.empty() &&
                                   digits_.size() <= 3 && digits_[0] != '0';
            digits_ += fraction;
            exponent_ = -static_cast<int>(fraction.size());
        }
        if (digits_.empty()) refuse("is not a number");
        scan_exponent(rest);
    }

    void scan_exponent(std::string_view& rest) {
        if (rest.empty() || lower_case(rest[0]) != 'e') return;
        std::string_view after = rest.substr(1);
        const bool down = take_sign(after);
        const std::string digits = take_digits(after);
        if (digits.empty()) return;  // a unit that starts with an e

        constexpr int beyond_any_double = 10000;
        int power = 0;
        for (const char digit : digits)
            power = std::min(power * 10 + digit - '0', beyond_any_double);
        exponent_ += down ? -power : power;
        has_exponent_ = true;
        may_group_thousands_ = false;
        rest = after;
    }

    std::string_view text_;
    std::string_view example_;
    std::string_view unit_;
    std::string digits_;  ///< with no zero at either end
    int exponent_ = 0;    ///< of ten
    bool negative_ = false;
    bool has_exponent_ = false;
    bool may_group_thousands_ = false;
};

/// Worth `factor` times ten, or for sizes two, to the `power`.
struct Unit {
    std::string_view spellings;  ///< in lower case, separated by spaces
    int power = 0;
    double factor = 1;
};

constexpr Unit size_units[] = {
    {"b byte bytes", 0},
    {"kib kb k ki kbyte kbytes kilobyte kilobytes", 10},
    {"mib mb m mi mbyte mbytes megabyte megabytes", 20},
    {"gib gb g gi gbyte gbytes gigabyte gigabytes", 30},
    {"tib tb", 40},
    {"bit bits", -3},
    {"kbit kbits kibit", 7},
    {"mbit mbits mibit", 17},
    {"gbit gbits gibit", 27},
};

constexpr Unit time_units[] = {
    {"ps picosecond picoseconds", -12},
    {"ns nsec nanosecond nanoseconds", -9},
    // The micro sign, and the Greek letter in both cases.
    {"us \u00b5s \u03bcs \u039cs usec \u00b5sec \u03bcsec microsecond microseconds", -6},
    {"ms msec millisecond milliseconds", -3},
    {"s sec secs second seconds"},
    {"min mins minute minutes", 0, 60},
    {"h hr hrs hour hours", 0, 3600},
    {"d day days", 0, 86400},
    {"week weeks", 0, 7 * 86400},
    {"month months", 0, 365.25 * 86400 / 12},
    {"y yr yrs year years", 0, 365.25 * 86400},
};

constexpr Unit frequency_units[] = {
    {"hz hertz", 0}, {"khz kilohertz", 3}, {"mhz megahertz", 6}, {"ghz gigahertz", 9}, {"thz", 12},
};

constexpr Unit area_units[] = {
    {"um2 um^2 um\u00b2 \u00b5m2 \u00b5m^2 \u00b5m\u00b2 \u03bcm2 \u03bcm^2 \u03bcm\u00b2", -6},
    {"mm2 mm^2 mm\u00b2", 0},
    {"cm2 cm^2 cm\u00b2", 2},
};

constexpr Unit energy_units[] = {
    {"fj", -3}, {"pj", 0}, {"nj", 3}, {"uj \u00b5j \u03bcj", 6}, {"j", 12},
};

constexpr Unit power_units[] = {
    {"fw", -12}, {"pw", -9}, {"nw", -6}, {"uw \u00b5w \u03bcw", -3}, {"mw", 0}, {"w", 3},
};

/// In a rate, Mb is the field's usual spelling of a megabit.
constexpr Unit cell_units[] = {
    {"bit bits b cell", 0},
    {"kbit kibit kb", 10},
    {"mbit mibit mb megabit", 20},
    {"gbit gibit gb", 30},
};

template <std::size_t Count>
std::optional<Unit> find_unit(std::string_view name, const Unit (&units)[Count]) {
    for (const Unit& unit : units) {
        for (std::string_view rest = unit.spellings; !rest.empty();) {
            if (same_word(take_word(rest), name)) return unit;
        }
    }
    return std::nullopt;
}

[[noreturn]] void refuse_unit(const Numeral& number, const std::string& choices) {
    if (number.unit().empty()) number.refuse("has no unit", "add one: " + choices);
    number.refuse("has the wrong unit " + quote(number.unit()), "use " + choices);
}

double checked_magnitude(const Numeral& number, double value) {
    if (number.is_negative()) number.refuse("is negative", "use 0 or more");
    if (!number.is_zero() && !std::isnormal(value)) number.refuse("is out of range");
    return value;
}

template <std::size_t Count>
double measured(const Numeral& number, const Unit (&units)[Count], const std::string& choices) {
    if (number.is_zero() && number.unit().empty()) return 0;
    const auto unit = find_unit(number.unit(), units);
    if (!unit) refuse_unit(number, choices);
    return checked_magnitude(number, number.real(unit->power) * unit->factor);
}

/// The usual cell of a trace, read without the cost of a Numeral.
std::optional<std::uint64_t> plain_whole(std::string_view text) {
    return starts_with(text, "0x") ? number_in<std::uint64_t>(text.substr(2), 16)
                                   : number_in<std::uint64_t>(text);
}

std::uint64_t unitless_whole(const Numeral& number) {
    if (!number.unit().empty()) number.refuse("is not a plain whole number");
    if (number.may_group_thousands()) {
        number.refuse("has a point that could mark decimals or separate thousands",
                      "write a whole number with no separator");
    }
    return number.whole();
}

/// "/bit/day", "per bit per day" and "/(bit-day)" all give {"bit", "day"}.
std::vector<std::string> words_of_rate(std::string_view unit) {
    std::string spaced(unit);
    for (char& letter : spaced) {
        if (std::string_view("/-*()").find(letter) != std::string_view::npos) letter = ' ';
    }
    std::vector<std::string> words;
    std::string_view rest = spaced;
    for (auto word = take_word(rest); !word.empty(); word = take_word(rest)) {
        if (!same_word(word, "per")) words.emplace_back(word);
    }
    if (!rest.empty()) words.emplace_back(rest);
    return words;
}

}  // namespace

std::uint64_t parse_count(std::string_view text) {
    if (const auto value = plain_whole(text)) return *value;
    return unitless_whole(Numeral(text, "100000"));
}

std::uint64_t parse_integer(std::string_view text) {
    if (const auto value = plain_whole(text)) return *value;
    const Numeral number(text, "0x1f40");
    if (number.has_exponent() || !number.unit().empty()) {
        number.refuse("is neither decimal nor hexadecimal with 0x",
                      "write every digit, and put 0x before a hexadecimal number");
    }
    return unitless_whole(number);
}

double parse_number(std::string_view text) {
    const Numeral number(text, "0.7");
    if (number.unit() == "%") return number.real(-2);
    if (!number.unit().empty()) number.refuse("is not a plain number");
    return number.real();
}

std::uint64_t parse_bytes(std::string_view text) {
    if (const auto value = plain_whole(text)) return *value;
    const Numeral number(text, "64 KiB");
    const std::string_view name = number.unit();
    if (name.empty()) return unitless_whole(number);
    if (name == "Kb" || name == "Mb" || name == "Gb") {
        number.refuse("could count bits or bytes",
                      concat("write ", name[0], "bit or ", name[0], "iB"));
    }
    const auto unit = find_unit(name, size_units);
    if (!unit) refuse_unit(number, "B, KiB, MiB, GiB, Kbit or Mbit");
    return number.whole(unit->power);
}

double parse_seconds(std::string_view text) {
    const Numeral number(text, "10 ms");
    if (number.unit() == "Ms")
        number.refuse("could be megaseconds or milliseconds", "write ms, or use s");
    return measured(number, time_units, "ps, ns, us, ms, s, min, h, days or years");
}

double parse_hertz(std::string_view text) {
    return measured(Numeral(text, "500 MHz"), frequency_units, "Hz, kHz, MHz or GHz");
}

ParsedFigure parse_macro_figure(std::string_view text, MacroQuantity quantity) {
    const auto parse = [text](const char* example, const auto& units, const std::string& choices) {
        const Numeral number(text, example);
        if (number.is_zero() && number.unit().empty()) return ParsedFigure{0, false};
        const std::vector<std::string> words = words_of_rate(number.unit());
        const bool per_cell =
            words.size() == 2 && (same_word(words[1], "cell") || same_word(words[1], "bit"));
        const auto unit = words.size() == 1 || per_cell ? find_unit(words[0], units) : std::nullopt;
        if (!unit) refuse_unit(number, choices + ", with /cell after it if it is for one cell");
        return ParsedFigure{checked_magnitude(number, number.real(unit->power)), per_cell};
    };
    switch (quantity) {
        case MacroQuantity::area_mm2: return parse("15.3 mm2", area_units, "mm2 or um2");
        case MacroQuantity::energy_pj: return parse("277 pJ", energy_units, "fJ, pJ or nJ");
        case MacroQuantity::power_mw: break;
    }
    return parse("2 mW", power_units, "pW, nW, uW, mW or W");
}

std::pair<double, std::string_view> split_quantity(std::string_view text,
                                                   std::string_view example) {
    const Numeral number(text, example);
    return {checked_magnitude(number, number.real()), number.unit()};
}

std::optional<double> seconds_in_unit(std::string_view word) {
    const auto unit = find_unit(word, time_units);
    return unit ? std::optional(std::pow(10, unit->power) * unit->factor) : std::nullopt;
}

std::optional<double> bits_in_unit(std::string_view word) {
    const auto unit = find_unit(word, cell_units);
    return unit ? std::optional(std::ldexp(1, unit->power)) : std::nullopt;
}

double parse_rate(std::string_view text) {
    const Numeral number(text, "4e-7 /bit/day");
    if (number.is_zero() && number.unit().empty()) return 0;
    std::vector<std::string> words = words_of_rate(number.unit());
    if (words.size() == 3 && !find_unit(words[0], cell_units)) {
        number.refuse("says what it counts, which is for faults.rate_counts to say",
                      "keep only the number and a unit such as /bit/day");
    }
    if (words.size() == 2) {
        if (find_unit(words[0], cell_units)) std::swap(words[0], words[1]);
        if (words[1].back() == 'B' && words[1].size() <= 2) {
            number.refuse("could count bits or bytes", "write bit or Mbit");
        }
        constexpr Unit billion_hours{"fit", 9, 3600};
        const auto time =
            same_word(words[0], "fit") ? billion_hours : find_unit(words[0], time_units);
        if (const auto cells = find_unit(words[1], cell_units); time && cells) {
            const double per_second = number.real(-time->power) / time->factor;
            return checked_magnitude(number, std::ldexp(per_second, -cells->power));
        }
    }
    refuse_unit(number, "/bit/day, /bit/hour, /bit/s or FIT/Mbit");
}

}  // namespace mbusim
