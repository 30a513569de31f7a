#pragma once

#include <vector>

#include <mbusim/sweep/execute.hpp>

namespace mbusim::sweep {

/// What a folder lacks of a shard.
struct Backlog {
    /// The work of one process.
    struct Task {
        std::size_t point;  ///< the first that needs these pieces
        std::vector<PieceKind> kinds;
    };

    /// Forgets the failures of the pieces that it lists, since they are to be tried again.
    Backlog(const Manifest& manifest, const Folder& folder, Shard shard);

    std::size_t points = 0;               ///< of the shard
    std::vector<std::size_t> unfinished;  ///< those that lack a piece
    std::vector<Task> tasks;              ///< each missing piece once, in the order of the points
};

}  // namespace mbusim::sweep
