// Measured cross-sections, the rates that they give, and the curves that are fitted to them.

#include <cmath>

#include <mbusim/analysis/beam_test.hpp>
#include <mbusim/config/radiation_files.hpp>

#include "target.hpp"

namespace mbusim::fuzz {
namespace {

bool read_any_cross_section(std::string_view input) {
    static const std::string protons =
        saved("protons.csv", "energy (MeV),flux (/cm2/s)\n0.1,9\n1e3,1e-3\n");
    RateOrigin inputs;
    inputs.cross_section_file = saved("sigma", input);
    inputs.spectrum_file = protons;
    return accepts([&] {
        const MeasuredCrossSection measured =
            read_cross_section(inputs.cross_section_file, std::nullopt, inputs.warnings);
        if (measured.abscissa == Abscissa::energy) {
            return require(std::isfinite(with_rate_found(inputs).upsets_per_bit_second),
                           "a rate is a number");
        }
        // A fit takes long, so only some inputs get one.
        if (input.size() % 16 == 0)
            require(fit_weibull(measured.runs).plateau > 0, "a fitted curve has a plateau");
    });
}

std::vector<std::string> cross_section_seeds() {
    return examples("configs/radiation", {"-test.csv", "cy62167-protons.csv", "slow-protons.csv"});
}

const Target cross_section_target("cross_section", read_any_cross_section, cross_section_seeds);

}  // namespace
}  // namespace mbusim::fuzz
