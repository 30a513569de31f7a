#include <mbusim/memory/scrubber.hpp>

#include "bench.hpp"
#include "harness/refusal.hpp"

namespace mbusim::test {
namespace {

using testing::HasSubstr;
constexpr auto read_command = tlm::TLM_READ_COMMAND;
constexpr auto write_command = tlm::TLM_WRITE_COMMAND;

auto spent_by(Bench& bench) {
    const MemoryCounters::CyclesSpent& spent = bench.memory.counters().cycles_spent;
    return std::vector{spent.array,    spent.codec,      spent.read_modify_write,
                       spent.scrubber, spent.write_back, spent.bank_conflicts};
}

TEST(Controllers, OnErrorOnlyAWordThatIsNotCleanPaysForTheDecoder) {
    MemoryConfig config = small_memory("clc-a-65-32");
    config.correction = Correction::on_error;
    config.check_cycles = 1;
    config.retry_cycles = 9;
    config.decode_cycles = 3;
    config.encode_cycles = 2;
    config.merge_cycles = 5;
    Bench bench(config);
    simulate([&] {
        EXPECT_EQ(bench.port.read(0).cycles, 1 + 1);
        EXPECT_EQ(bench.port.write(0, Bytes(1)).cycles, 1 + 1 + 5 + 2 + 1);
        bench.memory.flip(0, {"D0"});
        EXPECT_EQ(bench.port.read(0).cycles, 1 + 3 + 9);
        bench.memory.flip(0, {"D3", "D4", "D11"});
        EXPECT_EQ(bench.port.write(0, Bytes(1)).cycles, 1 + 3 + 3 + 9 + 5 + 2 + 1);
        ASSERT_TRUE(bench.port.request_dmi(0));
        EXPECT_EQ(bench.port.grants[0].get_read_latency(), cycles(2));
        EXPECT_EQ(bench.port.grants[0].get_write_latency(), cycles(3));
    });
}

TEST(Controllers, ABufferedWriteIsAnsweredEarlyAndItsRefusalReachesOnlyTheRegisters) {
    MemoryConfig config = small_memory("secded-39-32");
    config.write_buffer = 2;
    config.write_cycles = 10;
    config.encode_cycles = config.decode_cycles = 0;
    FirmwareBench bench(config);
    simulate([&] {
        EXPECT_EQ(bench.port.send(write_command, 0, Bytes(8), 0).cycles, 2);
        EXPECT_EQ(bench.port.send(write_command, 8, Bytes(4), 2).cycles, 1);
        EXPECT_EQ(bench.port.send(write_command, 8, Bytes(4), 3).cycles, 20 - 3 + 1);
        EXPECT_EQ(bench.port.send(read_command, 64, Bytes(4), 21).cycles, 40 - 21 + 1);
        sc_core::wait(cycles(50));
        ASSERT_TRUE(bench.port.request_dmi(0));
        EXPECT_EQ(bench.port.grants[0].get_write_latency(), cycles(1));

        bench.set(Register::interrupt_enable, status_uncorrectable);
        bench.memory.flip(16, {"D0", "D1"});
        const Reply reply = bench.port.write(18, Bytes(6, 7));
        EXPECT_EQ(std::pair(reply.response, reply.status),
                  std::pair(tlm::TLM_OK_RESPONSE, Status::clean));
        EXPECT_TRUE(bench.irq.read());
        EXPECT_EQ(bench.memory.counters().failed_writes, 1U);
        EXPECT_EQ(bench.port.read(20).word(), 0U);
        EXPECT_EQ(bench.memory.counters().outcomes.silent, 1U)
            << "the master believes it wrote that";
    });
}

TEST(Controllers, MergingIntoABrokenWordIsReportedOnceAndThenSilent) {
    MemoryConfig config = small_memory("secded-39-32");
    config.on_partial_write = OnPartialWrite::merge;
    FirmwareBench bench(config);
    simulate([&] {
        bench.memory.flip(0, {"D8", "D9"});
        EXPECT_EQ(bench.port.write(0, Bytes{7}).response, tlm::TLM_OK_RESPONSE);
        const Reply reply = bench.port.read(0);
        EXPECT_EQ(std::pair(reply.word(), reply.status), std::pair(0x307U, Status::clean));
        EXPECT_EQ(bench.get(Register::uncorrectable_count), 1U);
        const MemoryCounters& counted = bench.memory.counters();
        EXPECT_THAT(
            (std::vector{counted.merged_errors, counted.outcomes.silent, counted.failed_writes}),
            testing::ElementsAre(1, 1, 0));
    });
}

TEST(Controllers, TheEncoderMayShareTheArraysCycle) {
    MemoryConfig config;
    config.clock_hz = 200e6;
    const double encoder_seconds = MemoryPlan(config).cost.encoder.delay_ns * 1e-9;
    const auto stages = [&](double write_time) {
        config.write_time_seconds = write_time;
        const StageCycles stage = MemoryPlan(config).cycles;
        return std::pair(stage.write, stage.encode);
    };
    EXPECT_EQ(stages(5e-9 - encoder_seconds), std::pair(1U, 0U));
    EXPECT_EQ(stages(5.002e-9 - encoder_seconds), std::pair(1U, 1U));
    EXPECT_EQ(stages(6e-9), std::pair(2U, 0U));
}

TEST(Controllers, EveryCycleOfLatencyHasItsCause) {
    MemoryConfig config = small_memory("secded-39-32");
    config.read_cycles = 2;
    config.write_cycles = 3;
    config.encode_cycles = config.decode_cycles = 1;
    config.merge_cycles = 4;
    config.scrub_period_seconds = 256 * 1000 * 2e-9;
    Bench bench(config);
    simulate([&] {
        bench.port.send(write_command, 0, Bytes(1), 0);
        bench.port.send(write_command, 0, Bytes(1), 50);
        EXPECT_THAT(spent_by(bench), testing::ElementsAre(6, 4, 12, 0, 0, 0));
        bench.port.send(read_command, 8, Bytes(4), 54);  // the write ends in cycle 61
        EXPECT_THAT(spent_by(bench), testing::ElementsAre(8, 5, 12, 0, 0, 7));
        bench.memory.flip_at(cycles(100), 8, {"D0"});
        bench.port.send(read_command, 8, Bytes(4), 100);
        bench.port.send(read_command, 8, Bytes(4), 103);
        EXPECT_THAT(spent_by(bench), testing::ElementsAre(12, 7, 12, 0, 4, 7));
        bench.port.send(read_command, 8, Bytes(4), 1001);
        EXPECT_THAT(spent_by(bench), testing::ElementsAre(14, 8, 12, 1, 4, 7));
        EXPECT_EQ(bench.memory.counters().bank_conflicts, 1U);
    });
}

TEST(Banks, DecoupledInitiatorsOnSeparateBanksEachFindTheirOwnBacklog) {
    MemoryConfig config = small_memory("secded-39-32");
    config.banks = 2;
    config.write_buffer = 1;
    Bench bench(config);
    simulate([&] {
        const auto cycles_of_ten_writes = [&](std::uint64_t address) {
            double time = 0;
            for (int write = 0; write < 10; ++write) {
                time += bench.port.send(write_command, address, Bytes(1), time).cycles;
            }
            return time;
        };
        EXPECT_EQ(cycles_of_ten_writes(0), 9 * 4 + 1);
        EXPECT_EQ(cycles_of_ten_writes(4), 9 * 4 + 1);
        EXPECT_EQ(bench.port.send(read_command, 0, Bytes(8), 100).cycles, 2) << "a word from each";
    });
}

TEST(Banks, NoStrikeSpansTwoAndEachIsStruckAsOften) {
    MemoryConfig config = small_memory("secded-39-32");
    config.banks = 4;
    config.bank_stride_bytes = 16;
    config.faults.sizes = {0, 0, 0, 0, 0, 0, 0, 1};
    config.faults.rate_per_bit_second = 4000.0 / (256 * 39);
    Bench bench(config);
    std::vector<int> strikes(4);
    bench.memory.on_strike([&](const StrikeEvent& strike) {
        const std::uint64_t bank = strike.cells.front().codeword / 4 % 4;
        ++strikes[bank];
        for (const CellAddress& cell : strike.cells) EXPECT_EQ(cell.codeword / 4 % 4, bank);
    });
    simulate([&] {
        sc_core::wait(1, sc_core::SC_SEC);
        bench.memory.counters();
    });
    EXPECT_THAT(strikes, testing::Each(testing::AllOf(testing::Gt(880), testing::Lt(1120))));
}

TEST(IdleScrubber, ChangesNoLatencyAndCatchesUpWhenItCan) {
    MemoryConfig config = small_memory("clc-a-65-32");
    Bench unscrubbed(config);
    config.scrub_period_seconds = 2560 * 2e-9;
    config.scrub_policy = ScrubPolicy::idle;
    for (unsigned word = 128; word < 256; ++word)
        config.upsets.push_back({0, std::uint64_t{4} * word, {0}});
    Bench bench(config);
    simulate([&] {
        Random random(1, Stream::workload);
        double time = 0;
        const auto access = [&](double gap) {
            const auto command = random.below(2) == 0 ? read_command : write_command;
            const std::uint64_t address = random.below(500);
            const Bytes data(1 + random.below(8));
            const double latency = unscrubbed.port.send(command, address, data, time).cycles;
            EXPECT_EQ(bench.port.send(command, address, data, time).cycles, latency);
            time += latency + gap;
        };
        while (time < 2560) access(0);
        EXPECT_EQ(bench.memory.counters().scrub.words, 0U);
        EXPECT_GT(bench.memory.achieved_scrub_period_seconds(), 250 * *config.scrub_period_seconds);

        while (time < 20'000) access(static_cast<double>(random.below(9)));
        EXPECT_EQ(bench.memory.counters().scrub.corrected, 128U);
        EXPECT_THAT(bench.memory.achieved_scrub_period_seconds(),
                    testing::Optional(testing::DoubleNear(*config.scrub_period_seconds, 1e-8)));
    });
}

TEST(Controllers, NonsenseIsRefusedByItsKey) {
    const auto refusal = [](const std::function<void(MemoryConfig&)>& change) {
        MemoryConfig config = small_memory("secded-39-32");
        change(config);
        return refusal_of([&] { const Scrubber scrubber("scrubber", config); });
    };
    EXPECT_THAT(refusal([](auto& it) { it.banks = 3; }),
                HasSubstr("memory.banks: 3 banks do not divide"));
    EXPECT_THAT(refusal([](auto& it) { it.banks = 0; }), HasSubstr("memory.banks"));
    EXPECT_THAT(refusal([](auto& it) { it.bank_stride_bytes = 6; }),
                HasSubstr("memory.bank_stride: 6 bytes"));
    EXPECT_THAT(refusal([](auto& it) {
                    it.banks = 2;
                    it.bank_stride_bytes = 1024;
                }),
                HasSubstr("do not divide a bank's 512"));
    EXPECT_THAT(refusal([](auto& it) { it.write_buffer = 5000; }),
                HasSubstr("controller.write_buffer"));
    EXPECT_THAT(refusal([](auto& it) { it.merge_cycles = ~0U; }),
                HasSubstr("controller.merge_cycles"));
    EXPECT_THAT(refusal([](auto& it) {
                    it.write_cycles = 2;
                    it.write_time_seconds = 1e-9;
                }),
                HasSubstr("memory.write_time"));
    EXPECT_THAT(refusal([](auto& it) {
                    it.scrub_period_seconds = 1;
                    it.scrub_policy = ScrubPolicy::idle;
                }),
                HasSubstr("scrub.policy: a free-standing"));
}

}  // namespace
}  // namespace mbusim::test
