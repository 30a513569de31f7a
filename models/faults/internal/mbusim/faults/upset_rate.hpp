// From a cross-section and a spectrum to upsets a bit a second. docs/radiation.md has the formulas.
#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace mbusim {

enum class Particle { proton, ion, neutron };

/// What a curve or a spectrum is plotted against.
enum class Abscissa {
    energy,  ///< in MeV
    let,     ///< in MeV cm2/mg
};

constexpr const char* unit_of(Abscissa abscissa) {
    return abscissa == Abscissa::let ? "MeV cm2/mg" : "MeV";
}

struct CurvePoint {
    double x = 0;
    double y = 0;
};

/// Rising in x. Points are joined on logarithmic axes, or by a straight line where one has a zero.
using Curve = std::vector<CurvePoint>;

struct Weibull {
    double at(double x) const;

    double onset = 0;
    double width = 1;
    double power = 1;
    double plateau = 0;
};

/// In cm2 a bit.
struct CrossSection {
    /// Measured points give nothing below the first, and stay level beyond the last.
    double at(double x) const;
    double onset() const;
    double plateau() const;

    std::variant<double, Weibull, Curve> curve;
    std::optional<Abscissa> abscissa;  ///< one value has none
};

/// One run of a beam test.
struct CrossSectionRun {
    double x = 0;
    double cross_section = 0;
    double exposure = 0;  ///< upsets for each cm2 of cross-section; 0 if there are no counts
};

/// Particles from all directions, for each cm2 and second. There are none below its first point.
struct Spectrum {
    Abscissa abscissa = Abscissa::energy;
    bool integral = false;  ///< of all above x, and not for each unit of x
    Curve flux;
};

struct UpsetRate {
    double per_bit_second() const { return running.empty() ? 0 : running.back().y; }
    /// What the particles up to x add, as a share of the rate.
    double share_below(double x) const;
    /// The inverse of that.
    double x_at(double share) const;

    Curve running;
};

/// For protons and neutrons: the integral of cross-section times flux.
UpsetRate folded_rate(const CrossSection& cross_section, const Spectrum& spectrum);

/// For ions: the integral rectangular parallelepiped, whose top is a square of the plateau's area.
UpsetRate irpp_rate(const CrossSection& cross_section, const Spectrum& spectrum, double depth_um);

/// What a source's rate was worked out from. A path is empty where there is no file.
struct RateOrigin {
    std::optional<Particle> particle;
    std::string spectrum_file;
    std::optional<double> flux;  ///< for each cm2 and second
    std::string cross_section_file;
    std::optional<CrossSection> cross_section;
    std::optional<double> depth_um;

    double upsets_per_bit_second = 0;
    bool counts_events = false;            ///< the heading of the cross-section's counts says so
    Abscissa abscissa = Abscissa::energy;  ///< of `rate`
    UpsetRate rate;                        ///< empty without a spectrum
    std::vector<std::string> warnings;
};

}  // namespace mbusim
