#pragma once

#include <tlm_utils/multi_passthrough_target_socket.h>

#include <algorithm>
#include <vector>

#include <mbusim/memory/ecc_decoder.hpp>
#include <mbusim/memory/ecc_encoder.hpp>
#include <mbusim/memory/sram.hpp>

/// An ECC controller joined from mbusim's parts: reads go to the decoder, writes to the encoder,
/// and a write of part of a word goes through both. The place to try a policy of your own.
class Controller : public sc_core::sc_module {
public:
    tlm_utils::multi_passthrough_target_socket<Controller> socket{"socket"};
    mbusim::Sram sram;

    Controller(const sc_core::sc_module_name& name, const mbusim::MemoryConfig& config)
        : sc_module(name),
          sram("sram", mbusim::sram_config(mbusim::MemoryPlan(config))),
          encoder_("encoder", config),
          decoder_("decoder", config),
          word_(mbusim::MemoryPlan(config).format.word_bytes()) {
        to_encoder_.bind(encoder_.input);
        to_decoder_.bind(decoder_.input);
        encoder_.output.bind(sram.socket);
        decoder_.output.bind(sram.socket);
        socket.register_b_transport(this, &Controller::b_transport);
    }

private:
    void b_transport(int /*initiator*/, tlm::tlm_generic_payload& payload,
                     sc_core::sc_time& delay) {
        (payload.is_write() ? to_encoder_ : to_decoder_)->b_transport(payload, delay);
        const bool within_one_word =
            payload.get_address() % word_.size() + payload.get_data_length() <= word_.size();
        if (payload.is_write() && payload.get_response_status() == tlm::TLM_BURST_ERROR_RESPONSE &&
            within_one_word && payload.get_byte_enable_ptr() == nullptr) {
            read_modify_write(payload, delay);
        }
    }

    void read_modify_write(tlm::tlm_generic_payload& write, sc_core::sc_time& delay) {
        const auto offset = write.get_address() % word_.size();
        tlm::tlm_generic_payload whole;
        whole.set_address(write.get_address() - offset);
        whole.set_data_ptr(word_.data());
        whole.set_data_length(static_cast<unsigned>(word_.size()));
        whole.set_streaming_width(whole.get_data_length());
        auto* found = new mbusim::EccStatus;
        whole.set_extension(found);  // the payload now owns it

        whole.set_read();
        to_decoder_->b_transport(whole, delay);
        // Encoding an uncorrectable word afresh would turn a flagged error into a silent one.
        if (whole.is_response_ok() && found->status != mbusim::Status::uncorrectable) {
            std::copy_n(write.get_data_ptr(), write.get_data_length(), &word_[offset]);
            whole.set_write();
            to_encoder_->b_transport(whole, delay);
        }
        write.set_response_status(whole.get_response_status());
        if (auto* status = write.get_extension<mbusim::EccStatus>()) *status = *found;
    }

    mbusim::EccEncoder encoder_;
    mbusim::EccDecoder decoder_;
    tlm_utils::simple_initiator_socket<Controller> to_encoder_{"to_encoder"};
    tlm_utils::simple_initiator_socket<Controller> to_decoder_{"to_decoder"};
    std::vector<std::uint8_t> word_;
};
