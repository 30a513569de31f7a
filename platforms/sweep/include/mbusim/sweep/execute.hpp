#pragma once

#include <string>
#include <vector>

#include <mbusim/sweep/folder.hpp>
#include <mbusim/sweep/plan.hpp>

namespace mbusim::sweep {

/// The points whose number leaves the remainder `index` when divided by `count`.
struct Shard {
    /// "I/N". I may count from 0 or from 1, since N leaves the same remainder as 0.
    /// Throws InputError.
    static Shard parse(const std::string& text);

    std::size_t index = 0;
    std::size_t count = 1;
};

struct Failure {
    std::size_t point = 0;
    std::string reason;
};

struct Execution {
    std::size_t points = 0;  ///< of the shard
    std::size_t reused = 0;  ///< the folder already held them
    std::vector<Failure> failures;
};

/// Computes what the folder lacks of a shard, each point in a process of its own, and tries again
/// what failed before. A piece that fails is recorded, and the rest go on. Throws if the folder
/// cannot be written or an input file changes. Call it before any thread has started.
Execution execute(const Plan& plan, const Folder& folder, Shard shard, unsigned jobs,
                  const OnProgress& on_progress = {});

/// Whether every piece has either a result or a recorded failure.
bool is_settled(const Manifest& manifest, const Folder& folder);

}  // namespace mbusim::sweep
