#include <mbusim/memory/ecc_encoder.hpp>

#include "tlm/codec_link.hpp"

namespace mbusim {
namespace {

bool splits_any_codeword(const Transfer& transfer, const WordFormat& format) {
    bool splits = false;
    for_each_word(transfer, format.word_bytes(), [&](const WordSlice& slice) {
        splits = splits || slice.splits_a_codeword(format);
    });
    return splits;
}

/// Writes the codewords that the slice covers, as one access to the array.
tlm::tlm_response_status encode_word(const CodecLink& link, const WordSlice& slice,
                                     CodecLink::Array& array, Tick* time) {
    const WordFormat& format = link.plan.format;
    std::vector<std::uint8_t> word(format.word_bytes());
    slice.write_to(word.data());

    const unsigned codeword_bytes = link.array.codeword_bytes();
    std::vector<std::uint8_t> cells(link.array.word_bytes());
    std::vector<std::uint8_t> enables(cells.size(), TLM_BYTE_DISABLED);
    for (unsigned slot = 0; slot < format.codewords_per_word(); ++slot) {
        if (slice.covers(format, slot) == Covers::nothing) continue;
        const std::size_t first = std::size_t{slot} * codeword_bytes;
        const Bits codeword = format.code().encode(format.data_of(word.data(), slot));
        codeword.to_bytes(&cells[first], 0, format.code().n());
        std::fill_n(&enables[first], codeword_bytes, TLM_BYTE_ENABLED);
    }
    tlm::tlm_generic_payload payload;
    if (time == nullptr) {
        // Debug transactions have no byte enables, but theirs is one unbroken range.
        const auto first =
            std::find(enables.begin(), enables.end(), TLM_BYTE_ENABLED) - enables.begin();
        prepare(payload, tlm::TLM_WRITE_COMMAND, slice.word() * cells.size() + first, &cells[first],
                std::count(enables.begin(), enables.end(), TLM_BYTE_ENABLED));
    } else {
        prepare(payload, tlm::TLM_WRITE_COMMAND, slice.word() * cells.size(), cells.data(),
                cells.size());
        payload.set_byte_enable_ptr(enables.data());
        payload.set_byte_enable_length(static_cast<unsigned>(enables.size()));
    }
    return CodecLink::send(array, payload, time);
}

}  // namespace

EccEncoder::EccEncoder(const sc_core::sc_module_name& name, const MemoryConfig& config)
    : sc_module(name), link_(std::make_unique<CodecLink>(config)) {
    input.register_b_transport(this, &EccEncoder::b_transport);
    input.register_transport_dbg(this, &EccEncoder::transport_dbg);
}

EccEncoder::~EccEncoder() = default;

void EccEncoder::b_transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) {
    const std::optional<Transfer> transfer = link_->accept(payload, /*write=*/true);
    if (!transfer) return;
    if (splits_any_codeword(*transfer, link_->plan.format)) {
        payload.set_response_status(tlm::TLM_BURST_ERROR_RESPONSE);
        return;
    }
    const Tick arrival = local_time(*this, delay);
    Tick done = arrival;
    for_each_word(*transfer, link_->plan.format.word_bytes(), [&](const WordSlice& slice) {
        if (!payload.is_response_ok()) return;
        done = link_->circuit.book(arrival, link_->stages.encode);
        payload.set_response_status(encode_word(*link_, slice, *output[0], &done));
    });
    delay = delay_until(done);
}

unsigned EccEncoder::transport_dbg(tlm::tlm_generic_payload& payload) {
    const Transfer transfer = accept_debug_transfer(payload, link_->plan.size_bytes());
    bool done = transfer.write && !splits_any_codeword(transfer, link_->plan.format);
    for_each_word(transfer, link_->plan.format.word_bytes(), [&](const WordSlice& slice) {
        done = done && encode_word(*link_, slice, *output[0], nullptr) == tlm::TLM_OK_RESPONSE;
    });
    return done ? static_cast<unsigned>(transfer.length) : 0;
}

}  // namespace mbusim
