#include "backlog.hpp"

#include <map>
#include <memory_resource>

namespace mbusim::sweep {

Backlog::Backlog(const Manifest& manifest, const Folder& folder, Shard shard) {
    // In blocks of its own: holes in the heap would cost every child its page faults.
    std::pmr::monotonic_buffer_resource blocks;
    std::pmr::map<Fingerprint, bool> is_missing(&blocks);
    for (std::size_t point = shard.index; point < manifest.points.size(); point += shard.count) {
        bool finished = true;
        Task own{point};
        for (const PieceKind kind : piece_kinds) {
            const Piece piece = manifest.piece(point, kind);
            const auto [entry, is_new] = is_missing.emplace(piece.key, false);
            if (is_new && !folder.result(piece)) {
                entry->second = true;
                folder.forget_failure(piece);
                // A process can elaborate SystemC only once, and the run needs that too.
                if (kind == PieceKind::baseline) {
                    tasks.push_back({point, {kind}});
                } else {
                    own.kinds.push_back(kind);
                }
            }
            finished = finished && !entry->second;
        }
        if (!own.kinds.empty()) tasks.push_back(std::move(own));
        ++points;
        if (!finished) unfinished.push_back(point);
    }
}

}  // namespace mbusim::sweep
