// The main example's trace, 800,000 lines of gzip at work, repeated to each length. Times are
// processor times.

#include <fmt/format.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cstdio>
#include <ctime>
#include <stdexcept>

#include <mbusim/workloads/workload.hpp>

#include "harness/ratio.hpp"

namespace mbusim::bench {
namespace {

constexpr const char* run_trace = R"("$1" run --json --set memory.size=1MiB --set workload.file=)";

/// What a shell script and its children used. In it, $1 is mbusim and $2 the gzipped trace.
rusage usage_of(const std::string& script) {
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

std::string copies_of(const std::string& path, int copies) {
    return fmt::format("for i in $(seq {}); do cat {}; done", copies, path);
}

/// The path of a file that a script has printed. It has no name, so it ends with this process.
std::string printed_by(const std::string& script) {
    std::FILE* file = std::tmpfile();
    if (file == nullptr) throw std::runtime_error("cannot make a temporary file");
    std::string path = fmt::format("/dev/fd/{}", fileno(file));
    usage_of(script + " >" + path);
    return path;
}

Measure script_seconds(const std::string& script) {
    return [=] {
        const rusage usage = usage_of(script + " >/dev/null 2>&1");
        return static_cast<double>(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
               static_cast<double>(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
    };
}

Measure script_peak_bytes(const std::string& script) {
    return
        [=] { return 1024 * static_cast<double>(usage_of(script + " >/dev/null 2>&1").ru_maxrss); };
}

/// From the file to requests that are ready to issue.
Measure reading_seconds(const std::string& path) {
    return [=] {
        WorkloadConfig config;
        config.kind = "trace";
        config.file = path;
        const std::clock_t start = std::clock();
        const auto workload = make_workload(config, {std::uint64_t{1} << 20, 4});
        for (Request request; workload->next(request);) {
        }
        return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    };
}

}  // namespace

void register_ratios() {
    constexpr auto at_most = Ratio::Kind::cost_at_most;
    const std::string once = printed_by(R"(gzip -dc "$2")");
    const std::string ten_times = printed_by(copies_of(once, 10));
    const auto piped = [&](int copies) { return copies_of(once, copies) + '|' + run_trace + '-'; };

    const Measure awk = script_seconds("mawk '{n+=NF}' " + ten_times);
    compare({"reading lackey, against awk", reading_seconds(ten_times), awk, at_most, 1, 5});
    compare({"reading and simulating lackey, against awk", script_seconds(run_trace + ten_times),
             awk, at_most, 1, 5});
    compare({"time for 100 million lines, against 20 million", script_seconds(piped(125)),
             mean_of(5, script_seconds(piped(25))), at_most, 5.5, 3});
    compare({"memory for 100 million lines, against 800,000", script_peak_bytes(piped(125)),
             script_peak_bytes(piped(1)), at_most, 1.1, 1});
}

}  // namespace mbusim::bench
