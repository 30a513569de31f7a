#pragma once

#include <mbusim/faults/upset_rate.hpp>
#include <mbusim/text/line_reader.hpp>

namespace mbusim::config {

/// By its first lines, or by its name.
bool is_creme96(LineReader& lines);

/// The protons of an energy spectrum, or all of an LET spectrum. Throws InputError.
Spectrum read_creme96(LineReader& lines, std::vector<std::string>& warnings);

}  // namespace mbusim::config
