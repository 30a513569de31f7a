#include <mbusim/base/input_error.hpp>

#include "bench.hpp"
#include "harness/files.hpp"

namespace mbusim::test {
namespace {

TEST(Registers, FreezeTheFirstErrorUntilItsBitIsCleared) {
    MemoryConfig config = small_memory("secded-39-32");
    config.base_address = 0x1'8000'0000;
    FirmwareBench bench(config);
    simulate([&] {
        bench.memory.flip(0x10, {"D5"});
        bench.memory.flip(0x20, {"C2"});
        bench.memory.flip(0x30, {"D0", "C6"});
        bench.port.read(0, 64);
        EXPECT_EQ(bench.get(Register::status), status_corrected | status_uncorrectable);
        EXPECT_EQ(bench.get(Register::corrected_count), 2U);
        EXPECT_EQ(bench.get(Register::corrected_data), 1U << 5);
        EXPECT_EQ(bench.get(Register::corrected_address), 0x8000'0010U);
        EXPECT_EQ(bench.get(Register::corrected_address, 1), 1U);
        EXPECT_EQ(bench.get(Register::uncorrectable_count), 1U);
        EXPECT_EQ(bench.get(Register::uncorrectable_data), 1U);
        EXPECT_EQ(bench.get(Register::uncorrectable_check), 1U << 6);
        EXPECT_EQ(bench.get(Register::uncorrectable_address), 0x8000'0030U);

        bench.set(Register::status, status_corrected);
        EXPECT_EQ(bench.get(Register::status), status_uncorrectable);
        bench.set(Register::corrected_count, 0xffffffff);
        bench.memory.flip(0x20, {"C2"});
        bench.port.write(0x21, {1});
        EXPECT_EQ(bench.get(Register::corrected_check), 1U << 2);
        EXPECT_EQ(bench.get(Register::corrected_count), 0xffffffff);
    });
}

TEST(Registers, TheInterruptIsTheLevelOfStatusAndEnable) {
    FirmwareBench bench(small_memory("secded-39-32"));
    simulate([&] {
        bench.memory.flip(0, {"D5"});
        bench.port.read(0);
        bench.set(Register::interrupt_enable, status_uncorrectable);
        EXPECT_FALSE(bench.irq.read());
        bench.set(Register::interrupt_enable, status_corrected);
        EXPECT_TRUE(bench.irq.read());
        bench.set(Register::status, status_corrected);
        EXPECT_FALSE(bench.irq.read());

        // An initiator that runs ahead raises it at its own time.
        bench.memory.flip(0, {"D5"});
        const sc_core::sc_time due = sc_core::sc_time_stamp() + cycles(500);
        bench.port.send(tlm::TLM_READ_COMMAND, 0, Bytes(4), 500);
        sc_core::wait(bench.irq.posedge_event());
        EXPECT_EQ(sc_core::sc_time_stamp(), due);
    });
}

TEST(Registers, TheScrubberInterruptsAnIdleSystemOnTime) {
    MemoryConfig config = small_memory("secded-39-32");
    config.scrub_period_seconds = 2560 * 2e-9;
    config.upsets = {{30000, 36, {1, 2}}};
    FirmwareBench bench(config);
    simulate([&] {
        bench.set(Register::interrupt_enable, status_uncorrectable);
        sc_core::wait(bench.irq.posedge_event());
        EXPECT_EQ(sc_core::sc_time_stamp(), cycles(12 * 2560 + 100));
        EXPECT_EQ(bench.get(Register::uncorrectable_address), 4U * 9);

        sc_core::wait(cycles(3 * 2560));
        bench.set(Register::status, status_uncorrectable);
        EXPECT_FALSE(bench.irq.read());
        sc_core::wait(bench.irq.posedge_event());
        EXPECT_EQ(sc_core::sc_time_stamp(), cycles(16 * 2560 + 100));
        EXPECT_EQ(bench.get(Register::scrub_uncorrectable), 5U);
        EXPECT_EQ(bench.get(Register::scrub_passes), 16U);
    });
}

TEST(Registers, FirmwareStartsAndStopsTheScrubber) {
    FirmwareBench bench(small_memory("secded-39-32"));
    simulate([&] {
        bench.memory.flip(1020, {"D5"});
        EXPECT_EQ(bench.set(Register::scrub_enable, 1), tlm::TLM_GENERIC_ERROR_RESPONSE);
        EXPECT_EQ(bench.get(Register::scrub_enable), 0U);
        bench.set(Register::scrub_period, 25600);
        EXPECT_EQ(bench.set(Register::scrub_enable, 1), tlm::TLM_OK_RESPONSE);
        EXPECT_EQ(bench.set(Register::scrub_period, 255), tlm::TLM_GENERIC_ERROR_RESPONSE);
        sc_core::wait(cycles(1000));
        bench.set(Register::scrub_enable, 0);
        sc_core::wait(cycles(100000));
        EXPECT_EQ(bench.get(Register::scrub_position), 4U * 10);
        EXPECT_EQ(bench.get(Register::scrub_corrected), 0U);
        bench.set(Register::scrub_enable, 1);
        sc_core::wait(cycles(24600));
        EXPECT_EQ(bench.get(Register::scrub_corrected), 1U);
        EXPECT_EQ(bench.port.read(1020).status, Status::clean);
    });
}

TEST(Registers, InjectionFlipsTheNextWriteOnly) {
    MemoryConfig config = small_memory("secded-22-16");
    config.word_bits = 32;
    FirmwareBench bench(config);
    simulate([&] {
        bench.set(Register::inject_data, 1U << 3);
        bench.set(Register::inject_check, 1U << 7);  // C1 of the word's second codeword
        bench.port.write(8, Bytes(8));
        EXPECT_EQ(bench.get(Register::inject_data), 0U);
        EXPECT_EQ(bench.port.read(12).status, Status::clean);
        const Reply reply = bench.port.read(8);
        EXPECT_EQ(reply.status, Status::corrected);
        EXPECT_EQ(reply.word(), 0U);
        EXPECT_EQ(bench.get(Register::corrected_data), 1U << 3);
        EXPECT_EQ(bench.get(Register::corrected_check), 1U << 7);
    });
}

TEST(Registers, WithCheckingOffReadsAreRawAndPartialWritesSucceed) {
    FirmwareBench bench(small_memory("secded-39-32"));
    simulate([&] {
        bench.memory.flip(0, {"D0", "D1"});
        bench.set(Register::checking, 0);
        const Reply raw = bench.port.read(0);
        EXPECT_EQ(raw.word(), 3U);
        EXPECT_EQ(raw.response, tlm::TLM_OK_RESPONSE);
        EXPECT_EQ(bench.port.write(3, {0x80}).response, tlm::TLM_OK_RESPONSE);
        EXPECT_EQ(bench.get(Register::status), 0U);
        bench.set(Register::checking, 1);
        const Reply encoded = bench.port.read(0);
        EXPECT_EQ(encoded.status, Status::clean);
        EXPECT_EQ(encoded.word(), 0x80000003);
        EXPECT_EQ(bench.memory.counters().outcomes.silent, 2U);
    });
}

TEST(Registers, ResetClearsThemAndKeepsTheCells) {
    FirmwareBench bench(small_memory("secded-39-32"));
    simulate([&] {
        bench.set(Register::interrupt_enable, 3);
        bench.memory.flip(0, {"D0", "D1"});
        bench.port.read(0);
        bench.set(Register::checking, 0);
        bench.set(Register::inject_data, 1);
        EXPECT_TRUE(bench.irq.read());
        bench.rst = true;
        sc_core::wait(cycles(1));
        EXPECT_FALSE(bench.irq.read());
        for (const RegisterInfo& info : register_table) {
            if (info.offset == Register::word_bytes) continue;
            EXPECT_EQ(bench.get(info.offset), info.offset == Register::checking ? 1U : 0U)
                << info.name;
        }
        EXPECT_EQ(bench.port.read(0).status, Status::uncorrectable);
    });
}

TEST(Registers, ADebuggerReadsAnyRange) {
    FirmwareBench bench(small_memory("secded-39-32"));
    simulate([&] {
        bench.set(Register::corrected_count, 0x1234);
        Bytes all(register_space_bytes);
        all[0x8] = 1;
        all[0xc] = 0x34;
        all[0xd] = 0x12;
        all[0x424] = 4;
        EXPECT_EQ(bench.control.debug(tlm::TLM_READ_COMMAND, 0, Bytes(0x1000, 0xff)), all);
        EXPECT_EQ(bench.control.debug(tlm::TLM_READ_COMMAND, 0xd, Bytes(1)), Bytes{0x12});
    });
}

TEST(Registers, ABadAccessGetsItsError) {
    FirmwareBench bench(small_memory("secded-39-32"));
    simulate([&] {
        EXPECT_EQ(bench.control.read(0x010).response, tlm::TLM_ADDRESS_ERROR_RESPONSE);
        EXPECT_EQ(bench.control.read(0x002).response, tlm::TLM_ADDRESS_ERROR_RESPONSE);
        EXPECT_EQ(bench.control.read(0x800).response, tlm::TLM_ADDRESS_ERROR_RESPONSE);
        EXPECT_EQ(bench.control.read(0x004, 1).response, tlm::TLM_BURST_ERROR_RESPONSE);
        EXPECT_EQ(bench.set(Register::corrected_address, 1), tlm::TLM_COMMAND_ERROR_RESPONSE);
        EXPECT_EQ(bench.control.write(0x00c, Bytes(8, 1)).response,
                  tlm::TLM_ADDRESS_ERROR_RESPONSE);
        EXPECT_EQ(bench.get(Register::corrected_count), 0U);
    });
}

TEST(Registers, TheManualHasEveryRowOfTheTable) {
    const std::string page = contents_of(source_path("docs/registers.md"));
    for (const RegisterInfo& info : register_table) {
        const std::string offset = Bits(static_cast<std::uint32_t>(info.offset)).hex(12);
        EXPECT_THAT(page, testing::HasSubstr(concat("| ", offset, " | ", info.name, " | ",
                                                    info.words, " | ", info.writable ? "rw" : "r",
                                                    " | ", info.meaning, " |")));
    }
}

TEST(Registers, HeldInjectionActsOnEveryWordOfEveryWrite) {
    MemoryConfig config = small_memory("secded-39-32");
    config.hold_injection = true;
    FirmwareBench bench(config);
    simulate([&] {
        bench.set(Register::inject_data, 1);
        bench.port.write(0, Bytes(8));
        bench.port.send(tlm::TLM_WRITE_COMMAND, 8, Bytes(8), 0,
                        [](tlm::tlm_generic_payload& payload) { payload.set_streaming_width(4); });
        EXPECT_EQ(bench.get(Register::inject_data), 1U);
        bench.set(Register::inject_hold, 0);
        bench.port.write(12, Bytes(8));
        for (const std::uint64_t address : {0, 4, 8, 12})
            EXPECT_EQ(bench.port.read(address).status, Status::corrected) << address;
        EXPECT_EQ(bench.port.read(16).status, Status::clean);
        bench.memory.reset();
        EXPECT_EQ(bench.get(Register::inject_hold), 1U);
    });
}

TEST(Registers, TheCorrectedCountSaturatesAtItsWidth) {
    MemoryConfig config = small_memory("secded-39-32");
    for (const unsigned bits : {0, 33}) {
        config.counter_bits = bits;
        EXPECT_THROW(MemoryPlan{config}, InputError);
    }
    config.counter_bits = 10;
    FirmwareBench bench(config);
    simulate([&] {
        bench.set(Register::corrected_count, 0xfffffffe);
        EXPECT_EQ(bench.get(Register::corrected_count), 1022U);
        for (const std::uint64_t address : {0, 4}) {
            bench.memory.flip(address, {"D0"});
            bench.port.read(address);
            EXPECT_EQ(bench.get(Register::corrected_count), 1023U);
        }
    });
}

}  // namespace
}  // namespace mbusim::test
