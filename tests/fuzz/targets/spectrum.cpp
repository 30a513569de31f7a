// CREME96 files and tables of flux, and the rates that they give.

#include <cmath>

#include <mbusim/config/radiation_files.hpp>

#include "target.hpp"

namespace mbusim::fuzz {
namespace {

void check_rate(const RateOrigin& inputs) {
    const RateOrigin found = with_rate_found(inputs);
    require(std::isfinite(found.upsets_per_bit_second) && found.upsets_per_bit_second > 0,
            "a rate is a number above zero");
    require(found.rate.x_at(0.05) <= found.rate.x_at(0.95),
            "a rate comes from a range of the spectrum");
}

bool read_any_spectrum(std::string_view input) {
    RateOrigin inputs;
    inputs.spectrum_file = saved("spectrum", input);
    return accepts([&] {
        const Abscissa abscissa =
            read_spectrum(inputs.spectrum_file, std::nullopt, inputs.warnings).abscissa;
        inputs.cross_section = CrossSection{Curve{{1, 0}, {20, 1e-9}}, abscissa};
        check_rate(inputs);
    });
}

std::vector<std::string> spectrum_seeds() {
    return {
        "1 a.TFX 200 4\n%made up\n1.0E-01 1.0E+03 3 1 2\n\n5.0E+01 2.0E+01 1.0E-03\n\n1.0E+00 "
        "1.0E+00 0.0E+00\n",
        "0 a.DLT\n1.0E+03 1.1E+04 4 2 92 SILICON\n\n0.0E+00 3.0E-02 2.0E-04 0.0E+00\n",
        "# protons\nenergy (MeV),flux (/cm2/s/MeV)\n0.5,0.13\n30,0.95\n500,0.013\n",
        "LET [MeV cm²/g];Integral flux [m^-2 s^-1 sr^-1]\n900;5,5\n2e4;1e-3\n3e4;0\n"};
}

const Target spectrum_target("spectrum", read_any_spectrum, spectrum_seeds);

}  // namespace
}  // namespace mbusim::fuzz
