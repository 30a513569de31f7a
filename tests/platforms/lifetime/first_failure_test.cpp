// Estimates under a workload, against the first failures of the TLM memory that runs it.

#include <gmock/gmock.h>
#include <tlm_utils/simple_initiator_socket.h>

#include <cmath>
#include <cstdio>
#include <deque>

#include <mbusim/analysis/interval.hpp>
#include <mbusim/config/settings.hpp>
#include <mbusim/memory/protected_memory.hpp>
#include <mbusim/testbench/lifetime.hpp>

#include "harness/files.hpp"
#include "harness/simulation.hpp"

namespace mbusim::test {
namespace {

struct Flight : sc_core::sc_module {
    tlm_utils::simple_initiator_socket<Flight> socket{"socket"};
    ProtectedMemory<32> memory;

    Flight(const sc_core::sc_module_name& name, const MemoryConfig& config)
        : sc_module(name), memory("memory", config) {
        socket.bind(memory.socket);
        memory.on_access(
            [this](const AccessEvent& event) { doubtful_ |= event.kind != AccessKind::scrub; });
    }

    /// `next` gives the requests of one master that waits for each.
    Outcome first_failure(const std::function<const Request&()>& next, double seconds) {
        const sc_core::sc_time end(seconds, sc_core::SC_SEC);
        const std::uint64_t clock = memory.clock_period().value();
        tlm::tlm_generic_payload payload;
        std::vector<std::uint8_t> bytes;
        for (sc_core::sc_time time;;) {
            const Request& request = next();
            time += sc_core::sc_time::from_value(request.gap_cycles * clock);
            if (time >= end) return Outcome::clean;
            bytes = request.data;
            bytes.resize(request.size);
            payload.set_command(request.operation == Operation::write ? tlm::TLM_WRITE_COMMAND
                                                                      : tlm::TLM_READ_COMMAND);
            payload.set_address(request.address);
            payload.set_data_ptr(bytes.data());
            payload.set_data_length(request.size);
            payload.set_streaming_width(request.size);
            socket->b_transport(payload, time);
            if (!std::exchange(doubtful_, false)) continue;
            const MemoryCounters& counted = memory.counters();
            if (counted.outcomes.uncorrectable + counted.failed_writes != 0)
                return Outcome::uncorrectable;
            if (counted.outcomes.silent != 0) return Outcome::silent;
        }
    }

private:
    bool doubtful_ = false;
};

struct Loaded {
    const char* name;
    std::vector<std::string> keys;
};

void expect_first_failures(const Experiment& experiment, std::uint64_t missions, double precision) {
    LifetimeOptions options;
    options.effort.precision = precision;
    const LifetimeEstimate estimate = estimate_lifetime(experiment, options).estimate;

    MemoryConfig config = experiment.memory;
    config.faults.acceleration = 1;
    std::deque<Flight> fleet;
    for (config.seed = 0; config.seed < missions; ++config.seed) {
        fleet.emplace_back(sc_core::sc_gen_unique_name("flight"), config);
    }
    OutcomeCounts ends;
    simulate([&] {
        WorkloadConfig workload = experiment.masters.front().workload;
        workload.repeat = 1000;
        WorkloadContext context{config.size_bytes, fleet.front().memory.plan().format.word_bytes()};
        // A trace is read once, and a random workload is drawn afresh for each mission.
        std::unique_ptr<Workload> source;
        std::vector<Request> requests;
        for (Flight& flight : fleet) {
            if (!source || workload.file.empty()) {
                ++context.seed;
                source = make_workload(workload, context);
                requests.clear();
            }
            std::size_t given = 0;
            const auto next = [&]() -> const Request& {
                if (given == requests.size()) source->next(requests.emplace_back());
                return requests[given++];
            };
            ++ends[flight.first_failure(next, experiment.mission.duration_seconds)];
        }
    });

    const auto expect_share = [](const char* what, const Estimate& share, std::uint64_t count,
                                 std::uint64_t of) {
        const double counted = static_cast<double>(count) / static_cast<double>(of);
        const Interval interval = binomial_interval(count, of);
        std::printf("%s: estimated %.4f [%.4f, %.4f], counted %.4f [%.4f, %.4f]\n", what,
                    share.value, share.low, share.high, counted, interval.low, interval.high);
        // Three standard errors, since there are many scenarios.
        EXPECT_NEAR(share.value, counted,
                    0.75 * std::hypot(share.high - share.low, interval.high - interval.low))
            << what;
    };
    const std::uint64_t failures = missions - ends.clean;
    EXPECT_GT(failures, missions / 5) << "too few failures to tell anything";
    EXPECT_GT(ends.clean, missions / 5);
    expect_share("failed", estimate.failure_probability, failures, missions);
    const auto [silent, low, high] = estimate.fit.silent;
    const double total = estimate.fit.total.value;
    expect_share("silent", {silent / total, low / total, high / total}, ends.silent, failures);
}

class FirstFailures : public testing::TestWithParam<Loaded> {
protected:
    static Experiment experiment() {
        std::vector<std::string> keys{
            "mission.load=workload", "memory.layout=line",        "faults.source=[]",
            "faults.shapes=",        "faults.rate_counts=upsets", "faults.sizes=[6,2,1,1]"};
        keys.insert(keys.end(), GetParam().keys.begin(), GetParam().keys.end());
        return Settings(source_path("configs/gzip.toml"), keys).experiment();
    }
};
using FirstFailuresOfGzip = FirstFailures;

TEST_P(FirstFailures, ComeAsEstimated) {
    expect_first_failures(experiment(), 500, 0.05);
}

TEST_P(FirstFailures, DISABLED_ComeAsEstimatedToTwoPerCent) {
    expect_first_failures(experiment(), 12'000, 0.02);
}

TEST_P(FirstFailuresOfGzip, DISABLED_ComeAsEstimated) {
    expect_first_failures(experiment(), 600, 0.05);
}

constexpr const char* merge = "controller.on_partial_write=merge";
constexpr const char* no_write_back = "ecc.write_back=false";

std::vector<Loaded> synthetic_loads() {
    const auto synthetic = [](const char* name, std::vector<std::string> keys) {
        keys.insert(keys.begin(),
                    {"workload.kind=random", "memory.size=256", "mission.duration=8 us",
                     "workload.access_bytes=1", "scrub.period=off"});
        return Loaded{name, keys};
    };
    return {
        synthetic("secded_refusing",
                  {"ecc.code=secded-39-32", "memory.interleave=2", "faults.rate=700 /bit/s"}),
        synthetic("secded_merging_scrubbed",
                  {"ecc.code=secded-39-32", "memory.interleave=4", merge, no_write_back,
                   "workload.read_fraction=0.9", "scrub.period=2 us", "faults.rate=1500 /bit/s"}),
        synthetic("clc_a_in_banks_with_a_buffer",
                  {"ecc.code=clc-a-65-32", "memory.banks=2", "controller.write_buffer=1",
                   "memory.layout=tile", "workload.kind=hotspot", "faults.rate=1800 /bit/s"}),
        synthetic("non_linear_in_wide_words",
                  {"ecc.code=dmc-68-32", "memory.word_bits=64", "memory.interleave=2", merge,
                   "workload.kind=strided", "workload.stride_bytes=5", "workload.access_bytes=3",
                   "faults.rate=1800 /bit/s"}),
    };
}

std::vector<Loaded> gzip_loads() {
    const auto gzip = [](const char* name, std::vector<std::string> keys) {
        keys.insert(keys.begin(), "mission.duration=5 ms");
        return Loaded{name, keys};
    };
    return {
        gzip("gzip_secded_piling_up",
             {"ecc.code=secded-39-32", "memory.interleave=4", "scrub.period=3 ms", no_write_back,
              "faults.rate=0.15 /bit/s"}),
        gzip("gzip_secded_merging", {"ecc.code=secded-39-32", merge, "faults.rate=2e-3 /bit/s"}),
        gzip("gzip_clc_a", {"memory.layout=tile", "memory.interleave=2", "scrub.period=1 ms",
                            "faults.rate=0.6 /bit/s"}),
        gzip("gzip_non_linear", {"ecc.code=dmc-68-32", "memory.layout=tile", "memory.interleave=2",
                                 merge, "faults.rate=2e-3 /bit/s"}),
    };
}

std::string name_of_load(const testing::TestParamInfo<Loaded>& info) {
    return info.param.name;
}

INSTANTIATE_TEST_SUITE_P(Lifetime, FirstFailures, testing::ValuesIn(synthetic_loads()),
                         name_of_load);
INSTANTIATE_TEST_SUITE_P(Lifetime, FirstFailuresOfGzip, testing::ValuesIn(gzip_loads()),
                         name_of_load);

}  // namespace
}  // namespace mbusim::test
