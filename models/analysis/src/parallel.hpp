#pragma once

#include <cstddef>
#include <functional>
#include <vector>

namespace mbusim {

/// Calls `work` once for each chunk below `chunks`, on up to `jobs` threads, and passes on what it
/// throws. With one job it starts no thread, so the process may still fork.
void for_each_chunk(std::size_t chunks, unsigned jobs,
                    const std::function<void(std::size_t)>& work);

/// Each chunk's result, in the order of the chunks. If a chunk draws from a random stream of its
/// own, nothing that is made of these depends on `jobs`, not even a floating-point sum.
template <class Work>
auto map_chunks(std::size_t chunks, unsigned jobs, const Work& work) {
    std::vector<decltype(work(chunks))> results(chunks);
    for_each_chunk(chunks, jobs, [&](std::size_t chunk) { results[chunk] = work(chunk); });
    return results;
}

}  // namespace mbusim
