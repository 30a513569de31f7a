#include "parallel.hpp"

#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>

namespace mbusim {

void for_each_chunk(std::size_t chunks, unsigned jobs,
                    const std::function<void(std::size_t)>& work) {
    if (jobs <= 1 || chunks <= 1) {
        for (std::size_t chunk = 0; chunk < chunks; ++chunk) work(chunk);
        return;
    }
    // TBB prints a warning when it is asked for more threads than there are cores.
    const auto cores = static_cast<unsigned>(tbb::info::default_concurrency());
    tbb::task_arena arena(static_cast<int>(std::min(jobs, cores)));
    arena.execute(
        [&] { tbb::parallel_for(std::size_t{0}, chunks, work, tbb::simple_partitioner{}); });
}

}  // namespace mbusim
