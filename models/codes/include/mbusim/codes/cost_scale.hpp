#pragma once

namespace mbusim {

/// The factors that take a cell library's figures to the papers' 65 nm.
struct CostScale {
    double area = 1;
    double power = 1;
    double delay = 1;
};

/// Those of the OSU 180 nm library, with which the catalogue's synthesised costs were made.
CostScale catalogue_cost_scale();

}  // namespace mbusim
