#include <tlm_utils/simple_initiator_socket.h>

#include "moody_target.hpp"
#include "rig.hpp"

namespace mbusim::test {
namespace {

std::vector<Driver> mixed_drivers(double quantum_seconds) {
    return {{loosely_timed(quantum_seconds), random_requests(1)},
            {four_phase(6), random_requests(2)},
            {loosely_timed(quantum_seconds), random_requests(3)},
            {four_phase(1), random_requests(4)}};
}

TEST(Bus, MastersThatWaitTogetherTakeTurns) {
    MoodyTarget target("target", rig_bytes);
    std::vector<Driver> drivers;
    for (const std::uint64_t address : {0, 1, 2}) {
        drivers.push_back({four_phase(8), std::vector<Request>(4, read_of(address, {0}))});
    }
    const Rig rig(target.socket, drivers);
    sc_core::sc_start();
    EXPECT_THAT(target.addresses, testing::ElementsAre(0, 1, 2, 0, 1, 2, 0, 1, 2, 0, 1, 2));
}

TEST(Bus, AddsNoDelay) {
    const Driver idle{loosely_timed(), {}};
    const Driver blocking{loosely_timed(), random_requests(1)};
    const Driver phased{four_phase(6), random_requests(2)};
    const MemoryRig blocking_alone({blocking});
    const MemoryRig blocking_on_bus({blocking, idle});
    const MemoryRig phased_alone({phased});
    const MemoryRig phased_on_bus({phased, idle});
    sc_core::sc_start();
    EXPECT_EQ(figures_of(blocking_on_bus.rig.tally()), figures_of(blocking_alone.rig.tally()));
    EXPECT_EQ(figures_of(phased_on_bus.rig.tally()), figures_of(phased_alone.rig.tally()));
}

TEST(Bus, OneMasterThatPlaysSeveralGivesTheSameFigures) {
    std::vector<Driver> drivers;
    for (const unsigned count : {900, 0, 1000, 40, 1000})
        drivers.push_back({loosely_timed(), random_requests(drivers.size(), count)});
    MemoryRig on_bus(drivers);

    ProtectedMemory<> memory("memory", MemoryRig::config(/*struck=*/true));
    Scoreboard scoreboard(rig_bytes, [](std::uint64_t, std::uint8_t* bytes, std::size_t count) {
        std::fill_n(bytes, count, 0);
    });
    std::deque<ListedWorkload> workloads;
    for (const Driver& driver : drivers) workloads.emplace_back(driver.requests);
    BusMaster<> master("player", loosely_timed(), memory.clock_period(), workloads[0], scoreboard);
    for (std::size_t other = 1; other < workloads.size(); ++other)
        master.also_play(workloads[other]);
    master.socket.bind(memory.socket);
    sc_core::sc_start();

    for (unsigned number = 0; number < drivers.size(); ++number)
        EXPECT_EQ(figures_of(scoreboard.tally(number)), figures_of(on_bus.rig.tally(number)));
    EXPECT_GT(scoreboard.tally(0).outcomes.corrected, 0U);
    EXPECT_EQ(memory.counters().bank_conflicts, on_bus.memory.counters().bank_conflicts);
}

TEST(Bus, OneRequestInFlightTakesTheCyclesOfBlockingCallsForAnyNumberOfMasters) {
    // A write can end before an earlier read has left the pipelined decoder.
    MemoryConfig config = MemoryRig::config(/*struck=*/true);
    config.code = "dected-45-32";
    config.pipelined = true;
    config.read_cycles = 3;
    config.decode_cycles = 4;
    std::deque<ProtectedMemory<>> memories;
    std::deque<Rig> rigs;
    const std::vector<unsigned> counts{2, 3, 7};
    for (const unsigned masters : counts) {
        for (const MasterConfig& protocol : {loosely_timed(), four_phase(1)}) {
            std::vector<Driver> drivers;
            while (drivers.size() < masters)
                drivers.push_back({protocol, random_requests(drivers.size(), 300)});
            rigs.emplace_back(
                memories.emplace_back(sc_core::sc_gen_unique_name("memory"), config).socket,
                drivers);
        }
    }
    sc_core::sc_start();
    for (std::size_t pair = 0; pair < counts.size(); ++pair) {
        rigs[2 * pair + 1].expect_no_violation();
        for (unsigned master = 0; master < counts[pair]; ++master) {
            EXPECT_EQ(figures_of(rigs[2 * pair + 1].tally(master)),
                      figures_of(rigs[2 * pair].tally(master)))
                << "master " << master << " of " << counts[pair];
        }
    }
}

/// Stores a byte and asks for a pointer to it, as early as a platform may.
struct Loader : sc_core::sc_module {
    explicit Loader(const sc_core::sc_module_name& name) : sc_module(name) {
        socket.register_invalidate_direct_mem_ptr(this, &Loader::invalidate);
    }

