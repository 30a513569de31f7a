// faults.region, the start and the stop, and a changing acceleration.
#include <array>
#include <cmath>

#include "bench.hpp"

namespace mbusim::test {
namespace {

/// A memory that meets one strike a cycle for each unit of acceleration, and notes them.
struct StruckBench : Bench {
    explicit StruckBench(MemoryConfig config) : Bench(with_rate(std::move(config))) {
        memory.on_strike([this](const StrikeEvent& strike) { strikes.push_back(strike); });
    }
    static MemoryConfig with_rate(MemoryConfig config) {
        config.faults.rate_per_bit_second =
            config.clock_hz / static_cast<double>(MemoryPlan(config).cell_count());
        return config;
    }

    /// A Poisson count, so within four standard deviations.
    void expect_strikes(double first_cycle, double end_cycle, double expected) {
        memory.counters();
        const auto is_within = [&](const StrikeEvent& strike) {
            return strike.time >= cycles(first_cycle).value() &&
                   strike.time < cycles(end_cycle).value();
        };
        EXPECT_NEAR(static_cast<double>(std::count_if(strikes.begin(), strikes.end(), is_within)),
                    expected, 4 * std::sqrt(expected))
            << "from cycle " << first_cycle;
    }

    std::vector<StrikeEvent> strikes;
};

TEST(Aiming, ARegionKeepsItsRateAndAllElseIsSpared) {
    MemoryConfig config = small_memory("secded-22-16");
    config.word_bits = 32;
    config.banks = 4;
    config.bank_stride_bytes = 8;
    config.faults.sizes = {1, 1, 1, 1};
    config.faults.region = AddressRange{0x102, 0x13f};  // it reaches 16 of the 256 words
    StruckBench aimed(config);
    config.faults.region.reset();
    config.seed = 2;
    StruckBench whole(config);
    simulate([&] {
        sc_core::wait(cycles(160000));
        aimed.memory.counters();
        whole.memory.counters();
    });
    // The strikes that flip 0, 1, 2... cells of the region.
    const auto by_cells = [](const StruckBench& bench) {
        std::array<double, 5> counts{};
        for (const StrikeEvent& strike : bench.strikes) {
            ++counts.at(std::count_if(
                strike.cells.begin(), strike.cells.end(), [](const CellAddress& cell) {
                    return cell.codeword >= 0x100 / 2 && cell.codeword < 0x140 / 2;
                }));
        }
        return counts;
    };
    double flips = 0;
    for (unsigned cells = 1; cells <= 4; ++cells) {
        const double expected = by_cells(whole).at(cells);
        EXPECT_NEAR(by_cells(aimed).at(cells), expected, 4 * std::sqrt(2 * expected)) << cells;
        flips += cells * by_cells(aimed).at(cells);
    }
    EXPECT_EQ(flips, aimed.memory.counters().flipped_cells);
}

TEST(Aiming, SingleFlipsStrikeARegionInProportionToItsSize) {
    MemoryConfig config = small_memory("secded-39-32");
    config.faults.region = AddressRange{1020, 1024};
    StruckBench bench(config);
    simulate([&] {
        sc_core::wait(cycles(256000));
        bench.expect_strikes(0, 256000, 1000);
    });
}

TEST(Aiming, StrikesFollowTheStartTheScheduleAndTheStop) {
    MemoryConfig config = small_memory("secded-39-32");
    config.faults.start_seconds = 2e-6;
    config.faults.schedule = {{1e-6, 2}, {4e-6, 0}, {6e-6, 5}, {9e-6, 7}};
    config.faults.stop_seconds = 8e-6;
    config.upsets = {{10, 0, {0}}};
    StruckBench bench(config);
    simulate([&] {
        sc_core::wait(cycles(6000));
        bench.expect_strikes(11, 1000, 0);
        bench.expect_strikes(1000, 2000, 2000);
        bench.expect_strikes(2000, 3000, 0);
        bench.expect_strikes(3000, 4000, 5000);
        bench.expect_strikes(4000, 6000, 0);
    });
    EXPECT_TRUE(bench.strikes.front().chosen);
}

TEST(Aiming, AProgramChangesTheAccelerationAndGrantsStaySafe) {
    MemoryConfig config = small_memory("secded-39-32");
    config.faults.acceleration = 0;
    config.faults.schedule = {{6e-6, 1}};
    StruckBench bench(config);
    simulate([&] {
        ASSERT_TRUE(bench.port.request_dmi(0));
        sc_core::wait(cycles(1000));
        bench.memory.set_acceleration(3);
        sc_core::wait(cycles(1000));
        EXPECT_TRUE(bench.port.grants.empty());
        bench.memory.set_acceleration(0);
        EXPECT_THROW(bench.memory.set_acceleration(-1), InputError);
        EXPECT_THROW(bench.memory.set_acceleration(INFINITY), InputError);
        sc_core::wait(cycles(2000));
        bench.expect_strikes(0, 1000, 0);
        bench.expect_strikes(1000, 2000, 3000);
        bench.expect_strikes(2000, 3000, 0);
        bench.expect_strikes(3000, 4000, 1000);
    });
}

TEST(Aiming, BadAimsAreRefusedWithTheirKey) {
    const auto expect_refused = [](const char* message, const auto& change) {
        MemoryConfig config = small_memory("secded-39-32");
        change(config.faults);
        EXPECT_THAT([&] { MemoryPlan{config}; },
                    testing::ThrowsMessage<InputError>(testing::HasSubstr(message)));
    };
    expect_refused("not a size", [](FaultConfig& faults) { faults.region = {512, 16}; });
    expect_refused("count from 0", [](FaultConfig& faults) { faults.region = {0, 1025}; });
    expect_refused("faults.start", [](FaultConfig& faults) { faults.start_seconds = -1; });
    expect_refused("faults.stop", [](FaultConfig& faults) { faults.stop_seconds = 0; });
    expect_refused("sort them", [](FaultConfig& faults) { faults.schedule = {{2, 1}, {1, 1}}; });
    expect_refused("faults.schedule", [](FaultConfig& faults) { faults.schedule = {{1, -1}}; });
}

}  // namespace
}  // namespace mbusim::test
