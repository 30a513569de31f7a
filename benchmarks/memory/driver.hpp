#pragma once

#include <tlm_utils/tlm_quantumkeeper.h>

#include <algorithm>
#include <cstring>
#include <systemc>
#include <tlm>
#include <vector>

#include <mbusim/base/random.hpp>

namespace mbusim::bench {

enum class Style { blocking, four_phase, direct };

/// Issues random aligned 4-byte accesses, 70% of them reads, with a quantum of 1 us. The addresses
/// are drawn beforehand, so that as much of the time as possible is the target's.
class Driver : public sc_core::sc_module, public tlm::tlm_bw_transport_if<> {
public:
    tlm::tlm_initiator_socket<32> socket{"socket"};

    using SC_CURRENT_USER_MODULE = Driver;
    Driver(const sc_core::sc_module_name& name, Style style, std::uint64_t memory_bytes,
           std::uint64_t accesses)
        : sc_module(name), style_(style), accesses_(accesses), script_(script_length) {
        socket.bind(*this);
        Random random(1, Stream::workload);
        for (Access& access : script_) {
            access = {static_cast<std::uint32_t>(4 * random.below(memory_bytes / 4)),
                      random.below(10) < 7};
        }
        payload_.set_data_ptr(reinterpret_cast<unsigned char*>(&data_));
        payload_.set_data_length(4);
        payload_.set_streaming_width(4);
        tlm_utils::tlm_quantumkeeper::set_global_quantum({1, sc_core::SC_US});
        SC_THREAD(run);
    }

    tlm::tlm_sync_enum nb_transport_bw(tlm::tlm_generic_payload& /*payload*/, tlm::tlm_phase& phase,
                                       sc_core::sc_time& /*delay*/) override {
        if (phase == tlm::BEGIN_RESP) responded_.notify();
        return tlm::TLM_ACCEPTED;
    }

    void invalidate_direct_mem_ptr(sc_dt::uint64 start, sc_dt::uint64 end) override {
        const auto overlaps = [&](const tlm::tlm_dmi& dmi) {
            return dmi.get_start_address() <= end && dmi.get_end_address() >= start;
        };
        grants_.erase(std::remove_if(grants_.begin(), grants_.end(), overlaps), grants_.end());
    }

private:
    struct Access {
        std::uint32_t address;
        bool read;
    };
    /// Longer than a branch predictor remembers.
    static constexpr std::size_t script_length = 1 << 17;

    void run() {
        keeper_.reset();
        for (std::uint64_t done = 0; done < accesses_; ++done) {
            const Access access = script_[done % script_length];
            switch (style_) {
                case Style::blocking: blocking(access); break;
                case Style::four_phase: four_phase(access); continue;
                case Style::direct: direct(access); break;
            }
            if (keeper_.need_sync()) keeper_.sync();
        }
        sc_core::sc_pause();
    }

    void prepare(Access access) {
        payload_.set_command(access.read ? tlm::TLM_READ_COMMAND : tlm::TLM_WRITE_COMMAND);
        payload_.set_address(access.address);
        payload_.set_dmi_allowed(false);
        payload_.set_response_status(tlm::TLM_INCOMPLETE_RESPONSE);
    }

    void blocking(Access access) {
        prepare(access);
        sc_core::sc_time delay = keeper_.get_local_time();
        socket->b_transport(payload_, delay);
        keeper_.set(delay);
    }

    void four_phase(Access access) {
        prepare(access);
        sc_core::sc_time delay;
        tlm::tlm_phase phase = tlm::BEGIN_REQ;
        socket->nb_transport_fw(payload_, phase, delay);
        wait(responded_);
        phase = tlm::END_RESP;
        socket->nb_transport_fw(payload_, phase, delay);
    }

    void direct(Access access) {
        for (const tlm::tlm_dmi& dmi : grants_) {
            if (access.address < dmi.get_start_address() ||
                access.address > dmi.get_end_address()) {
                continue;
            }
            unsigned char* bytes = dmi.get_dmi_ptr() + (access.address - dmi.get_start_address());
            access.read ? std::memcpy(&data_, bytes, 4) : std::memcpy(bytes, &data_, 4);
            keeper_.inc(access.read ? dmi.get_read_latency() : dmi.get_write_latency());
            return;
        }
        blocking(access);
        tlm::tlm_dmi dmi;
        if (payload_.is_dmi_allowed() && socket->get_direct_mem_ptr(payload_, dmi)) {
            invalidate_direct_mem_ptr(dmi.get_start_address(), dmi.get_end_address());
            grants_.push_back(dmi);
        }
    }

    Style style_;
    std::uint64_t accesses_;
    std::vector<Access> script_;
    std::uint32_t data_ = 0;
    tlm::tlm_generic_payload payload_;
    tlm_utils::tlm_quantumkeeper keeper_;
    std::vector<tlm::tlm_dmi> grants_;
    sc_core::sc_event responded_;
};

}  // namespace mbusim::bench
