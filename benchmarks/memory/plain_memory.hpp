#pragma once

#include <array>
#include <cstring>
#include <systemc>
#include <tlm>
#include <vector>

namespace mbusim::bench {

/// How a plain memory tells a read from a write.
enum class Dispatch {
    branch,  ///< as memory models are written; the host mispredicts it on random traffic
    index,   ///< the fastest that we know
};

/// The baseline: the least that a TLM memory can do, with no convenience socket in the way. It
/// checks the range, copies a variable length and adds a cached delay.
template <Dispatch How>
class PlainMemory : public sc_core::sc_module, public tlm::tlm_fw_transport_if<> {
public:
    tlm::tlm_target_socket<32> socket{"socket"};

    using SC_CURRENT_USER_MODULE = PlainMemory;
    PlainMemory(const sc_core::sc_module_name& name, std::size_t size)
        : sc_module(name), bytes_(size) {
        socket.bind(*this);
        SC_METHOD(step);
        sensitive << due_;
        dont_initialize();
    }

    void b_transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) override {
        copy(payload);
        delay += latency_;
    }

    /// All four phases, for one request at a time.
    tlm::tlm_sync_enum nb_transport_fw(tlm::tlm_generic_payload& payload, tlm::tlm_phase& phase,
                                       sc_core::sc_time& delay) override {
        if (phase != tlm::BEGIN_REQ) return tlm::TLM_COMPLETED;
        request_ = &payload;
        due_.notify(delay);
        return tlm::TLM_ACCEPTED;
    }

    bool get_direct_mem_ptr(tlm::tlm_generic_payload& /*payload*/, tlm::tlm_dmi& dmi) override {
        dmi.allow_read_write();
        dmi.set_dmi_ptr(bytes_.data());
        dmi.set_start_address(0);
        dmi.set_end_address(bytes_.size() - 1);
        dmi.set_read_latency(latency_);
        dmi.set_write_latency(latency_);
        return true;
    }

    unsigned transport_dbg(tlm::tlm_generic_payload& /*payload*/) override { return 0; }

private:
    void copy(tlm::tlm_generic_payload& payload) {
        const std::uint64_t address = payload.get_address();
        const unsigned length = payload.get_data_length();
        if (address >= bytes_.size() || length > bytes_.size() - address) {
            payload.set_response_status(tlm::TLM_ADDRESS_ERROR_RESPONSE);
            return;
        }
        if constexpr (How == Dispatch::index) {
            const std::array<std::uint8_t*, 2> ends{payload.get_data_ptr(), &bytes_[address]};
            const std::size_t to = payload.is_write() ? 1 : 0;
            std::memcpy(ends[to], ends[1 - to], length);
        } else if (payload.is_read()) {
            std::memcpy(payload.get_data_ptr(), &bytes_[address], length);
        } else {
            std::memcpy(&bytes_[address], payload.get_data_ptr(), length);
        }
        payload.set_dmi_allowed(true);
        payload.set_response_status(tlm::TLM_OK_RESPONSE);
    }

    void step() {
        accepted_ = !accepted_;
        if (accepted_) {
            copy(*request_);
            due_.notify(latency_);
        }
        tlm::tlm_phase phase = accepted_ ? tlm::END_REQ : tlm::BEGIN_RESP;
        sc_core::sc_time delay;
        socket->nb_transport_bw(*request_, phase, delay);
    }

    std::vector<std::uint8_t> bytes_;
    sc_core::sc_time latency_{4, sc_core::SC_NS};
    tlm::tlm_generic_payload* request_ = nullptr;
    bool accepted_ = false;
    sc_core::sc_event due_;
};

}  // namespace mbusim::bench
