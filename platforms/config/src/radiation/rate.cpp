// Whether a source's particle, cross-section and spectrum fit together, and what they give.

#include <fmt/format.h>

#include <cmath>

#include <mbusim/base/input_error.hpp>
#include <mbusim/config/radiation_files.hpp>

namespace mbusim {
namespace {

const char* name_of(Abscissa abscissa) {
    return abscissa == Abscissa::let ? "LET, as for ions" : "energy, as for protons and neutrons";
}

void load_cross_section(RateOrigin& origin) {
    if (origin.cross_section_file.empty()) return;
    const MeasuredCrossSection measured =
        read_cross_section(origin.cross_section_file, origin.particle, origin.warnings);
    if (measured.per_device) {
        throw InputError(origin.cross_section_file, "these cross-sections are of a whole device",
                         "add a column \"bits\" with the number of bits that were tested");
    }
    origin.counts_events = measured.counts_events;
    origin.cross_section = CrossSection{measured.curve(), measured.abscissa};
}

/// Gives the particle that the others imply, if none is named.
Particle checked_particle(const RateOrigin& origin, std::optional<Abscissa> of_curve,
                          std::optional<Abscissa> of_spectrum) {
    if (of_curve && of_spectrum && of_curve != of_spectrum) {
        throw InputError(
            "spectrum",
            concat("the cross-section is against ", name_of(*of_curve),
                   ", but the spectrum is against ", name_of(*of_spectrum)),
            "ions need LET in MeV cm2/mg and a .LET or .DLT spectrum; protons need MeV and a .TFX");
    }
    const std::optional<Abscissa> abscissa = of_spectrum ? of_spectrum : of_curve;
    const Particle particle =
        origin.particle.value_or(abscissa == Abscissa::let ? Particle::ion : Particle::proton);
    if (abscissa && (particle == Particle::ion) != (abscissa == Abscissa::let)) {
        throw InputError("particle",
                         concat("the ", of_curve ? "cross-section" : "spectrum", " is against ",
                                name_of(*abscissa)),
                         "name the particle that it is for, or correct its units");
    }
    return particle;
}

class Doubts {
public:
    Doubts(const CrossSection& curve, const Spectrum& spectrum, RateOrigin& origin)
        : curve_(curve), spectrum_(spectrum), flux_(spectrum.flux), origin_(origin) {}

    void about_spectrum() const {
        const double first = flux_.front().x;
        if (!curve_.abscissa) {
            add("one cross-section is taken for the whole spectrum, from {} up", x_text(first));
        } else if (curve_.at(first) > 0.01 * curve_.plateau() && first > curve_.onset()) {
            add("the spectrum starts at {}, where the cross-section is already {:.2g} cm2/bit, so "
                "it misses part of the "
                "curve's range and the rate is too low; extend it down to {}",
                x_text(first), curve_.at(first), x_text(curve_.onset()));
        }
        const auto [last, flux] = flux_.back();
        // An integral spectrum counts those beyond its end, but as if they were at the end.
        const double missed = spectrum_.integral
                                  ? flux * (curve_.plateau() - curve_.at(last))
                                  : flux * last * curve_.at(std::numeric_limits<double>::max());
        if (missed > 0.05 * origin_.upsets_per_bit_second &&
            curve_.at(last) <= curve_.at(2 * last)) {
            add("the spectrum ends at {} while its flux is still high, so it misses part of the "
                "curve's range and the "
                "rate is too low; extend it, or check that the file is not cut off",
                x_text(last));
        }
    }

    void about_measured_points() const {
        const auto* points = std::get_if<Curve>(&curve_.curve);
        if (points == nullptr) return;
        const auto [first, lowest] = points->front();
        const UpsetRate& rate = origin_.rate;
        if (lowest > 0 && flux_.front().x < first &&
            (lowest > 0.1 * curve_.plateau() ||
             (lowest > 0.01 * curve_.plateau() && rate.share_below(1.5 * first) > 0.05))) {
            add("the measured curve stops at {}, where it is still high ({:.2g} cm2/bit), and "
                "nothing is counted below; "
                "measure lower, or add a row of 0 where you take it to end",
                x_text(first), lowest);
        }
        if (const double beyond = 1 - rate.share_below(points->back().x); beyond > 0.5) {
            add("the measured curve stops at {}, where it is still high, and {:.0f}% of the rate "
                "comes from taking it as "
                "level beyond; measure higher, or add a row of 0 where you take it to end",
                x_text(points->back().x), 100 * beyond);
        }
    }

private:
    std::string x_text(double x) const {
        return fmt::format("{:.4g} {}", x, unit_of(spectrum_.abscissa));
    }

