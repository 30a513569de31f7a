#include <deque>

#include <mbusim/base/input_error.hpp>
#include <mbusim/codes/catalogue.hpp>

#include "drawn.hpp"

namespace mbusim::test {
namespace {

constexpr unsigned steps_a_trial = 250;

auto fields_of(const MemoryCounters& c) {
    return std::vector{c.reads,
                       c.writes,
                       c.outcomes.clean,
                       c.outcomes.corrected,
                       c.outcomes.uncorrectable,
                       c.outcomes.silent,
                       c.failed_writes,
                       c.failed_words,
                       c.strikes,
                       c.piled_up_strikes,
                       c.flipped_cells,
                       c.second_passes,
                       c.read_modify_writes,
                       c.write_backs,
                       c.scrub.words,
                       c.scrub.corrected,
                       c.scrub.uncorrectable,
                       c.late_accesses,
                       c.words_read,
                       c.words_written,
                       c.merged_errors,
                       c.bank_conflicts};
}

auto fields_of(const AccessEvent& e) {
    return std::tuple(e.time, e.kind, e.address, e.status, e.silent, e.second_pass);
}

/// One memory beside its reference, under a decoupled initiator with a quantum of its own.
class Trial : public sc_core::sc_module {
public:
    using SC_CURRENT_USER_MODULE = Trial;
    Trial(const sc_core::sc_module_name& name, const CodePtr& code, Random random)
        : sc_module(name),
          random_(random),
          config_(drawn_config(code, random_)),
          bench_(config_),
          cycle_(bench_.memory.clock_period().value()),
          reference_(twin_of(config_), bench_.memory.plan().clock_period_ps / cycle_),
          quantum_(cycle_ * one_of<Tick>(random_, {0, 7, 500, 1'000'000})),
          observed_(random_.below(3) == 0) {
        // An observer makes the scrubber visit words that it would otherwise only count.
        if (observed_) {
            bench_.memory.on_access([this](const AccessEvent& event) { events_.push_back(event); });
        }
        SC_THREAD(run);
        set_stack_size(1 << 18);
    }

    const MemoryCounters& counters() const { return reference_.counters(); }
    bool finished = false;
    sc_core::sc_event done;

private:
    void run() {
        for (step_ = 0; step_ < steps_a_trial && !testing::Test::HasFailure(); ++step_) {
            const Tick gap = one_of<Tick>(random_, {0, 1, 1, 3, 3, 10, 10, 200}) * cycle_;
            time_ += random_.below(4) == 0 ? random_.below(gap + 1) : gap;
            if (time_ >= sc_core::sc_time_stamp().value() + quantum_) synchronise();
            random_.below(8) == 0 ? use_a_register() : access();
        }
        synchronise();
        compare_events();
        account_for_latency();
        finished = true;
        done.notify();
    }

    std::string where() const {
        return concat(name(), ", ", config_.code.name(), ", step ", step_);
    }

    sc_core::sc_time delay_to(Tick time) const {
        return sc_core::sc_time::from_value(time) - sc_core::sc_time_stamp();
    }

    void synchronise() {
        wait(delay_to(time_));
        if (random_.below(4) != 0 && step_ != steps_a_trial) return;
        for (unsigned delta = 0; delta < 3; ++delta) wait(sc_core::SC_ZERO_TIME);
        reference_.advance(time_);
        const std::uint32_t pending =
            reference_.get(Register::status) & reference_.get(Register::interrupt_enable);
        ASSERT_EQ(bench_.irq.read(), pending != 0) << where();
        ASSERT_EQ(fields_of(bench_.memory.counters()), fields_of(counters())) << where();
        if (reference_.get(Register::checking) == 0) return;
        const std::uint64_t word = random_.below(bench_.memory.plan().words);
        const Bytes bytes = reference_.peek(word);
        ASSERT_EQ(
            bench_.port.debug(tlm::TLM_READ_COMMAND, word * bytes.size(), Bytes(bytes.size())),
            bytes)
            << where();
    }

    void access() {
        const ReferenceMemory::Request request = drawn_request(bench_.memory.plan(), random_);
        const bool late = random_.below(30) == 0;
        const Tick arrival = time_ - (late ? random_.below(delay_to(time_).value() + 1) : 0);
        const Reply reply = send(bench_.port, request, arrival);
        const ReferenceMemory::Response expected = reference_.access(request, arrival);

        const bool bus_error = expected.status == Status::uncorrectable &&
                               config_.on_uncorrectable == OnUncorrectable::bus_error;
        ASSERT_EQ(reply.response,
                  bus_error ? tlm::TLM_GENERIC_ERROR_RESPONSE : tlm::TLM_OK_RESPONSE)
            << where();
        ASSERT_EQ(
            std::tie(reply.data, reply.status, reply.second_passes, reply.ticks),
            std::tie(expected.data, expected.status, expected.second_passes, expected.latency))
            << where();
        latency_ += reply.ticks;
        // Most requests wait for their answer; the rest pile up. Waiting out a scrubber that
        // cannot keep its period would take exponentially long.
        const Tick patience = std::min(reply.ticks, 200 * cycle_);
        if (random_.below(3) != 0) time_ = std::max(time_, arrival + patience);
    }

