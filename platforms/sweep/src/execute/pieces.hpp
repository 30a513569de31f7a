#pragma once

#include <mbusim/config/experiment.hpp>
#include <mbusim/json/json.hpp>
#include <mbusim/sweep/manifest.hpp>

namespace mbusim::sweep {

/// The code of the same memory with no ECC.
CodeChoice baseline_code(const MemoryConfig& memory);

/// Whether a point with this run piece has a PieceKind::charged_run too.
bool needs_charged_run(const Json& run);

/// The JSON that a folder stores. Throws InputError.
std::string compute_piece(PieceKind kind, const Experiment& experiment);

}  // namespace mbusim::sweep
