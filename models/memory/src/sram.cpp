#include <mbusim/memory/sram.hpp>

#include <mbusim/base/input_error.hpp>

#include "core/timeline.hpp"
#include "tlm/front_end.hpp"
#include "tlm/ticks.hpp"

namespace mbusim {

SramConfig sram_config(const MemoryPlan& plan) {
    return {plan.words,       plan.format.codewords_per_word(),
            plan.code().n(),  plan.clock_period_ps,
            plan.cycles.read, plan.cycles.write};
}

struct Sram::Array {
    explicit Array(const SramConfig& shape)
        : config(shape),
          stages({shape.read_cycles, shape.write_cycles}, ticks_of_period(shape.clock_period_ps)),
          bytes(shape.words * shape.word_bytes()) {}

    /// Returns how many words it reached.
    std::uint64_t copy(const Transfer& transfer, Tick time) {
        for (const auto& callback : before_access) callback(sc_core::sc_time::from_value(time));
        std::uint64_t words = 0;
        for_each_word(transfer, config.word_bytes(), [&](const WordSlice& slice) {
            std::uint8_t* word = &bytes[slice.word() * config.word_bytes()];
            transfer.write ? slice.write_to(word) : slice.read_from(word);
            ++words;
        });
        return words;
    }

    SramConfig config;
    Stages stages;
    Resource port;
    std::vector<std::uint8_t> bytes;
    std::vector<std::function<void(const sc_core::sc_time&)>> before_access;
};

Sram::Sram(const sc_core::sc_module_name& name, const SramConfig& config) : sc_module(name) {
    if (config.words == 0 || config.word_bytes() == 0 || config.clock_period_ps == 0 ||
        config.read_cycles == 0 || config.write_cycles == 0) {
        throw InputError(this->name(), "a field of its SramConfig is zero",
                         "set them all, or use sram_config()");
    }
    array_ = std::make_unique<Array>(config);
    socket.register_b_transport(this, &Sram::b_transport);
    socket.register_transport_dbg(this, &Sram::transport_dbg);
}

Sram::~Sram() = default;

void Sram::flip(CellAddress cell) {
    const SramConfig& config = array_->config;
    if (cell.codeword >= config.words * config.codewords_per_word ||
        cell.cell >= config.cells_per_codeword) {
        throw InputError(name(),
                         concat("there is no cell ", cell.cell, " of codeword ", cell.codeword),
                         "stay within the SramConfig");
    }
    array_->bytes[cell.codeword * config.codeword_bytes() + cell.cell / 8] ^=
        static_cast<std::uint8_t>(1U << (cell.cell % 8));
}

void Sram::before_access(std::function<void(const sc_core::sc_time&)> callback) {
    array_->before_access.push_back(std::move(callback));
}

void Sram::b_transport(int /*initiator*/, tlm::tlm_generic_payload& payload,
                       sc_core::sc_time& delay) {
    const std::optional<Transfer> transfer = accept_transfer(payload, array_->bytes.size());
    if (!transfer) return;
    const Tick arrival = local_time(*this, delay);
    const Stage stage = transfer->write ? array_->stages.write : array_->stages.read;
    for (std::uint64_t words = array_->copy(*transfer, arrival); words != 0; --words) {
        delay = delay_until(array_->port.book(arrival, stage));
    }
}

unsigned Sram::transport_dbg(int /*initiator*/, tlm::tlm_generic_payload& payload) {
    const Transfer transfer = accept_debug_transfer(payload, array_->bytes.size());
    array_->copy(transfer, kernel_time());
    return static_cast<unsigned>(transfer.length);
}

}  // namespace mbusim
