#include <mbusim/memory/sram.hpp>

#include <mbusim/base/input_error.hpp>

#include "cell_array.hpp"
#include "codec/coded_array.hpp"
#include "timing/stages.hpp"
#include "tlm/word_link.hpp"

namespace mbusim {

SramConfig sram_config(const MemoryPlan& plan) {
    return {plan.words,
            plan.format.codewords_per_word(),
            plan.code().n(),
            plan.clock_period_ps,
            plan.cycles.read,
            plan.cycles.write,
            SramConfig{}.queue_depth,
            plan.banks};
}

struct SramBase::Parts {
    explicit Parts(const SramConfig& config)
        : stages({config.read_cycles, config.write_cycles},
                 ticks_of_period(config.clock_period_ps)),
          banks(config.banks),
          ports(banks.count),
          array(config.words, config.word_bytes(),
                {config.codewords_per_word, config.cells_per_codeword}) {}

    std::uint64_t size_bytes() const { return array.words() * array.layout().bytes(); }

    void access(const Transfer& transfer, Tick time) {
        for (const auto& callback : before_access) callback(sc_core::sc_time::from_value(time));
        for_each_word(transfer, array.layout().bytes(),
                      [&](const WordSlice& slice) { transfer.write ? write(slice) : read(slice); });
    }

    std::uint8_t& flips_at(Flips flips, unsigned byte) const {
        const unsigned codeword_bytes = array.layout().codeword_bytes();
        return flips.byte(byte / codeword_bytes, byte % codeword_bytes);
    }

    void read(const WordSlice& slice) {
        const std::uint8_t* written = array.written(slice.word());
        const Flips flips = array.flips(slice.word());
        cells.resize(array.layout().bytes());
        slice.for_each_byte([&](unsigned at) { cells[at] = written[at] ^ flips_at(flips, at); });
        slice.read_from(cells.data());
    }

    void write(const WordSlice& slice) {
        array.write(slice, [&](Flips flips) {
            slice.for_each_byte([&](unsigned at) { flips_at(flips, at) = 0; });
        });
    }

    Stages stages;
    Banks banks;
    std::vector<Resource> ports;
    bool warned = false;
    CellArray array;
    std::vector<std::uint8_t> cells;  ///< of the word being read
    std::vector<std::function<void(const sc_core::sc_time&)>> before_access;
};

SramBase::SramBase(const sc_core::sc_module_name& name, const SramConfig& config)
    : TargetModule(name, config.queue_depth) {
    if (config.words == 0 || config.word_bytes() == 0 || config.clock_period_ps == 0 ||
        config.read_cycles == 0 || config.write_cycles == 0 || config.banks.count == 0 ||
        config.banks.stride_words == 0) {
        throw InputError(this->name(), "a field of its SramConfig is zero",
                         "set them all, or use sram_config()");
    }
    parts_ = std::make_unique<Parts>(config);
}

SramBase::~SramBase() = default;

void SramBase::flip(CellAddress cell) {
    CellArray& array = parts_->array;
    if (cell.codeword >= array.words() * array.layout().codewords ||
        cell.cell >= array.layout().cells_per_codeword) {
        throw InputError(name(),
                         concat("there is no cell ", cell.cell, " of codeword ", cell.codeword),
                         "stay within the SramConfig");
    }
    array.flip(cell);
}

CellArray& SramBase::cells_for(const MemoryPlan& plan) {
    CellArray& array = parts_->array;
    if (array.words() * array.layout().codewords < plan.words * plan.format.codewords_per_word() ||
        array.layout().cells_per_codeword < plan.code().n()) {
        throw InputError(name(), "it lacks cells that this configuration has",
                         "make its SramConfig with sram_config(), from the same configuration");
    }
    warn_unless(array.layout().codeword_bytes() == cell_layout(plan.format).codeword_bytes());
    return array;
}

void SramBase::warn_unless(bool layouts_agree) {
    if (layouts_agree || std::exchange(parts_->warned, true)) return;
    SC_REPORT_WARNING(
        "mbusim/sram",
        concat(name(),
               ": a module takes its words to have other cells, so strikes and cycles are wrong; "
               "make its SramConfig with sram_config(), from the same configuration")
            .c_str());
}

void SramBase::load_initial_contents(const MemoryConfig& config) {
    const MemoryPlan plan(config);
    CellArray& array = cells_for(plan);
    CodedArray initial(config, plan);
    const unsigned slots = plan.format.codewords_per_word();
    std::vector<std::uint8_t> bytes(array.layout().codeword_bytes());
    for (std::uint64_t codeword = 0; codeword < plan.words * slots; ++codeword) {
        const Bits cells = initial.cells(codeword / slots, static_cast<unsigned>(codeword % slots));
        cells.to_bytes(bytes.data(), 0, plan.code().n());
        for_each_word(write_of(codeword * bytes.size(), bytes), array.layout().bytes(),
                      [this](const WordSlice& slice) { parts_->write(slice); });
    }
}

void SramBase::before_access(std::function<void(const sc_core::sc_time&)> callback) {
    parts_->before_access.push_back(std::move(callback));
}

Tick SramBase::serve(tlm::tlm_generic_payload& payload, Tick arrival) {
    const std::optional<Transfer> transfer = accept_transfer(payload, parts_->size_bytes());
    if (!transfer) return arrival;
    if (payload.get_extension<RequestStep>() != nullptr) {
        warn_unless(transfer->length == parts_->array.layout().bytes());
    }
    parts_->access(*transfer, request_time_of(payload, arrival));
    Transfer booked = *transfer;
    // A refused write that is charged takes the port, though it stores no codeword.
    if (payload.get_extension<RequestStep>() != nullptr) booked.enables = nullptr;
    const Stage stage = transfer->write ? parts_->stages.write : parts_->stages.read;
    Tick done = arrival;
    for_each_word(booked, parts_->array.layout().bytes(), [&](const WordSlice& slice) {
        done =
            std::max(done, parts_->ports[parts_->banks.bank_of(slice.word())].book(arrival, stage));
    });
    return done;
}

unsigned SramBase::serve_debug(tlm::tlm_generic_payload& payload) {
    const Transfer transfer = accept_debug_transfer(payload, parts_->size_bytes());
    parts_->access(transfer, request_time_of(payload, kernel_time()));
    return static_cast<unsigned>(transfer.length);
}

}  // namespace mbusim
