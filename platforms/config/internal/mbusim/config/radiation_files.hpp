// The files that shapes and rates are worked out from. Each reader throws InputError, with file and
// line, and adds to `warnings` what it may have misread.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include <mbusim/faults/beam_flips.hpp>
#include <mbusim/faults/upset_rate.hpp>

namespace mbusim {

/// No ion has a higher LET in silicon, even at a steep tilt. In MeV cm2/mg.
constexpr double highest_let = 300;
/// No curve or spectrum of ions ends below this one.
constexpr double lowest_last_let = 0.2;

/// Refuses the highest LET of a curve or a spectrum if its unit must be wrong by a thousand.
void check_highest_let(double let, double most = highest_let);

/// A CREME96 file or a table. `particle` picks among a table's columns, and must suit the file.
Spectrum read_spectrum(const std::string& path, std::optional<Particle> particle,
                       std::vector<std::string>& warnings);

/// A beam test's runs, rising in x.
struct MeasuredCrossSection {
    /// Runs at one x become one point.
    Curve curve() const;

    Abscissa abscissa = Abscissa::energy;
    bool per_device = false;  ///< the table does not say how many bits there were
    bool counts_events = false;
    bool names_bits =
        false;  ///< in its unit or in a column; a bare area is taken for that of a bit
    std::vector<CrossSectionRun> runs;
};

MeasuredCrossSection read_cross_section(const std::string& path, std::optional<Particle> particle,
                                        std::vector<std::string>& warnings);

/// What a logical log does not say of the tested part.
struct TestedPart {
    std::optional<std::uint64_t> bits;
    unsigned word_bits = 8;
};

/// Tables of coordinates or logical logs, all of one kind. No batch runs over two files.
BeamFlips read_beam_flips(const std::vector<std::string>& paths, const TestedPart& part,
                          std::vector<std::string>& warnings);

/// A warning, if the curve is too high for one bit.
std::optional<std::string> doubt_about_plateau(const CrossSection& curve, bool of_ions);

/// The rate of these inputs, with the files that they name read. An InputError has as its place
/// the name of a source's key.
RateOrigin with_rate_found(RateOrigin inputs);

}  // namespace mbusim
