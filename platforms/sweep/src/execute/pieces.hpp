#pragma once

#include <mbusim/config/experiment.hpp>
#include <mbusim/sweep/manifest.hpp>

namespace mbusim::sweep {

/// The code of the same memory with no ECC.
CodeChoice baseline_code(const MemoryConfig& memory);

/// The JSON that a folder stores. Throws InputError.
std::string compute_piece(PieceKind kind, const Experiment& experiment);

}  // namespace mbusim::sweep
