#include <mbusim/memory/scrubber.hpp>

#include <mbusim/base/input_error.hpp>

#include "core/scrubbing/scrub_schedule.hpp"
#include "tlm/front_end.hpp"
#include "tlm/ticks.hpp"

namespace mbusim {

Scrubber::Scrubber(const sc_core::sc_module_name& name, const MemoryConfig& config)
    : sc_module(name),
      plan_(config),
      clock_(sc_core::sc_time::from_value(ticks_of_period(plan_.clock_period_ps))),
      word_(plan_.format.word_bytes()) {
    payload_.set_extension(&status_);
    SC_THREAD(run);
}

Scrubber::~Scrubber() {
    payload_.clear_extension(&status_);  // or the payload would delete it
}

void Scrubber::run() {
    if (!plan_.scrub_period_cycles) return;
    const ScrubSchedule schedule(plan_.words, *plan_.scrub_period_cycles, clock_.value());
    for (std::uint64_t step = 0; schedule.time_of(step) != never; ++step) {
        wait(delay_until(schedule.time_of(step)));
        scrub(step % plan_.words);
    }
}

void Scrubber::scrub(std::uint64_t word) {
    sc_core::sc_time delay;
    const auto access = [&](tlm::tlm_command command) {
        prepare(payload_, command, word * word_.size(), word_.data(), word_.size());
        status_ = {};
        socket->b_transport(payload_, delay);
        if (payload_.is_response_ok()) return status_.status;
        if (payload_.get_response_status() != tlm::TLM_GENERIC_ERROR_RESPONSE) {
            SC_REPORT_ERROR("mbusim/scrubber",
                            concat(name(), ": address ", payload_.get_address(), " got ",
                                   payload_.get_response_string(),
                                   "; give it the configuration of the memory that it scrubs")
                                .c_str());
        }
        return Status::uncorrectable;
    };
    const Status found = access(tlm::TLM_READ_COMMAND);
    ++counters_.words;
    if (found == Status::uncorrectable) {
        ++counters_.uncorrectable;
    } else if (found == Status::corrected) {
        ++counters_.corrected;
        access(tlm::TLM_WRITE_COMMAND);
    }
}

}  // namespace mbusim
