#include <mbusim/sweep/execute.hpp>

#include <cstdint>
#include <map>
#include <memory_resource>
#include <utility>

#include <mbusim/faults/shape.hpp>
#include <mbusim/process/fork_each.hpp>
#include <mbusim/text/quantity.hpp>

#include "pieces.hpp"

namespace mbusim::sweep {
namespace {

/// Runs in the child. What escapes from here is no fault of the point's, and ends the sweep.
/// Gives the piece, or why it failed.
std::pair<std::string, bool> compute_and_store(const Plan& plan, const Folder& folder,
                                               std::size_t point, PieceKind kind) {
    const Piece piece = plan.manifest().piece(point, kind);
    if (auto stored = folder.result(piece)) return {std::move(*stored), true};
    const auto lifetime = [&] {
        auto [text, computed] = compute_and_store(plan, folder, point, PieceKind::lifetime);
        if (!computed) throw std::runtime_error(text);
        return text;
    };
    std::string text;
    bool computed = false;
    try {
        text = plan.compute(point, kind, lifetime);
        computed = true;
    } catch (const std::bad_alloc&) {
        text = "the host ran out of memory; try fewer --jobs, or a smaller memory.size";
    } catch (const std::exception& error) {
        text = error.what();
    }
    plan.check_inputs_unchanged();
    computed ? folder.store_result(piece, text) : folder.store_failure(piece, text);
    return {text, computed};
}

/// The pieces that a point is known to need so far.
std::vector<PieceKind> kinds_of(std::size_t point, const Manifest& manifest, const Folder& folder) {
    std::vector<PieceKind> kinds = manifest.kinds();
    const std::optional<std::string> run = folder.result(manifest.piece(point, PieceKind::run));
    if (run && needs_charged_run(Json::parse(*run))) kinds.push_back(PieceKind::charged_run);
    return kinds;
}

/// The work of one process.
struct Task {
    std::size_t point;  ///< the first that needs these pieces
    std::vector<PieceKind> kinds;
};

/// What a folder lacks of a shard.
struct Backlog {
    /// Forgets the failures of the pieces that it lists, since they are to be tried again.
    Backlog(const Manifest& manifest, const Folder& folder, Shard shard) {
        // In blocks of its own: holes in the heap would cost every child its page faults.
        std::pmr::monotonic_buffer_resource blocks;
        std::pmr::map<std::pair<PieceKind, Fingerprint>, bool> is_missing(&blocks);
        for (std::size_t point = shard.index; point < manifest.points.size();
             point += shard.count) {
            bool finished = true;
            Task own{point};
            for (const PieceKind kind : kinds_of(point, manifest, folder)) {
                const Piece piece = manifest.piece(point, kind);
                const auto [entry, is_new] = is_missing.emplace(std::pair(kind, piece.key), false);
                if (is_new && !folder.result(piece)) {
                    entry->second = true;
                    folder.forget_failure(piece);
                    // A process can elaborate SystemC only once, and the run needs that too.
                    if (kind == PieceKind::baseline || kind == PieceKind::charged_run) {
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

    std::size_t points = 0;               ///< of the shard
    std::vector<std::size_t> unfinished;  ///< those that lack a piece
    std::vector<Task> tasks;              ///< each missing piece once, in the order of the points
};

bool has_outcome(const Folder& folder, const Piece& piece) {
    return folder.result(piece) || folder.failure(piece);
}

/// Blames the piece that was under way, and gives those after it, which other points may need.
Task after_crash(const Task& task, const std::string& reason, const Manifest& manifest,
                 const Folder& folder) {
    Task rest = task;
    while (!rest.kinds.empty()) {
        const Piece piece = manifest.piece(task.point, rest.kinds.front());
        rest.kinds.erase(rest.kinds.begin());
        if (has_outcome(folder, piece)) continue;
        folder.store_failure(piece, reason);
        break;
    }
    return rest;
}

std::vector<Failure> failures_among(const std::vector<std::size_t>& points,
                                    const Manifest& manifest, const Folder& folder) {
    std::vector<Failure> failures;
    for (const std::size_t point : points) {
        for (const PieceKind kind : kinds_of(point, manifest, folder)) {
            const Piece piece = manifest.piece(point, kind);
            std::optional<std::string> reason = folder.failure(piece);
            if (!reason || folder.result(piece)) continue;
            failures.push_back({point, std::move(*reason)});
            break;
        }
    }
    return failures;
}

}  // namespace

std::vector<std::size_t> unfinished_points(const Manifest& manifest, const Folder& folder) {
    return Backlog(manifest, folder, {}).unfinished;
}

Shard Shard::parse(const std::string& text) {
    const std::size_t slash = text.find('/');
    const char* const cure = "write I/N with I from 1 to N, as 2/8";
    if (slash == std::string::npos) throw InputError("", quote(text) + " is no shard", cure);
    const std::uint64_t index = parse_count(text.substr(0, slash));
    const std::uint64_t count = parse_count(text.substr(slash + 1));
    if (count == 0 || index > count) throw InputError("", "there is no shard " + quote(text), cure);
    if (count > most_points) {
        throw InputError("", "no sweep has that many points",
                         "use up to " + format_count(most_points) + " shards");
    }
    return {index % count, count};
}

Execution execute(const Plan& plan, const Folder& folder, Shard shard, unsigned jobs,
                  const OnProgress& on_progress) {
    const Manifest& manifest = plan.manifest();
    Backlog backlog(manifest, folder, shard);
    std::vector<Task>& tasks = backlog.tasks;
    // Listed here once, these are shared; otherwise every child would list them again.
    for (unsigned cells = 1; !tasks.empty() && cells <= largest_listed_cluster; ++cells) {
        packed_clusters(cells);
    }

    std::vector<std::uint8_t> open_tasks(manifest.points.size());
    std::size_t done = backlog.points;
    for (const Task& task : tasks) done -= open_tasks[task.point]++ == 0 ? 1 : 0;
    std::vector<Task> left_over;
    const auto work = [&](std::size_t item) {
        for (const PieceKind kind : tasks[item].kinds) {
            compute_and_store(plan, folder, tasks[item].point, kind);
        }
    };
    const auto on_end = [&](const ChildEnd& end) {
        if (end.exception) {
            throw std::runtime_error(*end.exception +
                                     "; what has finished is kept, so run the same command again");
        }
        const Task& task = tasks[end.item];
        if (task.kinds.front() == PieceKind::run &&
            kinds_of(task.point, manifest, folder).back() == PieceKind::charged_run) {
            left_over.push_back({task.point, {PieceKind::charged_run}});
            ++open_tasks[task.point];
        }
        if (end.crash) {
            Task rest = after_crash(task, *end.crash, manifest, folder);
            if (!rest.kinds.empty()) return left_over.push_back(std::move(rest));
        }
        if (--open_tasks[task.point] == 0) ++done;
        if (on_progress) on_progress(done, backlog.points);
    };
    for (; !tasks.empty(); tasks = std::exchange(left_over, {})) {
        fork_each(tasks.size(), jobs, work, on_end);
    }
    return {backlog.points, backlog.points - backlog.unfinished.size(),
            failures_among(backlog.unfinished, manifest, folder)};
}

bool is_settled(const Manifest& manifest, const Folder& folder) {
    folder.refresh();
    // From the end, where an unfinished shard has its gaps.
    for (std::size_t point = manifest.points.size(); point-- > 0;) {
        for (const PieceKind kind : kinds_of(point, manifest, folder)) {
            if (!has_outcome(folder, manifest.piece(point, kind))) return false;
        }
    }
    return true;
}

}  // namespace mbusim::sweep
