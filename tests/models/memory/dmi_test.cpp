#include "bench.hpp"

namespace mbusim::test {
namespace {

TEST(Dmi, AGrantIsTheRunOfUntouchedWords) {
    MemoryConfig config = small_memory("clc-e-65-32");
    config.size_bytes = 1 << 20;
    Bench bench(config);
    simulate([&] {
        bench.memory.flip(0x104, {"D0"});
        bench.memory.flip(0xf0000, {"Pc3"});
        EXPECT_FALSE(bench.port.request_dmi(0x107));
        EXPECT_FALSE(bench.port.request_dmi(1 << 20));
        ASSERT_TRUE(bench.port.request_dmi(0x80000));
        const tlm::tlm_dmi dmi = bench.port.grants[0];
        EXPECT_EQ(dmi.get_start_address(), 0x108U);
        EXPECT_EQ(dmi.get_end_address(), 0xeffffU);
        EXPECT_TRUE(dmi.is_read_write_allowed());
        EXPECT_EQ(dmi.get_read_latency(), cycles(3));
        *bench.port.pointer_to(0x200) = 42;
        const Reply reply = bench.port.read(0x200);
        EXPECT_EQ(reply.word(), 42U);
        EXPECT_TRUE(reply.dmi_hint);
    });
}

TEST(Dmi, OnlyTheGrantThatIsStruckIsWithdrawnAndInTime) {
    Bench bench(small_memory("secded-39-32"));
    simulate([&] {
        bench.memory.flip(512, {"D0"});
        bench.port.request_dmi(0);
        bench.port.request_dmi(1000);
        bench.memory.flip_at(cycles(100), 16, {"D0"});
        sc_core::wait(cycles(99));
        EXPECT_NE(bench.port.pointer_to(16), nullptr);
        sc_core::wait(cycles(1));
        EXPECT_EQ(bench.port.pointer_to(16), nullptr);
        EXPECT_NE(bench.port.pointer_to(1000), nullptr);
    });
}

TEST(Dmi, AGrantThatIsStruckDuringElaborationIsWithdrawn) {
    struct Early : Port {
        using Port::Port;
        void end_of_elaboration() override { act(); }
        std::function<void()> act;
    } port("port");
    ProtectedMemory<32> memory("sram", small_memory("secded-39-32"));
    port.socket.bind(memory.socket);
    port.act = [&] {
        EXPECT_TRUE(port.request_dmi(0));
        memory.flip(0, {"D0"});
    };
    simulate([&] { EXPECT_EQ(port.pointer_to(0), nullptr); });
}

using Range = std::pair<std::uint64_t, std::uint64_t>;

std::vector<Range> ranges_of(const Port& port) {
    std::vector<Range> ranges;
    ranges.reserve(port.grants.size());
    for (const tlm::tlm_dmi& dmi : port.grants)
        ranges.emplace_back(dmi.get_start_address(), dmi.get_end_address());
    return ranges;
}

TEST(Dmi, ALongerGrantReplacesThoseThatItCoversAndTheSameOneIsShared) {
    Bench bench(small_memory("secded-39-32"));
    simulate([&] {
        bench.memory.flip(512, {"D0"});
        bench.port.request_dmi(0);
        bench.port.request_dmi(1000);
        EXPECT_TRUE(bench.port.write_word(512, 7).dmi_hint);
        bench.port.request_dmi(512);
        EXPECT_THAT(ranges_of(bench.port), testing::ElementsAre(Range{0, 1023}));
        EXPECT_EQ(bench.port.invalidations, 2U);
        EXPECT_TRUE(bench.port.request_dmi(4));
        EXPECT_EQ(bench.port.invalidations, 2U);
    });
}

TEST(Dmi, AGrantIsMadeOfWholeBlocks) {
    MemoryConfig config = small_memory("secded-39-32");
    config.dmi_block_bytes = 96;  // the last block has only 64
    Bench bench(config);
    simulate([&] {
        bench.memory.flip(200, {"D0"});
        EXPECT_FALSE(bench.port.request_dmi(192));
        EXPECT_FALSE(bench.port.request_dmi(287));
        for (int round = 0; round < 2; ++round) {  // the second takes the fast path
            EXPECT_FALSE(bench.port.read(284).dmi_hint);
            EXPECT_FALSE(bench.port.read(188, 8).dmi_hint);
            EXPECT_TRUE(bench.port.read(188).dmi_hint);
        }
        bench.port.request_dmi(100);
        bench.port.request_dmi(1023);
        EXPECT_THAT(ranges_of(bench.port), testing::ElementsAre(Range{0, 191}, Range{288, 1023}));
    });
}

TEST(Dmi, ABlockIsAWholeNumberOfWords) {
    MemoryConfig config = small_memory("secded-39-32");
    for (const std::uint64_t bytes : {0, 6}) {
        config.dmi_block_bytes = bytes;
        EXPECT_THAT([&] { MemoryPlan{config}; },
                    testing::ThrowsMessage<InputError>(testing::HasSubstr("memory.dmi_block")));
    }
}

/// Reads and writes at random under single strikes, by pointer wherever `pointer_to` gives one.
/// `take_hint` follows every other access that has the hint.
void expect_right_data(Bench& bench,
                       const std::function<std::uint8_t*(std::uint64_t, unsigned)>& pointer_to,
                       const std::function<void(std::uint64_t)>& take_hint) {
    Bytes written(1024);
    Random random(1, Stream::workload);
    unsigned by_pointer = 0;
    for (unsigned step = 0; step < 40000; ++step, sc_core::wait(cycles(20))) {
        Bytes data(1 + random.below(8));
        const std::uint64_t address = random.below(written.size() - data.size() + 1);
        const bool write = random.below(3) == 0;
        random.fill(data.data(), data.size());
        if (write) std::copy(data.begin(), data.end(), &written[address]);
        if (std::uint8_t* bytes = pointer_to(address, static_cast<unsigned>(data.size()))) {
            if (write) std::copy(data.begin(), data.end(), bytes);
            std::copy_n(bytes, data.size(), data.begin());
            ++by_pointer;
        } else {
            const Reply reply = bench.port.send(
                write ? tlm::TLM_WRITE_COMMAND : tlm::TLM_READ_COMMAND, address, data);
            data = reply.data;
            if (reply.dmi_hint) take_hint(address);
        }
        ASSERT_TRUE(std::equal(data.begin(), data.end(), &written[address])) << "step " << step;
    }
    EXPECT_GT(by_pointer, 10000U);
    EXPECT_GT(bench.memory.counters().outcomes.corrected, 20U);
    EXPECT_GT(bench.port.invalidations, 100U);
}

MemoryConfig struck_memory() {
    MemoryConfig config = small_memory("dected-45-32");
    config.faults.rate_per_bit_second = 15;
    config.scrub_period_seconds = 8e-6;
    return config;
}

class DmiWithBlocksOf : public testing::TestWithParam<std::uint64_t> {};
INSTANTIATE_TEST_SUITE_P(, DmiWithBlocksOf, testing::Values(4, 24, 256));

TEST_P(DmiWithBlocksOf, AnInitiatorThatRefusesOverlappingGrantsReadsRightData) {
    MemoryConfig config = struck_memory();
    config.dmi_block_bytes = GetParam();
    Bench bench(config);
    const auto pointer_to = [&](std::uint64_t address, unsigned length) -> std::uint8_t* {
        for (const tlm::tlm_dmi& dmi : bench.port.grants) {
            if (address >= dmi.get_start_address() && address + length - 1 <= dmi.get_end_address())
                return dmi.get_dmi_ptr() + (address - dmi.get_start_address());
        }
        return nullptr;
    };
    const auto take_hint = [&](std::uint64_t address) {
        if (!bench.port.request_dmi(address)) return;
        std::vector<Range> ranges = ranges_of(bench.port);
        std::sort(ranges.begin(), ranges.end());
        for (std::size_t i = 1; i < ranges.size(); ++i)
            ASSERT_LT(ranges[i - 1].second, ranges[i].first);
    };
    simulate([&] { expect_right_data(bench, pointer_to, take_hint); });
}

TEST(Dmi, AnInitiatorThatAssumesAGrantAtZeroReadsRightData) {
    MemoryConfig config = struck_memory();
    config.dmi_block_bytes = config.size_bytes;
    Bench bench(config);
    const auto pointer_to = [&](std::uint64_t address, unsigned /*length*/) {
        return bench.port.grants.empty() ? nullptr : bench.port.grants[0].get_dmi_ptr() + address;
    };
    simulate([&] {
        expect_right_data(bench, pointer_to,
                          [&](std::uint64_t address) { bench.port.request_dmi(address); });
    });
}

TEST(Dmi, CanBeSwitchedOff) {
    MemoryConfig config = small_memory("secded-39-32");
    config.dmi = false;
    Bench bench(config);
    simulate([&] {
        EXPECT_FALSE(bench.port.read(0).dmi_hint);
        EXPECT_FALSE(bench.port.request_dmi(0));
    });
}

TEST(Dmi, AnInitiatorThatSynchronisesSeesTheSameDataWithIt) {
    // At this resolution strikes often share a tick with an access.
    sc_core::sc_set_time_resolution(1, sc_core::SC_NS);
    MemoryConfig config = small_memory("secded-39-32");
    config.faults.rate_per_bit_second = 500;
    config.faults.sizes = {4, 2, 1};
    config.scrub_period_seconds = 20e-6;
    FirmwareBench direct(config);
    FirmwareBench plain(config);
    simulate([&] {
        Random random(1, Stream::workload);
        unsigned by_pointer = 0;
        for (unsigned step = 0; step < 20000; ++step, sc_core::wait(cycles(10))) {
            if (random.below(100) == 0) {
                const Bytes mask{static_cast<std::uint8_t>(1 + random.below(7)), 0, 0, 0};
                for (FirmwareBench* bench : {&direct, &plain}) {
                    bench->control.send(tlm::TLM_WRITE_COMMAND, 0x300, mask);
                }
            }
            const std::uint64_t address = 4 * random.below(256);
            const auto command =
                random.below(3) == 0 ? tlm::TLM_WRITE_COMMAND : tlm::TLM_READ_COMMAND;
            Bytes data(4);
            random.fill(data.data(), 4);
            const Reply expected = plain.port.send(command, address, data);

            if (std::uint8_t* bytes = direct.port.pointer_to(address)) {
                if (command == tlm::TLM_WRITE_COMMAND) std::copy_n(data.begin(), 4, bytes);
                ASSERT_EQ(Bytes(bytes, bytes + 4), expected.data) << "step " << step;
                ASSERT_EQ(expected.status, Status::clean) << "step " << step;
                ++by_pointer;
                continue;
            }
            const Reply reply = direct.port.send(command, address, data);
            ASSERT_EQ(reply.data, expected.data) << "step " << step;
            ASSERT_EQ(reply.status, expected.status) << "step " << step;
            if (reply.dmi_hint) direct.port.request_dmi(address);
        }
        EXPECT_GT(by_pointer, 5000U);
        EXPECT_GT(plain.memory.counters().outcomes.corrected, 100U);
        EXPECT_GT(plain.memory.counters().outcomes.uncorrectable, 100U);
    });
}

}  // namespace
}  // namespace mbusim::test
