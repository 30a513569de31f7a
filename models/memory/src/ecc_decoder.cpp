#include <mbusim/memory/ecc_decoder.hpp>

#include "tlm/codec_link.hpp"

namespace mbusim {
namespace {

/// Reads the slice's word from the array into `link.decoded`, and hands its bytes on.
tlm::tlm_response_status decode_word(CodecLink& link, const WordSlice& slice,
                                     CodecLink::Array& array, Tick* time) {
    std::vector<std::uint8_t> cells(link.array.word_bytes());
    tlm::tlm_generic_payload payload;
    prepare(payload, tlm::TLM_READ_COMMAND, slice.word() * cells.size(), cells.data(),
            cells.size());
    const tlm::tlm_response_status response = CodecLink::send(array, payload, time);
    if (response != tlm::TLM_OK_RESPONSE) return response;

    link.decoded.decode([&](unsigned slot) {
        return Bits::from_bytes(cells.data(), 8 * slot * link.array.codeword_bytes(),
                                link.array.cells_per_codeword);
    });
    slice.read_from(link.decoded.bytes());
    return response;
}

}  // namespace

EccDecoder::EccDecoder(const sc_core::sc_module_name& name, const MemoryConfig& config)
    : sc_module(name),
      link_(std::make_unique<CodecLink>(config)),
      bus_error_(config.on_uncorrectable == OnUncorrectable::bus_error) {
    input.register_b_transport(this, &EccDecoder::b_transport);
    input.register_transport_dbg(this, &EccDecoder::transport_dbg);
}

EccDecoder::~EccDecoder() = default;

void EccDecoder::b_transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) {
    const std::optional<Transfer> transfer = link_->accept(payload, /*write=*/false);
    if (!transfer) return;
    const Tick arrival = local_time(*this, delay);
    Tick done = arrival;
    Status status = Status::clean;
    unsigned second_passes = 0;
    for_each_word(*transfer, link_->plan.format.word_bytes(), [&](const WordSlice& slice) {
        if (!payload.is_response_ok()) return;
        Tick read_at = arrival;
        payload.set_response_status(decode_word(*link_, slice, *output[0], &read_at));
        if (!payload.is_response_ok()) return;
        const bool extended = link_->decoded.extended();
        const Stage stage = extended ? link_->stages.decode_extended : link_->stages.decode;
        done = std::max(done, link_->circuit.book(read_at, stage));
        status = std::max(status, link_->decoded.status());
        second_passes += extended ? 1 : 0;
    });
    if (status == Status::uncorrectable && bus_error_) {
        payload.set_response_status(tlm::TLM_GENERIC_ERROR_RESPONSE);
    }
    set_ecc_status(payload, status, second_passes);
    delay = delay_until(done);
}

unsigned EccDecoder::transport_dbg(tlm::tlm_generic_payload& payload) {
    const Transfer transfer = accept_debug_transfer(payload, link_->plan.size_bytes());
    bool done = !transfer.write;
    for_each_word(transfer, link_->plan.format.word_bytes(), [&](const WordSlice& slice) {
        done = done && decode_word(*link_, slice, *output[0], nullptr) == tlm::TLM_OK_RESPONSE;
    });
    return done ? static_cast<unsigned>(transfer.length) : 0;
}

}  // namespace mbusim
