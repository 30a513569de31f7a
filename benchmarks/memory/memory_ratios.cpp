#include <sched.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <stdexcept>

#include <mbusim/config/settings.hpp>
#include <mbusim/memory/protected_memory.hpp>

#include "driver.hpp"
#include "harness/ratio.hpp"
#include "plain_memory.hpp"

namespace mbusim::bench {
namespace {

constexpr std::uint64_t memory_bytes = std::uint64_t{64} * 1024;
constexpr std::uint64_t many_accesses = 1'000'000;
constexpr int short_rounds = 61;

/// Children would start on the cores in turn, and each side would keep to a core of its own speed.
void stay_on_this_core() {
    cpu_set_t core;
    CPU_ZERO(&core);
    CPU_SET(sched_getcpu(), &core);
    if (sched_setaffinity(0, sizeof core, &core) != 0)
        throw std::runtime_error("cannot choose a core");
}

/// SystemC elaborates once, so each measurement gets a process of its own.
Measure in_child(Measure measure) {
    return [measure = std::move(measure)] {
        std::array<int, 2> ends{};
        if (pipe(ends.data()) != 0) throw std::runtime_error("cannot make a pipe");
        double cost = 0;
        const pid_t child = fork();
        if (child == 0) {
            cost = measure();
            _exit(write(ends[1], &cost, sizeof cost) == sizeof cost ? 0 : 1);
        }
        close(ends[1]);
        const bool measured = read(ends[0], &cost, sizeof cost) == sizeof cost;
        close(ends[0]);
        waitpid(child, nullptr, 0);
        if (!measured) throw std::runtime_error("a measurement failed");
        return cost;
    };
}

/// Scrubbed every 10 ms, with this many single-cell strikes a simulated second.
MemoryConfig struck_memory(const char* code, double strikes_per_second) {
    MemoryConfig config;
    config.size_bytes = memory_bytes;
    config.code = code;
    config.scrub_period_seconds = 10e-3;
    config.faults.rate_per_bit_second =
        strikes_per_second / static_cast<double>(MemoryPlan(config).geometry.cell_count());
    return config;
}

/// The same size, scrubbing and strikes behind one of the shipped controllers.
MemoryConfig behind_profile(const std::string& name) {
    MemoryConfig config =
        load_memory_config(MBUSIM_SOURCE_DIR "/configs/controllers/" + name + ".toml");
    const MemoryConfig usual = struck_memory("secded-39-32", 100);
    config.size_bytes = usual.size_bytes;
    config.scrub_period_seconds = usual.scrub_period_seconds;
    config.faults = usual.faults;
    return config;
}

template <class Memory>
double seconds_driving(Memory& memory, Style style, std::uint64_t accesses) {
    Driver driver("driver", style, memory_bytes, accesses);
    driver.socket.bind(memory.socket);
    return seconds_of([] { sc_core::sc_start(); });
}

template <Dispatch How = Dispatch::index>
Measure plain(Style style, std::uint64_t accesses = many_accesses) {
    return in_child([=] {
        PlainMemory<How> memory("plain", memory_bytes);
        return seconds_driving(memory, style, accesses) / static_cast<double>(accesses);
    });
}

/// Fails unless at least `least_corrected` of the reads were corrected.
Measure ours(const MemoryConfig& config, Style style, std::uint64_t accesses = many_accesses,
             double least_corrected = 0) {
    return in_child([=] {
        ProtectedMemory<32> memory("sram", config);
        const double seconds = seconds_driving(memory, style, accesses);
        const MemoryCounters& counters = memory.counters();
        if (static_cast<double>(counters.outcomes.corrected) <
            least_corrected * static_cast<double>(counters.reads)) {
            throw std::runtime_error("too few reads were corrected");
        }
        return seconds / static_cast<double>(accesses);
    });
}

Measure times(double factor, Measure measure) {
    return [factor, measure = std::move(measure)] { return factor * measure(); };
}

/// A year of idling at 1 ns resolution, under the 65 nm share of small clusters.
Measure idle_year(double strikes, std::optional<double> scrub_period) {
    return in_child([=] {
        sc_core::sc_set_time_resolution(1, sc_core::SC_NS);
        MemoryConfig config = struck_memory("clc-a-65-32", strikes / seconds_per_year);
        config.faults.sizes = {73.6, 14, 5.6, 3, 1.5};
        config.scrub_period_seconds = scrub_period;
        ProtectedMemory<32> memory("sram", config);
        seconds_driving(memory, Style::blocking, 0);
        return seconds_of([&] {
            sc_core::sc_start(seconds_per_year, sc_core::SC_SEC);
            memory.counters();
        });
    });
}

/// The same year for 1 MiB in low Earth orbit, with the building of the memory.
Measure year_in_orbit(std::optional<double> scrub_period) {
    return in_child([=] {
        sc_core::sc_set_time_resolution(1, sc_core::SC_NS);
        MemoryConfig config;
        config.size_bytes = std::uint64_t{1} << 20;
        config.faults.rate_per_bit_second = 4.04e-7 / seconds_per_day;
        config.faults.rate_counts = RateCounts::upsets;
        config.faults.sizes = {73.6, 14, 5.6, 3, 1.5};
        config.scrub_period_seconds = scrub_period;
        Driver driver("driver", Style::blocking, memory_bytes, 0);
        return seconds_of([&] {
            ProtectedMemory<32> memory("sram", config);
            driver.socket.bind(memory.socket);
            sc_core::sc_start();
            sc_core::sc_start(seconds_per_year, sc_core::SC_SEC);
            memory.counters();
        });
    });
}

/// What the peak resident size grows by when a memory is built and used.
Measure host_bytes(const char* code, std::uint64_t size) {
    return in_child([=] {
        const auto peak = [] {
            rusage usage{};
            getrusage(RUSAGE_SELF, &usage);
            return 1024 * static_cast<double>(usage.ru_maxrss);
        };
        MemoryConfig config = struck_memory(code, 1);
        config.size_bytes = size;
        config.scrub_period_seconds = 10;
        const double before = peak();
        ProtectedMemory<32> memory("sram", config);
        seconds_driving(memory, Style::blocking, many_accesses);
        return peak() - before;
    });
}

void compare_blocking(const std::string& name, const Measure& measure, double target,
                      double branch_free_target = 0.7) {
    constexpr auto kind = Ratio::Kind::speed_at_least;
    compare({name + "/beside the usual memory", measure, plain<Dispatch::branch>(Style::blocking),
             kind, target, short_rounds});
    compare({name + "/beside a branch-free one", measure, plain(Style::blocking), kind,
             branch_free_target, short_rounds});
}

}  // namespace

void register_ratios() {
    using Kind = Ratio::Kind;
    stay_on_this_core();
    // A clean access meets no decoder, so a code matters only through the width of its word and its
    // cycles. These have every width in the catalogue: 8, 16, 32, 64 and 512 bits.
    for (const char* code : {"secded-13-8", "pcosa-64-16", "clc-a-65-32", "secded-39-32",
                             "secded-72-64", "pcosa-1024-676"}) {
        compare_blocking(std::string("clean b_transport/") + code,
                         ours(struck_memory(code, 100), Style::blocking),
                         MemoryPlan(struck_memory(code, 0)).format.word_bits() == 8 ? 0.8 : 0.9);
    }
    for (const char* name : {"pulp", "opentitan", "opentitan-correcting", "cortex-r"}) {
        compare_blocking(std::string("clean b_transport/") + name + " profile",
                         ours(behind_profile(name), Style::blocking), 0.9);
    }
    // An access takes about 4 ns, and every strike is met by one access. The run is longer,
    // since the flips take a while to build up.
    for (const char* code : {"clc-a-65-32", "secded-39-32"}) {
        compare_blocking(std::string("1% of reads corrected/") + code,
                         ours(struck_memory(code, 2.6e6), Style::blocking, 4 * many_accesses, 0.01),
                         0.75, 0.55);
    }
    const MemoryConfig config = struck_memory("clc-a-65-32", 100);
    compare({"four phases", ours(config, Style::four_phase, many_accesses / 10),
             plain(Style::four_phase, many_accesses / 10), Kind::speed_at_least, 0.8,
             short_rounds});
    compare({"DMI", ours(config, Style::direct, 5 * many_accesses),
             plain(Style::direct, 5 * many_accesses), Kind::speed_at_least, 0.97, short_rounds});

    compare({"idle year scrubbed/1 MiB in low orbit", year_in_orbit(1), year_in_orbit(std::nullopt),
             Kind::cost_at_most, 2});
    compare({"idle year scrubbed/20000 strikes alone", idle_year(2e4, 1),
             idle_year(2e4, std::nullopt), Kind::cost_at_most, 2});
    compare({"ten times the strikes", idle_year(2e5, 1), mean_of(10, idle_year(2e4, 1)),
             Kind::cost_at_most, 11});
    compare({"ten times the accesses", times(10, ours(config, Style::blocking, 10 * many_accesses)),
             mean_of(10, ours(config, Style::blocking)), Kind::cost_at_most, 11});

    constexpr std::uint64_t large = std::uint64_t{512} << 20;
    for (const char* code : {"clc-a-65-32", "secded-13-8"}) {
        compare({std::string("host memory/") + code, host_bytes(code, large),
                 [] { return static_cast<double>(large); }, Kind::cost_at_most, 1.2, 1});
    }
}

}  // namespace mbusim::bench