    void end_of_elaboration() override {
        std::uint8_t byte = 42;
        tlm::tlm_generic_payload payload;
        payload.set_write();
        payload.set_address(0);
        payload.set_data_ptr(&byte);
        payload.set_data_length(1);
        socket->transport_dbg(payload);
        has_pointer = socket->get_direct_mem_ptr(payload, dmi);
    }
    void invalidate(sc_dt::uint64 /*start*/, sc_dt::uint64 /*end*/) { has_pointer = false; }

    tlm_utils::simple_initiator_socket<Loader> socket{"socket"};
    tlm::tlm_dmi dmi;
    bool has_pointer = false;
};

TEST(Bus, CarriesDebugAndDmiCallsBeforeTheSimulationStarts) {
    Loader loader("loader");
    Bus<> bus("bus");
    ProtectedMemory<> memory("memory", MemoryRig::config(/*struck=*/false));
    loader.socket.bind(bus.input);
    bus.output.bind(memory.socket);
    sc_core::sc_start(1, sc_core::SC_NS);
    ASSERT_TRUE(loader.has_pointer);
    EXPECT_EQ(*loader.dmi.get_dmi_ptr(), 42);
    memory.flip(0, {"D0"});
    EXPECT_FALSE(loader.has_pointer);
}

TEST(Bus, MastersThatShareAddressesNeverSeeAFalseSilent) {
    const MemoryRig bench(mixed_drivers(1e-6), /*struck=*/false);
    MoodyTarget target("target", rig_bytes);
    const Rig moody(target.socket, mixed_drivers(1e-6));
    sc_core::sc_start();
    for (const Rig* rig : {&bench.rig, &moody}) {
        rig->expect_no_violation();
        for (unsigned master = 0; master < 4; ++master) {
            EXPECT_EQ(rig->tally(master).outcomes.clean + rig->tally(master).writes, 1000U);
        }
    }
}

TEST(Bus, UnderStrikesTheScoreboardAgreesWithTheMemoryForAnyQuantum) {
    MemoryRig coarse(mixed_drivers(1e-3));
    MemoryRig fine(mixed_drivers(0));
    sc_core::sc_start();
    Tally total;
    for (unsigned master = 0; master < 4; ++master) {
        EXPECT_EQ(figures_of(coarse.rig.tally(master)), figures_of(fine.rig.tally(master)));
        total += coarse.rig.tally(master);
    }
    const MemoryCounters& counted = coarse.memory.counters();
    EXPECT_GT(total.outcomes.silent, 0U);
    EXPECT_EQ(total.outcomes.silent, counted.outcomes.silent);
    EXPECT_EQ(total.outcomes.corrected, counted.outcomes.corrected);
    EXPECT_EQ(total.outcomes.uncorrectable, counted.outcomes.uncorrectable);
    EXPECT_EQ(total.failed_writes, counted.failed_writes);
    EXPECT_EQ(counted.late_accesses, 0U);
}

}  // namespace
}  // namespace mbusim::test
