#pragma once

#include <algorithm>
#include <deque>
#include <systemc>
#include <tlm>
#include <vector>

#include <mbusim/base/random.hpp>

namespace mbusim::test {

/// A plain memory of zeros that answers each request in a way drawn from all that the base protocol
/// allows a target.
class MoodyTarget : public sc_core::sc_module, public tlm::tlm_fw_transport_if<> {
public:
    using Payload = tlm::tlm_generic_payload;

    tlm::tlm_target_socket<32> socket{"socket"};
    std::vector<std::uint64_t> addresses;  ///< in the order of arrival

    using SC_CURRENT_USER_MODULE = MoodyTarget;
    MoodyTarget(const sc_core::sc_module_name& name, std::size_t bytes)
        : sc_module(name), bytes_(bytes) {
        socket.bind(*this);
        SC_THREAD(respond);
    }

    void b_transport(Payload& payload, sc_core::sc_time& delay) override {
        serve(payload);
        delay += sc_core::sc_time(4, sc_core::SC_NS);
    }

    tlm::tlm_sync_enum nb_transport_fw(Payload& payload, tlm::tlm_phase& phase,
                                       sc_core::sc_time& delay) override {
        if (phase == tlm::END_RESP) return tlm::TLM_COMPLETED;
        serve(payload);
        const std::uint64_t mood = random_.below(5);
        // A response on the return path must not overlap one that is under way.
        if (mood < 2 && queue_.empty() && sc_core::sc_time_stamp() >= responded_) {
            delay += dawdle();
            responded_ = sc_core::sc_time_stamp() + delay;
            if (mood == 0) return tlm::TLM_COMPLETED;
            phase = tlm::BEGIN_RESP;
            return tlm::TLM_UPDATED;
        }
        queue_.push_back({&payload, /*owes_end_request=*/mood == 3});
        arrived_.notify(sc_core::SC_ZERO_TIME);
        if (mood != 2) return tlm::TLM_ACCEPTED;
        phase = tlm::END_REQ;
        return tlm::TLM_UPDATED;
    }

    bool get_direct_mem_ptr(Payload& /*payload*/, tlm::tlm_dmi& /*dmi*/) override { return false; }
    unsigned transport_dbg(Payload& /*payload*/) override { return 0; }

private:
    struct Queued {
        Payload* payload;
        bool owes_end_request;
    };

    sc_core::sc_time dawdle() {
        return {2.0 * static_cast<double>(1 + random_.below(4)), sc_core::SC_NS};
    }

    void serve(Payload& payload) {
        addresses.push_back(payload.get_address());
        if (payload.get_address() + payload.get_data_length() > bytes_.size()) {
            payload.set_response_status(tlm::TLM_ADDRESS_ERROR_RESPONSE);
            return;
        }
        std::uint8_t* const kept = &bytes_[payload.get_address()];
        if (payload.is_read()) {
            std::copy_n(kept, payload.get_data_length(), payload.get_data_ptr());
        } else {
            std::copy_n(payload.get_data_ptr(), payload.get_data_length(), kept);
        }
        payload.set_response_status(tlm::TLM_OK_RESPONSE);
    }

    void send(Payload& payload, tlm::tlm_phase phase) {
        wait(dawdle());
        if (responded_ > sc_core::sc_time_stamp()) wait(responded_ - sc_core::sc_time_stamp());
        sc_core::sc_time delay;
        socket->nb_transport_bw(payload, phase, delay);
    }

    void respond() {
        for (;; queue_.pop_front()) {
            while (queue_.empty()) wait(arrived_);
            const Queued next = queue_.front();
            if (next.owes_end_request) send(*next.payload, tlm::END_REQ);
            send(*next.payload, tlm::BEGIN_RESP);
        }
    }

    std::vector<std::uint8_t> bytes_;
    Random random_{1, Stream::workload};
    std::deque<Queued> queue_;
    sc_core::sc_time responded_;
    sc_core::sc_event arrived_;
};

}  // namespace mbusim::test
