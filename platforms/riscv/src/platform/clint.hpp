#pragma once

#include <mbusim_map.h>
#include <tlm_utils/simple_target_socket.h>

#include <cstdint>
#include <cstring>
#include <functional>
#include <systemc>
#include <tlm>
#include <utility>

#include <mbusim/status/kernel_time.hpp>

namespace mbusim::riscv {

/// The core-local interruptor, laid out as SiFive's: a timer that counts clock cycles, and a
/// software interrupt. An access takes a cycle.
class Clint : public sc_core::sc_module {
public:
    tlm_utils::simple_target_socket<Clint> socket{"socket"};
    sc_core::sc_out<bool> software_irq{"software_irq"};
    sc_core::sc_out<bool> timer_irq{"timer_irq"};

    using SC_CURRENT_USER_MODULE = Clint;
    /// `on_mtime_set` gets how far mtime is then ahead of the cycles.
    Clint(const sc_core::sc_module_name& name, const sc_core::sc_time& clock_period,
          std::function<void(std::uint64_t)> on_mtime_set)
        : sc_module(name), clock_period_(clock_period), on_mtime_set_(std::move(on_mtime_set)) {
        socket.register_b_transport(this, &Clint::b_transport);
        SC_METHOD(update_lines);
        sensitive << update_due_;
        dont_initialize();
    }

private:
    void b_transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) {
        payload.set_response_status(
            serve(payload, local_time(*this, delay) / clock_period_.value()));
        if (!payload.is_response_ok()) return;
        if (payload.is_write()) {
            update_due_.cancel();  // or an expiry just before would see the new values too early
            update_due_.notify(delay);
        }
        delay += clock_period_;
    }

    tlm::tlm_response_status serve(const tlm::tlm_generic_payload& payload, std::uint64_t cycle) {
        if (payload.get_data_length() != 4) return tlm::TLM_BURST_ERROR_RESPONSE;
        const std::uint64_t offset = payload.get_address();
        std::uint64_t mtime = cycle + mtime_offset_;
        std::uint64_t* const whole = offset == MBUSIM_CLINT_MSIP               ? &msip_
                                     : offset / 8 == MBUSIM_CLINT_MTIMECMP / 8 ? &mtimecmp_
                                     : offset / 8 == MBUSIM_CLINT_MTIME / 8    ? &mtime
                                                                               : nullptr;
        if (whole == nullptr) return tlm::TLM_ADDRESS_ERROR_RESPONSE;
        unsigned char* const half = reinterpret_cast<unsigned char*>(whole) + offset % 8;
        if (payload.is_read()) {
            std::memcpy(payload.get_data_ptr(), half, 4);
        } else {
            std::memcpy(half, payload.get_data_ptr(), 4);
            msip_ &= 1;
            on_mtime_set_(mtime_offset_ = mtime - cycle);
        }
        return tlm::TLM_OK_RESPONSE;
    }

    void update_lines() {
        const std::uint64_t cycle = kernel_time() / clock_period_.value();
        const std::uint64_t mtime = cycle + mtime_offset_;
        software_irq.write(msip_ != 0);
        timer_irq.write(mtime >= mtimecmp_);
        const std::uint64_t cycles_left_in_time = UINT64_MAX / 2 / clock_period_.value() - cycle;
        if (mtime < mtimecmp_ && mtimecmp_ - mtime < cycles_left_in_time)
            update_due_.notify(delay_until((cycle + mtimecmp_ - mtime) * clock_period_.value()));
    }

    sc_core::sc_time clock_period_;
    std::function<void(std::uint64_t)> on_mtime_set_;
    std::uint64_t msip_ = 0;
    std::uint64_t mtimecmp_ = UINT64_MAX;
    std::uint64_t mtime_offset_ = 0;
    sc_core::sc_event update_due_;
};

}  // namespace mbusim::riscv
