#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace mbusim {

/// A number that is not negative, and the text after it. `example` is a good value, for the cure.
/// Throws InputError.
std::pair<double, std::string_view> split_quantity(std::string_view text, std::string_view example);

/// What a word such as "day" or "Mbit" is worth, if it is such a unit.
std::optional<double> seconds_in_unit(std::string_view word);
std::optional<double> bits_in_unit(std::string_view word);

/// The units of radiation that a heading or a value names. People write "MeV cm2/mg",
/// "MeV/(mg/cm^2)" and "LET_MeV_cm2_mg", so order and punctuation are ignored: the quantity that
/// is expected tells which unit divides.
struct UnitWords {
    explicit UnitWords(std::string_view text);

    bool mentions(std::initializer_list<std::string_view> words) const;
    bool names_units() const;

    // Each gives the worth of the unit, or throws an InputError that says what it is not.

    double as_mev() const;
    double as_let() const;  ///< in MeV cm2/mg
    double as_um() const;
    double as_cm2() const;      ///< of a bit, or of the device if `per_device`
    double as_fluence() const;  ///< for each cm2
    /// From all directions, for each cm2 and second, and for each MeV or MeV cm2/mg if it has
    /// those.
    double as_flux() const;

    std::string written;
    std::vector<double> areas_cm2;
    std::optional<double> length_um;
    std::optional<double> seconds;
    std::optional<double> mev;
    std::optional<double> mg;
    std::optional<double> bits;
    bool per_steradian = false;
    bool per_device = false;
    std::vector<std::string> others;  ///< in lower case
    std::string misfit;               ///< a number, a repeated unit or an unknown divisor

private:
    void add(const std::string& word, int power, bool divides);
    void require(bool fits, const char* quantity, const char* units) const;
};

}  // namespace mbusim
