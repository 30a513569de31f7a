#pragma once

#include <string_view>

namespace mbusim {

enum class MacroQuantity { area_mm2, energy_pj, power_mw };

/// A figure from a memory macro's data sheet, in the unit that its MacroQuantity names.
struct ParsedFigure {
    double value;
    bool per_cell;
};

/// "15.3 mm2", "4 pJ/cell". Throws InputError, as the parsers of quantity.hpp do.
ParsedFigure parse_macro_figure(std::string_view text, MacroQuantity quantity);

}  // namespace mbusim
