// Measures of shell scripts. Times are processor times.
#pragma once

#include <fmt/format.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cstdio>
#include <stdexcept>

#include "harness/ratio.hpp"

namespace mbusim::bench {

/// What a shell script and its children used. In it, $1 is mbusim and $2 the gzipped trace.
inline rusage usage_of(const std::string& script) {
    constexpr const char* trace = MBUSIM_SOURCE_DIR "/configs/traces/gzip.lackey.gz";
    const std::array<const char*, 7> words{"sh",           "-c",  script.c_str(), "sh",
                                           MBUSIM_PROGRAM, trace, nullptr};
    pid_t child = 0;
    int status = 0;
    rusage usage{};
    if (posix_spawnp(&child, "sh", nullptr, nullptr, const_cast<char**>(words.data()), environ) !=
            0 ||
        wait4(child, &status, 0, &usage) != child || status != 0) {
        throw std::runtime_error("this failed: " + script);
    }
    return usage;
}

inline std::string copies_of(const std::string& path, int copies) {
    return fmt::format("for i in $(seq {}); do cat {}; done", copies, path);
}

/// The path of a file that a script has printed. It has no name, so it ends with this process.
inline std::string printed_by(const std::string& script) {
    std::FILE* file = std::tmpfile();
    if (file == nullptr) throw std::runtime_error("cannot make a temporary file");
    std::string path = fmt::format("/dev/fd/{}", fileno(file));
    usage_of(script + " >" + path);
    return path;
}

inline Measure script_seconds(const std::string& script) {
    return [=] {
        const rusage usage = usage_of(script + " >/dev/null 2>&1");
        return static_cast<double>(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
               static_cast<double>(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
    };
}

inline Measure script_peak_bytes(const std::string& script) {
    return
        [=] { return 1024 * static_cast<double>(usage_of(script + " >/dev/null 2>&1").ru_maxrss); };
}

}  // namespace mbusim::bench