    void use_a_register() {
        reference_.advance(time_);
        for (const RegisterInfo& info : register_table) {
            const auto offset = static_cast<std::uint32_t>(info.offset);
            ASSERT_EQ(
                bench_.control.send_after(delay_to(time_), tlm::TLM_READ_COMMAND, offset, Bytes(4))
                    .word(),
                reference_.get(info.offset))
                << info.name << ", " << where();
        }
        const std::uint64_t shortest = bench_.memory.plan().shortest_scrub_period_cycles();
        const auto [name, value] = one_of<std::pair<Register, std::uint64_t>>(
            random_, {{Register::status, 3},
                      {Register::status, random_.below(4)},
                      {Register::interrupt_enable, random_.below(4)},
                      {Register::checking, random_.below(4) != 0},
                      {Register::checking, 1},
                      {Register::inject_data, random_() & random_() & random_()},
                      {Register::inject_check, 1U << random_.below(32)},
                      {Register::scrub_period, shortest + random_.below(9 * shortest)},
                      {Register::scrub_enable,
                       reference_.get(Register::scrub_period) != 0 && random_.below(3) != 0}});
        reference_.set(name, static_cast<std::uint32_t>(value));
        bench_.control.send_after(delay_to(time_), tlm::TLM_WRITE_COMMAND,
                                  static_cast<std::uint32_t>(name),
                                  bytes_of(static_cast<std::uint32_t>(value)));
    }

    void account_for_latency() {
        const MemoryCounters::CyclesSpent& spent = bench_.memory.counters().cycles_spent;
        const std::uint64_t cycles = spent.array + spent.codec + spent.read_modify_write +
                                     spent.scrubber + spent.write_back + spent.bank_conflicts;
        // Each part is rounded, and none may have wrapped round.
        EXPECT_NEAR(static_cast<double>(cycles),
                    static_cast<double>(latency_) / static_cast<double>(cycle_), 3)
            << where();
        EXPECT_LE(spent.codec, cycles) << where();
    }

    void compare_events() {
        if (!observed_ || testing::Test::HasFailure()) return;
        ASSERT_EQ(events_.size(), reference_.events().size()) << where();
        for (std::size_t event = 0; event < events_.size(); ++event) {
            ASSERT_EQ(fields_of(events_[event]), fields_of(reference_.events()[event])) << where();
        }
    }

    Random random_;
    MemoryConfig config_;
    FirmwareBench bench_;
    Tick cycle_;
    ReferenceMemory reference_;
    Tick quantum_;
    bool observed_;
    std::vector<AccessEvent> events_;
    Tick time_ = 0;     ///< the initiator's local time
    Tick latency_ = 0;  ///< of all requests
    unsigned step_ = 0;
};

class Reference : public testing::TestWithParam<unsigned> {};

// --gtest_random_seed=N draws other trials.
TEST_P(Reference, AgreesOnRandomOperationsForEveryCode) {
    // At 1 ns, strikes often share a tick with a scrub step or a request.
    if (GetParam() % 2 == 1) sc_core::sc_set_time_resolution(1, sc_core::SC_NS);
    const auto seed = static_cast<std::uint64_t>(GTEST_FLAG_GET(random_seed));
    const Catalogue catalogue = Catalogue::standard();
    std::deque<Trial> trials;
    for (const std::string& name : catalogue.names()) {
        trials.emplace_back(
            sc_core::sc_gen_unique_name("trial"), catalogue.find(name),
            Random(seed, Stream::workload, std::size_t{GetParam()} * 1000 + trials.size()));
    }
    simulate([&] {
        for (const Trial& trial : trials) {
            if (!trial.finished) sc_core::wait(trial.done);
        }
    });

    std::vector<std::uint64_t> totals = fields_of(MemoryCounters{});
    for (const Trial& trial : trials) {
        const std::vector<std::uint64_t> counts = fields_of(trial.counters());
        std::transform(totals.begin(), totals.end(), counts.begin(), totals.begin(), std::plus{});
    }
    EXPECT_THAT(totals, testing::Each(testing::Gt(0U))) << "a kind of event was never tried";
}

INSTANTIATE_TEST_SUITE_P(Draws, Reference, testing::Range(0U, 4U));

}  // namespace
}  // namespace mbusim::test
