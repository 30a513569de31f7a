#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>

namespace mbusim {

struct ChildEnd {
    std::size_t item = 0;
    std::optional<std::string> exception;  ///< what() of one that escaped
    std::optional<std::string> crash;      ///< how the process ended, if in no orderly way
};

/// Calls `work` for items 0 to count - 1, each in a forked process, at most `jobs` at a time, and
/// tells `on_end` of each in this process. No child outlives the call or the process, whether an
/// exception, Ctrl-C or SIGKILL ends it. No other thread may be at work meanwhile.
void fork_each(std::size_t count, unsigned jobs, const std::function<void(std::size_t)>& work,
               const std::function<void(const ChildEnd&)>& on_end);

}  // namespace mbusim
