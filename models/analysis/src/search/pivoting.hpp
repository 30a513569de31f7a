#pragma once

#include <mbusim/analysis/search/matrix_search.hpp>
#include <mbusim/base/random.hpp>

namespace mbusim::search {

/// The lightest matrix met on a walk through other choices of the check cells. Adding rows to one
/// another changes no codeword, so it corrects what `matrix` corrects.
SystematicMatrix with_lighter_check_cells(SystematicMatrix matrix, SearchCriterion criterion,
                                          Random& random);

}  // namespace mbusim::search
