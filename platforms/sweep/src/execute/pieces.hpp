#pragma once

#include <functional>

#include <mbusim/json/json.hpp>
#include <mbusim/sweep/folder.hpp>

namespace mbusim::sweep {

/// The code of the same memory with no ECC.
CodeChoice baseline_code(const MemoryConfig& memory);

/// Whether a point with this run piece has a PieceKind::charged_run too.
bool needs_charged_run(const Json& run);

/// The JSON that a folder stores. Throws InputError.
std::string compute_piece(PieceKind kind, Halves halves, const Experiment& experiment,
                          const std::function<std::string()>& lifetime);

/// Those that lack a piece. Forgets the failures of such pieces, since they are to be tried again.
std::vector<std::size_t> unfinished_points(const Manifest& manifest, const Folder& folder);

}  // namespace mbusim::sweep
