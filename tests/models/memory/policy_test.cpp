#include <deque>

#include "bench.hpp"

namespace mbusim::test {
namespace {

/// Only detects, merges into any word, and takes nine cycles over an error.
struct DetectOnly : ControllerPolicy {
    Handling handle(const EccError& /*error*/, Handling /*standard*/) override {
        ++errors;
        if (on_error) on_error();
        return {/*flag=*/true, /*write_back=*/false, /*stall_cycles=*/9};
    }
    bool refuses_write(const EccError& /*error*/) override { return false; }

    unsigned errors = 0;
    std::function<void()> on_error;
};

struct Policy : testing::Test {
    MemoryConfig config() const {
        MemoryConfig config = small_memory("secded-39-32");
        config.policy = policy;
        return config;
    }
    std::shared_ptr<DetectOnly> policy = std::make_shared<DetectOnly>();
};

TEST_F(Policy, DecidesTheResponseAndKeepsDmiRegistersAndCounters) {
    FirmwareBench bench(config());
    simulate([&] {
        const double clean_cycles = bench.port.read(0).cycles;
        EXPECT_TRUE(bench.port.request_dmi(0));
        EXPECT_EQ(policy->errors, 0U);

        bench.memory.flip(0, {"D0"});
        EXPECT_EQ(bench.port.pointer_to(0), nullptr);
        const Reply reply = bench.port.read(0);
        EXPECT_EQ(reply.response, tlm::TLM_GENERIC_ERROR_RESPONSE);
        EXPECT_EQ(reply.cycles, clean_cycles + 9);
        EXPECT_EQ(bench.get(Register::status), status_corrected) << "the decoder's own verdict";
        EXPECT_EQ(bench.memory.counters().outcomes.uncorrectable, 1U);
        EXPECT_EQ(bench.memory.counters().write_backs, 0U);
    });
}

TEST_F(Policy, MergingIntoABrokenWordMakesItSilent) {
    Bench bench(config());
    simulate([&] {
        bench.memory.flip(0, {"D8", "D9"});
        EXPECT_EQ(bench.port.write(0, {5}).response, tlm::TLM_OK_RESPONSE);
        EXPECT_EQ(bench.port.read(0).word(), 0x305U);
        EXPECT_EQ(bench.memory.counters().outcomes.silent, 1U);
        EXPECT_EQ(policy->errors, 1U);
    });
}

TEST_F(Policy, HearsOfAnErrorThatItLeftOnEveryScrubPass) {
    MemoryConfig scrubbed = config();
    scrubbed.scrub_period_seconds = 10e-6;
    scrubbed.upsets = {{0, 0, {0}}, {0, 4, {0, 1}}};
    Bench bench(scrubbed);
    sc_core::sc_start(50, sc_core::SC_US);
    EXPECT_EQ(bench.memory.counters().scrub.corrected, 5U);
    EXPECT_EQ(policy->errors, 10U);
}

TEST_F(Policy, MayNotUseItsMemory) {
    Bench bench(config());
    policy->on_error = [&] { bench.port.send(tlm::TLM_READ_COMMAND, 8, Bytes(4), 50); };
    simulate([&] {
        bench.port.read(8);
        bench.memory.flip(0, {"D0"});
        EXPECT_THROW(bench.port.read(0), InputError);
    });
}

TEST(RefusedWrite, TakesAsLongAsAnyOtherOnlyIfItIsCharged) {
    MemoryConfig config = small_memory("secded-39-32");
    config.upsets = {{0, 0, {8, 9}}};
    Bench quick(config);
    config.charge_refused_writes = true;
    Bench charged(config);
    simulate([&] {
        EXPECT_EQ(quick.port.write(4, {1}).cycles, 4);
        EXPECT_EQ(quick.port.write(0, {1}).cycles, 2);
        EXPECT_EQ(charged.port.write(0, {1}).cycles, 4);
        EXPECT_EQ(charged.memory.counters().failed_writes, 1U);
    });
}

TEST(Uninitialised, NoReadIsRightUntilItsBytesAreWritten) {
    std::deque<Bench> benches;
    for (const char* code : {"secded-39-32", "none-8-8", "secded-13-8"}) {
        MemoryConfig config = small_memory(code);
        config.initial = InitialContents::uninitialised;
        benches.emplace_back(config);
    }
    simulate([&] {
        for (Bench& bench : benches) {
            for (unsigned address = 0; address < 2048; ++address) bench.port.read(address / 2, 1);
            const OutcomeCounts outcomes = bench.memory.counters().outcomes;
            EXPECT_EQ(outcomes.silent + outcomes.uncorrectable, 2048U);
            bench.port.write_word(0, 1);
            bench.port.read(0);
            EXPECT_EQ(bench.memory.counters().outcomes.clean, 1U);
        }
    });
}

}  // namespace
}  // namespace mbusim::test
