#pragma once

#include <tlm>

#include <mbusim/memory/events.hpp>

#include "codec/decoded_word.hpp"
#include "payload.hpp"

namespace mbusim {

/// What the free-standing modules tell each other of an access that is one step of a request.
struct RequestStep : tlm::tlm_extension<RequestStep> {
    explicit RequestStep(Tick time, AccessKind of_kind = AccessKind::read,
                         DecodedWord* for_word = nullptr)
        : request_time(time), kind(of_kind), word(for_word) {}

    tlm::tlm_extension_base* clone() const override { return new RequestStep(*this); }
    void copy_from(const tlm::tlm_extension_base& other) override {
        *this = static_cast<const RequestStep&>(other);
    }

    /// All the steps act on the cells then, so a strike during a write's encoding is not erased.
    Tick request_time;
    AccessKind kind;
    /// The controller's: the decoder fills it in, and the encoder stores its marked codewords only.
    DecodedWord* word;
    bool honoured = false;  ///< by the module that was meant to act on `kind` or `word`
};

inline Tick request_time_of(const tlm::tlm_generic_payload& payload, Tick arrival) {
    const auto* step = payload.get_extension<RequestStep>();
    return step != nullptr ? step->request_time : arrival;
}

/// One such access, from a module to the next.
class StepPayload : public tlm::tlm_generic_payload {
public:
    using Port = sc_core::sc_port_b<tlm::tlm_fw_transport_if<>>;

    StepPayload(tlm::tlm_command command, std::uint64_t address, std::uint8_t* data,
                unsigned length, RequestStep of_step)
        : step(std::move(of_step)) {
        set_command(command);
        set_address(address);
        set_data_ptr(data);
        set_data_length(length);
        set_streaming_width(length);
        set_extension(&step);
        set_extension(&ecc);
    }
    /// The payload would delete its extensions.
    ~StepPayload() override {
        clear_extension(&step);
        clear_extension(&ecc);
    }

    /// Returns when it is done. With no time, it is a debug transaction.
    Tick send(Port& target, std::optional<Tick> time) {
        if (!time) {
            const bool whole = target->transport_dbg(*this) == get_data_length();
            set_response_status(whole ? tlm::TLM_OK_RESPONSE : tlm::TLM_ADDRESS_ERROR_RESPONSE);
            return 0;
        }
        sc_core::sc_time delay = delay_until(*time);
        target->b_transport(*this, delay);
        return kernel_time() + delay.value();
    }

    /// Whether the response is another error than that for an uncorrectable word.
    bool was_rejected() const {
        return !is_response_ok() && get_response_status() != tlm::TLM_GENERIC_ERROR_RESPONSE;
    }

    RequestStep step;
    EccStatus ecc;
};

}  // namespace mbusim