    template <class... Figures>
    void add(fmt::format_string<Figures...> text, Figures&&... figures) const {
        origin_.warnings.push_back(fmt::format(text, std::forward<Figures>(figures)...));
    }

    const CrossSection& curve_;
    const Spectrum& spectrum_;
    const Curve& flux_;
    RateOrigin& origin_;
};

void fold_spectrum(const CrossSection& curve, RateOrigin& origin) {
    const Spectrum spectrum = at_place("spectrum", [&] {
        return read_spectrum(origin.spectrum_file, origin.particle, origin.warnings);
    });
    origin.particle = checked_particle(origin, curve.abscissa, spectrum.abscissa);
    origin.abscissa = spectrum.abscissa;
    const bool of_ions = origin.particle == Particle::ion;
    if (of_ions && !curve.abscissa) {
        throw InputError("cross_section",
                         "one value does not say which ions of the spectrum cause upsets",
                         "give a Weibull curve or measured points");
    }
    if (of_ions && !origin.depth_um)
        origin.warnings.emplace_back("the sensitive depth is taken to be 1 um; set depth");
    if (of_ions) origin.depth_um = origin.depth_um.value_or(1);
    origin.rate = of_ions ? irpp_rate(curve, spectrum, origin.depth_um.value())
                          : folded_rate(curve, spectrum);
    origin.upsets_per_bit_second = origin.rate.per_bit_second();

    const double last = spectrum.flux.back().x;
    if (origin.upsets_per_bit_second == 0 ||
        (last <= curve.onset() && spectrum.flux.back().y > 0)) {
        const char* unit = unit_of(spectrum.abscissa);
        throw InputError("spectrum",
                         fmt::format("it runs from {:.4g} to {:.4g} {}, and misses the range of "
                                     "the cross-section, which starts at {:.4g} {}",
                                     spectrum.flux.front().x, last, unit, curve.onset(), unit),
                         "check the units of both, or give a wider spectrum");
    }
    const Doubts doubts(curve, spectrum, origin);
    doubts.about_spectrum();
    doubts.about_measured_points();
}

}  // namespace

std::optional<std::string> doubt_about_plateau(const CrossSection& curve, bool of_ions) {
    // Slow protons ionise a cell directly, which gives a peak that only measured points can have.
    const double highest = of_ions                                      ? 1e-3
                           : std::holds_alternative<Curve>(curve.curve) ? 1e-8
                                                                        : 2e-10;
    if (curve.plateau() <= highest) return std::nullopt;
    return fmt::format(
        "{:.3g} cm2 is far more than the cross-section of a bit; if it is the device's, divide it "
        "by the bits",
        curve.plateau());
}

RateOrigin with_rate_found(RateOrigin inputs) {
    at_place("cross_section", [&] { load_cross_section(inputs); });
    const CrossSection& curve = inputs.cross_section.value();
    if (!inputs.spectrum_file.empty()) {
        fold_spectrum(curve, inputs);
    } else if (curve.abscissa) {
        throw InputError(
            "flux", "one flux does not say where on the cross-section's curve the particles lie",
            "give a spectrum, or one cross-section, as \"8e-14 cm2/bit\"");
    } else {
        inputs.upsets_per_bit_second = curve.plateau() * inputs.flux.value();
    }
    const bool of_ions = inputs.particle == Particle::ion;
    if (const auto doubt = doubt_about_plateau(curve, of_ions)) inputs.warnings.push_back(*doubt);
    if (inputs.depth_um && (!of_ions || inputs.flux))
        inputs.warnings.emplace_back("depth counts only for a spectrum of ions");
    return inputs;
}

}  // namespace mbusim
