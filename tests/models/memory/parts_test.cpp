#include <deque>

#include <mbusim/codes/catalogue.hpp>
#include <mbusim/memory/clc_a_controller.hpp>
#include <mbusim/status/kernel_time.hpp>

#include "drawn.hpp"
#include "four_phase_initiator.hpp"
#include "joined_memory/joined_memory.hpp"
#include "protocol_monitor.hpp"

namespace mbusim::test {
namespace {

/// The same memory twice: in one piece, and joined from its modules.
struct Twins {
    explicit Twins(const MemoryConfig& config)
        : joined(sc_core::sc_gen_unique_name("joined"), twin_of(config)), whole(config) {
        port.socket.bind(joined.controller.socket);
    }
    JoinedMemory<> joined;
    Bench whole;
    Port port;
};

auto fields_of(const Reply& reply) {
    return std::tie(reply.data, reply.response, reply.status, reply.second_passes, reply.ticks);
}

TEST(Parts, JoinedByTheirSocketsMatchProtectedMemoryForEveryCode) {
    Random random(static_cast<std::uint64_t>(GTEST_FLAG_GET(random_seed)), Stream::workload);
    const Catalogue catalogue = Catalogue::standard();
    std::deque<Twins> pairs;
    for (const std::string& name : catalogue.names()) {
        MemoryConfig config = drawn_config(catalogue.find(name), random);
        config.scrub_policy = ScrubPolicy::fixed;  // the only one that the module has
        pairs.emplace_back(config);
    }
    simulate([&] {
        // Requests run ahead of the kernel, pile up, and fall on the ticks of scrub steps.
        Tick time = 0;
        for (unsigned step = 0; step < 200; ++step) {
            time += one_of<Tick>(random, {0, 1, 3, 10, 40}) * cycles(1).value();
            if (random.below(10) == 0) wait_until(time);
            for (Twins& twins : pairs) {
                const MemoryPlan& plan = twins.whole.memory.plan();
                const ReferenceMemory::Request request = drawn_request(plan, random);
                ASSERT_EQ(fields_of(send(twins.port, request, time)),
                          fields_of(send(twins.whole.port, request, time)))
                    << plan.code().name() << ", step " << step;
            }
        }
        wait_until(time);
        MemoryCounters met;
        for (Twins& twins : pairs) {
            const Bytes all(twins.whole.memory.plan().size_bytes());
            EXPECT_EQ(twins.port.debug(tlm::TLM_READ_COMMAND, 0, all),
                      twins.whole.port.debug(tlm::TLM_READ_COMMAND, 0, all));
            const MemoryCounters& counted = twins.whole.memory.counters();
            EXPECT_EQ(twins.joined.scrubber.counters().corrected, counted.scrub.corrected);
            met.write_backs += counted.write_backs;
            met.failed_writes += counted.failed_writes;
            met.scrub.corrected += counted.scrub.corrected;
        }
        EXPECT_THAT((std::vector{met.write_backs, met.failed_writes, met.scrub.corrected}),
                    testing::Each(testing::Gt(100U)));
    });
}

TEST(Parts, JoinedByTheirSocketsMatchProtectedMemoryInFourPhases) {
    MemoryConfig config = small_memory("clc-a-65-32");
    config.initial = InitialContents::random;
    config.encode_cycles = 3;
    config.scrub_period_seconds = 10e-6;
    config.faults.rate_per_bit_second = 3e3;
    config.faults.sizes = {4, 2, 2, 1, 1, 1};
    ProtectedMemory<> whole("whole", config);
    JoinedMemory<> joined("joined", config);
    FourPhaseInitiator first("first", {1000, 6, /*prompt=*/true}, Random(1, Stream::workload));
    FourPhaseInitiator second("second", {1000, 6, /*prompt=*/true}, Random(1, Stream::workload));
    first.on_accepted = second.on_accepted = [](const auto&) {};
    ProtocolMonitor monitor;
    first.socket.bind(whole.socket);
    second.socket.bind(monitor.input);
    monitor.output.bind(joined.controller.socket);
    sc_core::sc_start(100, sc_core::SC_US);

    const auto fields = [](const FourPhaseInitiator::Transaction& done) {
        return std::tuple(done.data, done.get_response_status(), done.ecc->status, done.accepted,
                          done.answered);
    };
    ASSERT_EQ(second.transactions.size(), 1000U);
    for (std::size_t at = 0; at < 1000; ++at) {
        ASSERT_EQ(fields(second.transactions[at]), fields(first.transactions[at])) << at;
    }
    EXPECT_THAT(monitor.violations(), testing::IsEmpty());
    EXPECT_GT(whole.counters().write_backs, 10U);
}

TEST(Parts, AStrikeDuringAWriteSurvivesIt) {
    MemoryConfig config = small_memory("secded-39-32");
    config.encode_cycles = 4;
    config.upsets = {{2, 0, {0}}, {102, 4, {0}}};
    Twins twins(config);
    simulate([&] {
        for (Port* port : {&twins.port, &twins.whole.port}) {
            port->send(tlm::TLM_WRITE_COMMAND, 0, Bytes(4, 7), 0);
            port->send(tlm::TLM_WRITE_COMMAND, 4, Bytes(1, 7), 100);
            EXPECT_EQ(port->send(tlm::TLM_READ_COMMAND, 0, Bytes(4), 200).status,
                      Status::corrected);
            EXPECT_EQ(port->send(tlm::TLM_READ_COMMAND, 4, Bytes(4), 300).status,
                      Status::corrected);
        }
    });
}

/// Passes accesses on once their time has come, as a bus does.
struct WaitingLink : sc_core::sc_module {
    tlm_utils::simple_target_socket<WaitingLink> input{"input"};
    tlm_utils::simple_initiator_socket<WaitingLink> output{"output"};

