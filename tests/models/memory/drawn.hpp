#pragma once

#include "bench.hpp"
#include "reference_memory.hpp"

namespace mbusim::test {

template <class Value>
Value one_of(Random& random, std::initializer_list<Value> values) {
    return values.begin()[random.below(values.size())];
}

/// Draws every answer, so that two memories agree only if they ask the same, in the same order.
class ErraticPolicy : public ControllerPolicy {
public:
    explicit ErraticPolicy(std::uint64_t seed) : state_(seed) {}

    Handling handle(const EccError& error, Handling standard) override {
        Random random = draw(error);
        return {standard.flag != (random.below(4) == 0),
                standard.write_back != (random.below(4) == 0), one_of(random, {0U, 0U, 1U, 9U})};
    }
    bool refuses_write(const EccError& error) override { return draw(error).below(3) == 0; }

private:
    Random draw(const EccError& error) {
        for (const std::uint64_t field : {error.time, error.address, std::uint64_t{error.codeword},
                                          static_cast<std::uint64_t>(error.kind),
                                          error.cells.limb(0), error.decoded.data.limb(0)}) {
            state_ = Random(state_, Stream::workload, field)();
        }
        return {state_, Stream::workload};
    }

    std::uint64_t state_;
};

/// The configuration for a second memory, with a policy of its own in the same state.
inline MemoryConfig twin_of(MemoryConfig config) {
    if (const auto* erratic = dynamic_cast<ErraticPolicy*>(config.policy.get())) {
        config.policy = std::make_shared<ErraticPolicy>(*erratic);
    }
    return config;
}

/// A tiny memory with every setting drawn, so that strikes, steps and requests keep colliding.
inline MemoryConfig drawn_config(const CodePtr& code, Random& random) {
    const auto below = [&](unsigned bound) { return static_cast<unsigned>(random.below(bound)); };
    MemoryConfig config;
    config.seed = random();
    config.code = code;
    if (below(2) == 0) config.word_bits = one_of(random, {8U, 16U, 32U, 64U, 128U});
    const std::uint64_t word_bytes = WordFormat(code, config.word_bits).word_bytes();
    config.size_bytes = word_bytes * (4 + below(30));
    if (below(2) == 0) {
        config.banks = 2 + below(3);
        config.bank_stride_bytes = word_bytes * one_of(random, {1U, 1U, 2U, 4U});
        config.size_bytes = word_bytes * config.banks * one_of(random, {4U, 8U});
    }
    config.base_address = 0x1000;
    config.layout = one_of(random, {Layout::tile, Layout::line});
    config.interleave = one_of(random, {1U, 1U, 2U, 4U});
    config.initial = one_of(random, {InitialContents::random, InitialContents::random,
                                     InitialContents::zero, InitialContents::uninitialised});
    if (below(4) == 0) {
        config.write_time_seconds = 1e-10 * (1 + below(50));
    } else {
        config.write_cycles = 1 + below(3);
    }
    if (below(4) == 0) {
        config.access_time_seconds = 1e-10 * (1 + below(50));
    } else {
        config.read_cycles = 1 + below(3);
    }
    if (below(2) == 0) config.encode_cycles = below(4);
    if (below(2) == 0) config.decode_cycles = below(4);
    config.pipelined = below(3) == 0;
    config.write_back = below(3) != 0;
    config.on_uncorrectable = one_of(random, {OnUncorrectable::bus_error, OnUncorrectable::flag});
    config.charge_refused_writes = below(4) == 0;
    config.correction = one_of(random, {Correction::in_line, Correction::on_error});
    config.check_cycles = one_of(random, {0U, 0U, 1U, 3U});
    config.retry_cycles = one_of(random, {0U, 1U, 9U});
    config.merge_cycles = below(3);
    config.write_buffer = one_of(random, {0U, 0U, 1U, 3U});
    config.on_partial_write = below(3) == 0 ? OnPartialWrite::merge : OnPartialWrite::refuse;
    config.scrub_policy = one_of(random, {ScrubPolicy::fixed, ScrubPolicy::idle});
    if (below(3) == 0) config.policy = std::make_shared<ErraticPolicy>(random());

    const MemoryPlan plan(config);
    const std::uint64_t shortest = plan.shortest_scrub_period_cycles();
    if (below(4) != 0) {
        const std::uint64_t period = shortest + random.below(shortest * one_of(random, {1, 4, 40}));
        config.scrub_period_seconds = static_cast<double>(period) * plan.clock_period_seconds();
    }
    const double cycles_a_strike = one_of(random, {15., 60., 400.});
    config.faults.rate_per_bit_second =
        config.clock_hz / cycles_a_strike / static_cast<double>(plan.cell_count());
    config.faults.shape = one_of(random, {ShapeKind::cluster, ShapeKind::burst});
    config.faults.sizes = {4, 2, 2, 1, 1};
    for (unsigned upset = 0; upset < 20; ++upset) {
        config.upsets.push_back({below(3000),
                                 random.below(config.size_bytes),
                                 {below(code->n()), below(code->n()), below(code->n())}});
    }
    return config;
}

inline ReferenceMemory::Request drawn_request(const MemoryPlan& plan, Random& random) {
    const std::uint64_t word = plan.format.word_bytes();
    ReferenceMemory::Request request;
    request.write = random.below(5) < 2;
    request.beat =
        std::min(plan.size_bytes(), one_of<std::uint64_t>(random, {1, 2, 4, 8, word, word, 2 * word,
                                                                   1 + random.below(5 * word)}));
    request.address = random.below(plan.size_bytes() - request.beat + 1);
    if (random.below(3) != 0) request.address -= request.address % request.beat;
    const bool streams = random.below(8) == 0;
    request.data.resize(request.beat + (streams ? random.below(2 * request.beat + 1) : 0));
    random.fill(request.data.data(), request.data.size());
    if (random.below(6) == 0) request.enables.resize(1 + random.below(2 * word));
    for (std::uint8_t& enable : request.enables) enable = random.below(3) == 0 ? 0 : 0xff;
    return request;
}

/// It arrives at `arrival`, which is not past.
inline Reply send(Port& port, ReferenceMemory::Request request, Tick arrival) {
    return port.send_after(
        sc_core::sc_time::from_value(arrival) - sc_core::sc_time_stamp(),
        request.write ? tlm::TLM_WRITE_COMMAND : tlm::TLM_READ_COMMAND, request.address,
        request.data, [&](tlm::tlm_generic_payload& payload) {
            payload.set_streaming_width(static_cast<unsigned>(request.beat));
            if (request.enables.empty()) return;
            payload.set_byte_enable_ptr(request.enables.data());
            payload.set_byte_enable_length(static_cast<unsigned>(request.enables.size()));
        });
}

}  // namespace mbusim::test
