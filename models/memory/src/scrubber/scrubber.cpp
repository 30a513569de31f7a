#include <mbusim/memory/scrubber.hpp>

#include <vector>

#include <mbusim/base/input_error.hpp>

#include "schedule.hpp"
#include "tlm/word_link.hpp"

namespace mbusim {

struct ScrubberBase::Progress {
    explicit Progress(const MemoryPlan& plan)
        : banks(plan.banks), words(plan.words_per_bank()), bytes(plan.format.word_bytes()) {
        const Tick clock = ticks_of_period(plan.clock_period_ps);
        if (plan.scrub_period_cycles) schedule.emplace(words, *plan.scrub_period_cycles, clock);
    }

    Tick next_time() const { return schedule ? schedule->time_of(step / banks.count) : never; }
    /// The banks take their steps together.
    std::uint64_t take_step() {
        const std::uint64_t taken = step++;
        return banks.word_at(static_cast<unsigned>(taken % banks.count),
                             taken / banks.count % words);
    }

    Banks banks;
    std::uint64_t words;              ///< of a bank
    std::vector<std::uint8_t> bytes;  ///< of the word being scrubbed
    std::optional<ScrubSchedule> schedule;
    std::uint64_t step = 0;
};

ScrubberBase::ScrubberBase(const sc_core::sc_module_name& name, const MemoryConfig& config)
    : sc_module(name), progress_(std::make_unique<Progress>(MemoryPlan(config))) {
    if (config.scrub_period_seconds && config.scrub_policy == ScrubPolicy::idle) {
        throw InputError("scrub.policy", "a free-standing Scrubber cannot see when a bank is idle",
                         "use \"fixed\", or a ProtectedMemory");
    }
    SC_THREAD(run);
}

ScrubberBase::~ScrubberBase() = default;

void ScrubberBase::run() {
    while (progress_->next_time() != never) {
        wait(delay_until(progress_->next_time()));
        catch_up(kernel_time());
    }
}

void ScrubberBase::catch_up(Tick time) {
    for (Tick due = 0; (due = progress_->next_time()) <= time && due != never;) {
        scrub(progress_->take_step(), std::max(due, kernel_time()));
    }
}

void ScrubberBase::scrub(std::uint64_t word, Tick time) {
    std::vector<std::uint8_t>& bytes = progress_->bytes;
    StepPayload access(tlm::TLM_READ_COMMAND, word * bytes.size(), bytes.data(),
                       static_cast<unsigned>(bytes.size()), RequestStep(time, AccessKind::scrub));
    const auto send = [&] {
        time = access.send(*target_, time);
        if (!access.was_rejected()) return;
        SC_REPORT_ERROR(
            "mbusim/scrubber",
            concat(name(), ": address ", word * bytes.size(), " got ", access.get_response_string(),
                   "; give it the configuration of the memory that it scrubs")
                .c_str());
    };
    send();
    const Status found = access.is_response_ok() ? access.ecc.status : Status::uncorrectable;
    counters_.add(found);
    if (found != Status::corrected || access.step.honoured) return;
    access.set_write();
    access.set_address(word * bytes.size());  // an interconnect may have changed it
    access.set_dmi_allowed(false);
    access.set_response_status(tlm::TLM_INCOMPLETE_RESPONSE);
    send();
}

}  // namespace mbusim