    explicit WaitingLink(const sc_core::sc_module_name& name) : sc_module(name) {
        input.register_b_transport(this, &WaitingLink::transport);
    }
    void transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) {
        wait(std::exchange(delay, sc_core::SC_ZERO_TIME));
        output->b_transport(payload, delay);
    }
};

TEST(Parts, EachTakesFourPhasesEvenIfWhatLiesBehindItWaits) {
    const MemoryConfig config = small_memory("secded-39-32");
    Sram sram("sram", sram_config(MemoryPlan(config)));
    EccEncoder encoder("encoder", config);
    EccDecoder decoder("decoder", config);
    WaitingLink link("link");
    encoder.output.bind(link.input);
    link.output.bind(sram.socket);
    decoder.output.bind(sram.socket);
    std::deque<FourPhaseInitiator> initiators;
    std::deque<ProtocolMonitor> monitors(4);
    for (ProtocolMonitor& monitor : monitors) {
        FourPhaseInitiator& initiator = initiators.emplace_back(
            sc_core::sc_gen_unique_name("initiator"), FourPhaseInitiator::Habits{200, 6},
            Random(initiators.size(), Stream::workload));
        initiator.on_accepted = [](const auto&) {};
        initiator.socket.bind(monitor.input);
    }
    monitors[0].output.bind(sram.socket);
    monitors[1].output.bind(sram.socket);
    monitors[2].output.bind(encoder.input);
    monitors[3].output.bind(decoder.input);
    sc_core::sc_start();
    for (std::size_t at = 0; at < monitors.size(); ++at) {
        const auto& done = initiators[at].transactions;
        EXPECT_EQ(done.size(), 200U);
        EXPECT_GT(std::count_if(done.begin(), done.end(),
                                [](const auto& one) { return one.is_response_ok(); }),
                  10);
        EXPECT_THAT(monitors[at].violations(), testing::IsEmpty());
        EXPECT_EQ(monitors[at].in_flight(), 0U);
    }
}

struct WideHost : sc_core::sc_module {
    tlm_utils::simple_initiator_socket<WideHost, 128> socket{"socket"};
    explicit WideHost(const sc_core::sc_module_name& name) : sc_module(name) {}
};

TEST(Parts, TakeAnySocketWidth) {
    MemoryConfig config = small_memory("secded-72-64");
    config.image_segments = {{10, {1, 2, 3}}};
    config.upsets = {{0, 8, {17}}};
    JoinedMemory<128> memory("memory", config);
    WideHost host("host");
    host.socket.bind(memory.controller.socket);
    simulate([&] {
        Bytes data(6);
        tlm::tlm_generic_payload payload;
        fill(payload, tlm::TLM_READ_COMMAND, 8, data);
        sc_core::sc_time delay;
        host.socket->b_transport(payload, delay);
        EXPECT_EQ(data, (Bytes{0, 0, 1, 2, 3, 0}));
    });
}

TEST(Parts, AControllerSaysWhenItIsBoundToSomethingElse) {
    const MemoryConfig config = small_memory("secded-39-32");
    EccController controller("controller", config);
    Sram sram("sram", sram_config(MemoryPlan(config)));
    Port port;
    port.socket.bind(controller.socket);
    controller.to_encoder.bind(sram.socket);
    controller.to_decoder.bind(sram.socket);
    sc_core::sc_report_handler::set_actions("mbusim/controller", sc_core::SC_DO_NOTHING);
    simulate([&] {
        port.read(0);
        EXPECT_EQ(sc_core::sc_report_handler::get_count("mbusim/controller"), 1);
    });
}

TEST(Parts, SayWhenTheirConfigurationsDiffer) {
    const MemoryConfig config = small_memory("secded-39-32");
    const MemoryConfig other = small_memory("dected-45-32");
    EccController controller("controller", config);
    EccEncoder encoder("encoder", config);
    EccDecoder decoder("decoder", other);
    Sram sram("sram", sram_config(MemoryPlan(config)));
    Port port;
    port.socket.bind(controller.socket);
    controller.to_encoder.bind(encoder.input);
    controller.to_decoder.bind(decoder.input);
    encoder.output.bind(sram.socket);
    decoder.output.bind(sram.socket);
    using Reports = sc_core::sc_report_handler;
    Reports::set_actions("mbusim/controller", sc_core::SC_DO_NOTHING);
    Reports::set_actions("mbusim/sram", sc_core::SC_DO_NOTHING);
    simulate([&] {
        port.read(0);
        port.read(4);
        EXPECT_EQ(Reports::get_count("mbusim/controller"), 2);
        EXPECT_EQ(Reports::get_count("mbusim/sram"), 1);
    });
}

TEST(Parts, AFreeScrubberAndInjectorDoWhatTheBuiltInOnesDo) {
    MemoryConfig config = small_memory("clc-a-65-32");
    config.faults.rate_per_bit_second = 30;
    config.faults.sizes = {1, 1, 1, 1};
    config.scrub_period_seconds = 100e-6;
    Twins twins(config);
    const ScrubberBase& scrubber = twins.joined.scrubber;
    unsigned strikes = 0;
    twins.joined.injector.on_strike([&](const StrikeEvent&) { ++strikes; });
    simulate([&] {
        sc_core::wait(sc_core::sc_time(1, sc_core::SC_MS) + cycles(1));
        const MemoryCounters& expected = twins.whole.memory.counters();
        EXPECT_EQ(strikes, expected.strikes);
        EXPECT_EQ(scrubber.counters().words, 2560U);
        EXPECT_EQ(expected.scrub.words, 2560U);
        EXPECT_EQ(scrubber.counters().corrected, expected.scrub.corrected);
        EXPECT_EQ(scrubber.counters().uncorrectable, expected.scrub.uncorrectable);
        EXPECT_GT(expected.scrub.uncorrectable, 0U);
    });
}

TEST(Parts, EncoderAndDecoderRefuseWhatIsNotTheirs) {
    MemoryConfig config = small_memory("secded-22-16");
    config.word_bits = 32;
    Sram sram("sram", sram_config(MemoryPlan(config)));
    EccEncoder encoder("encoder", config);
    EccDecoder decoder("decoder", config);
    Port writer;
    Port reader;
    Port raw;
    writer.socket.bind(encoder.input);
    reader.socket.bind(decoder.input);
    encoder.output.bind(sram.socket);
    decoder.output.bind(sram.socket);
    raw.socket.bind(sram.socket);
    simulate([&] {
        EXPECT_EQ(writer.read(0).response, tlm::TLM_COMMAND_ERROR_RESPONSE);
        EXPECT_EQ(reader.write_word(0, 1).response, tlm::TLM_COMMAND_ERROR_RESPONSE);
        EXPECT_EQ(writer.write(0, {1, 2, 3}).response, tlm::TLM_BURST_ERROR_RESPONSE);
        EXPECT_EQ(writer.write(2, {1, 2}).response, tlm::TLM_OK_RESPONSE);
        EXPECT_EQ(writer.debug(tlm::TLM_WRITE_COMMAND, 6, {3, 4}).size(), 2U);
        EXPECT_EQ(reader.debug(tlm::TLM_READ_COMMAND, 0, Bytes(8)),
                  (Bytes{0, 0, 1, 2, 0, 0, 3, 4}));

        Bytes codeword(3);
        MemoryPlan(config).code().encode(Bits(0x0201)).to_bytes(codeword.data(), 0, 22);
        EXPECT_EQ(raw.read(3, 3).data, codeword);
    });
}

TEST(ClcAController, ItsCyclesWithEnHighAreTheTlmModelsPasses) {
    Bench bench(small_memory("clc-a-65-32"));
    const CodePtr code = bench.memory.plan().format.shared_code();
    sc_core::sc_clock clock("clock", cycles(1), 0.5, cycles(0.5));
    sc_core::sc_signal<bool> reset, start, ready, corrected, uncorrectable;
    sc_core::sc_signal<ClcAController::Codeword> enc_word;
    sc_core::sc_signal<ClcAController::Data> dec_word;
    ClcAController decoder("decoder", code);
    decoder(clock, reset, start, enc_word, ready, dec_word, corrected, uncorrectable);
    simulate([&] {
        Random random(1, Stream::workload);
        for (unsigned round = 0; round < 500; ++round) {
            const Bits data = Bits::random(32, random);
            Bits cells = code->encode(data);
            bench.port.write_word(0, static_cast<std::uint32_t>(data.limb(0)));
            for (unsigned flips = round % 6; flips != 0; --flips) {
                const auto cell = static_cast<unsigned>(random.below(65));
                cells.flip(cell);
                bench.memory.flip(0, {cell});
            }
            const Reply reply = bench.port.read(0);

            ClcAController::Codeword stored;
            for (const unsigned cell : cells.positions()) stored[static_cast<int>(cell)] = true;
            enc_word = stored;
            start = true;
            std::vector<unsigned> states;
            unsigned enabled = 0;
            while (!ready.read() && states.size() < 5) {
                sc_core::wait(cycles(1));
                start = false;
                states.push_back(decoder.state.read());
                enabled += decoder.en.read() ? 1 : 0;
            }
            ASSERT_EQ(enabled, reply.cycles - 1) << "the array takes the other cycle";
            ASSERT_EQ(states, reply.second_passes == 0
                                  ? (std::vector<unsigned>{decoder.DEC_PT1, decoder.FINISH})
                                  : (std::vector<unsigned>{decoder.DEC_PT1, decoder.DEC_PT2,
                                                           decoder.FINISH}));
            ASSERT_EQ(dec_word.read(), reply.word());
            ASSERT_EQ(corrected.read(), reply.status == Status::corrected);
            ASSERT_EQ(uncorrectable.read(), reply.status == Status::uncorrectable);
        }
        EXPECT_GT(bench.memory.counters().second_passes, 50U);
    });
}

/// A target that knows no EccStatus, and gives one response.
struct Refuser : sc_core::sc_module {
    tlm_utils::simple_target_socket<Refuser> socket{"socket"};
    tlm::tlm_response_status response = tlm::TLM_GENERIC_ERROR_RESPONSE;
    unsigned transactions = 0;

