#pragma once

#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <cstddef>
#include <functional>
#include <vector>

namespace mbusim {

/// At least one, and no more than there are cores: TBB would print a warning.
inline int thread_count(unsigned jobs) {
    return static_cast<int>(std::clamp<unsigned>(jobs, 1, tbb::info::default_concurrency()));
}

/// What `work` makes of each chunk below `chunks`, in order, on up to `jobs` threads. With one job
/// it starts no thread, so the process may still fork. If a chunk draws from a random stream of its
/// own, nothing that is made of the results depends on `jobs`, not even a floating-point sum.
template <class Work>
auto map_chunks(std::size_t chunks, unsigned jobs, const Work& work) {
    std::vector<decltype(work(chunks))> results(chunks);
    const std::function<void(std::size_t)> fill = [&](std::size_t chunk) {
        results[chunk] = work(chunk);
    };
    if (jobs <= 1 || chunks <= 1) {
        for (std::size_t chunk = 0; chunk < chunks; ++chunk) fill(chunk);
    } else {
        tbb::task_arena(thread_count(jobs)).execute([&] {
            tbb::parallel_for(std::size_t{0}, chunks, fill, tbb::simple_partitioner{});
        });
    }
    return results;
}

}  // namespace mbusim