    explicit Refuser(const sc_core::sc_module_name& name) : sc_module(name) {
        socket.register_b_transport(this, &Refuser::transport);
    }
    void transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& /*delay*/) {
        ++transactions;
        payload.set_response_status(response);
    }
};

TEST(Parts, AFreeScrubberTakesNoErrorForACleanWord) {
    MemoryConfig config = small_memory("secded-39-32");
    config.scrub_period_seconds = 100e-6;
    Scrubber scrubber("scrubber", config);
    Refuser target("target");
    scrubber.socket.bind(target.socket);
    sc_core::sc_report_handler::set_actions("mbusim/scrubber", sc_core::SC_DO_NOTHING);
    simulate([&] {
        sc_core::wait(sc_core::sc_time(100, sc_core::SC_US) + cycles(1));
        EXPECT_EQ(scrubber.counters().uncorrectable, 256U);
        EXPECT_EQ(target.transactions, 256U) << "it must write nothing back";
        EXPECT_EQ(sc_core::sc_report_handler::get_count("mbusim/scrubber"), 0);
        target.response = tlm::TLM_ADDRESS_ERROR_RESPONSE;
        sc_core::wait(100, sc_core::SC_US);
        EXPECT_EQ(sc_core::sc_report_handler::get_count("mbusim/scrubber"), 256);
    });
}

}  // namespace
}  // namespace mbusim::test
