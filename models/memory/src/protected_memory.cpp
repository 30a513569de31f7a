#include <mbusim/memory/protected_memory.hpp>

#include <cmath>

#include "callback_guard.hpp"
#include "memory_core.hpp"
#include "tlm/control_registers.hpp"
#include "tlm/dmi_grants.hpp"
#include "tlm/dropped_delays.hpp"
#include "tlm/event_monitors.hpp"
#include "tlm/four_phase_target.hpp"
#include "tlm/payload.hpp"

namespace mbusim {

struct ProtectedMemoryBase::Parts {
    struct Serve {  // not a std::function, whose call slows every four-phase access
        Tick operator()(tlm::tlm_generic_payload& payload, Tick now) const {
            return memory.serve(payload, now);
        }
        ProtectedMemoryBase& memory;
    };

    Parts(ProtectedMemoryBase& module, const MemoryConfig& config, const MemoryPlan& plan)
        : callbacks(module.name(), config.policy),
          core(config, plan, ticks_of_period(plan.clock_period_ps),
               config.policy ? &callbacks : nullptr),
          dmi(core, config.dmi),
          on_uncorrectable(config.on_uncorrectable),
          control(core),
          dropped_delays(module.name()),
          four_phase(module, config.queue_depth, Serve{module}, /*may_wait=*/false) {
        four_phase.set_banks(plan.banks, plan.format.word_bytes());
        callbacks.watch(core);
        core.observers().touched = [this](std::uint64_t word) { dmi.withdraw_around(word); };
    }

    CallbackGuard callbacks;
    DelayCache delays;
    MemoryCore core;
    DmiGrants dmi;
    OnUncorrectable on_uncorrectable;
    ControlRegisters control;
    DroppedDelays dropped_delays;
    TimedActions outputs{"outputs"};
    std::optional<EventSignals> signals;
    bool reports_events = false;
    FourPhaseTarget<Serve> four_phase;
    sc_core::sc_event timer;
    Tick timer_set_for = never;
};

ProtectedMemoryBase::ProtectedMemoryBase(const sc_core::sc_module_name& name,
                                         const MemoryConfig& config)
    : sc_module(name), parts_(std::make_unique<Parts>(*this, config, MemoryPlan(config))) {
    SC_METHOD(catch_up);
    sensitive << parts_->timer;
    dont_initialize();
}

ProtectedMemoryBase::~ProtectedMemoryBase() = default;

void ProtectedMemoryBase::connect(tlm::tlm_bw_transport_if<>& initiator) {
    parts_->dmi.report_to(initiator);
    parts_->four_phase.respond_to(initiator);
    if (irq.size() != 0) parts_->control.drive(*irq[0], parts_->outputs);
    if (rst.size() != 0) {
        SC_METHOD(reset);
        sensitive << rst->posedge_event();
        dont_initialize();
    }
}

[[gnu::always_inline]] inline Tick ProtectedMemoryBase::serve(tlm::tlm_generic_payload& payload,
                                                              Tick arrival) {
    Parts& parts = *parts_;
    const Tick latency =
        is_plain(payload)
            ? parts.core.serve_fast(payload.is_write(), payload.get_address(),
                                    payload.get_data_ptr(), payload.get_data_length(), arrival)
            : 0;
    if (__builtin_expect(latency == 0, 0)) return serve_in_full(payload, arrival);
    payload.set_response_status(tlm::TLM_OK_RESPONSE);
    payload.set_dmi_allowed(
        parts.dmi.would_grant_untouched(payload.get_address(), payload.get_data_length()));
    set_ecc_status(payload, Status::clean, 0);
    return latency;
}

[[gnu::noinline]] Tick ProtectedMemoryBase::serve_in_full(tlm::tlm_generic_payload& payload,
                                                          Tick arrival) {
    parts_->callbacks.check();
    Response response{arrival};
    if (const auto transfer = accept_transfer(payload, plan().size_bytes())) {
        try {
            response = parts_->core.serve(*transfer, arrival);
        } catch (const std::overflow_error& error) {
            payload.set_response_status(tlm::TLM_GENERIC_ERROR_RESPONSE);
            SC_REPORT_ERROR("mbusim/time", concat(name(), ": ", error.what()).c_str());
        }
        payload.set_dmi_allowed(parts_->dmi.would_grant(transfer->address, transfer->beat));
        set_timer();
    }
    set_verdict(payload, response, parts_->on_uncorrectable);
    return response.done - arrival;
}

/// Nearly every call ends here, so this part keeps all in registers, and leaves the rest to
/// another.
void ProtectedMemoryBase::b_transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) {
    Parts& parts = *parts_;
    if (!is_plain(payload) || parts.dmi.has_large_blocks())
        return transport_in_full(payload, delay);
    const Tick arrival = local_time(*this, delay);
    const bool write = payload.is_write();
    const std::uint64_t address = payload.get_address();
    const unsigned length = payload.get_data_length();
    FastPath::Kind* const kind = parts.core.find_unhindered(write, address, length, arrival);
    if (kind == nullptr) return transport_in_full(payload, delay);
    const sc_core::sc_time* const latency = parts.delays.find(kind->unhindered.latency);
    if (latency == nullptr) return transport_in_full(payload, delay);

    parts.core.repeat(*kind, arrival);
    delay += *latency;
    payload.set_response_status(tlm::TLM_OK_RESPONSE);
    payload.set_dmi_allowed(parts.dmi.enabled());
    parts.core.fast_path().copy(write, address, payload.get_data_ptr(), length);
    set_ecc_status(payload, Status::clean, 0);
}

[[gnu::noinline]] void ProtectedMemoryBase::transport_in_full(tlm::tlm_generic_payload& payload,
                                                              sc_core::sc_time& delay) {
    const Tick arrival = local_time(*this, delay);
    const Tick latency = serve(payload, arrival);
    parts_->dropped_delays.note_call(arrival, latency);
    delay += parts_->delays(latency);
}

tlm::tlm_sync_enum ProtectedMemoryBase::nb_transport_fw(tlm::tlm_generic_payload& payload,
                                                        tlm::tlm_phase& phase,
                                                        sc_core::sc_time& delay) {
    return parts_->four_phase.forward(payload, phase, delay);
}

bool ProtectedMemoryBase::get_direct_mem_ptr(tlm::tlm_generic_payload& payload, tlm::tlm_dmi& dmi) {
    parts_->callbacks.check();
    const bool granted = parts_->dmi.grant(payload.get_address(), dmi);
    set_timer();
    return granted;
}

unsigned ProtectedMemoryBase::transport_dbg(tlm::tlm_generic_payload& payload) {
    parts_->callbacks.check();
    const Transfer transfer = accept_debug_transfer(payload, plan().size_bytes());
    parts_->core.serve_debug(transfer, kernel_time());
    set_timer();
    return static_cast<unsigned>(transfer.length);
}

void ProtectedMemoryBase::register_transport(tlm::tlm_generic_payload& payload,
                                             sc_core::sc_time& delay) {
    parts_->callbacks.check();
    parts_->control.b_transport(payload, local_time(*this, delay), delay);
    set_timer();
}

unsigned ProtectedMemoryBase::register_transport_dbg(tlm::tlm_generic_payload& payload) {
    parts_->callbacks.check();
    const unsigned length = parts_->control.transport_dbg(payload);
    set_timer();
    return length;
}

void ProtectedMemoryBase::catch_up() {
    parts_->callbacks.check();
    parts_->core.advance(kernel_time());
    set_timer();
}

/// The memory is lazy, so it wakes itself only for what others must hear of without asking.
void ProtectedMemoryBase::set_timer() {
    Tick due = parts_->dmi.keep_safe();
    if (parts_->control.drives_irq()) due = std::min(due, parts_->core.next_chance_of_interrupt());
    if (parts_->reports_events || parts_->signals)
        due = std::min(due, parts_->core.next_chance_of_event());
    if (due == parts_->timer_set_for) return;
    parts_->timer_set_for = due;
    parts_->timer.cancel();
    if (due != never) parts_->timer.notify(delay_until(due));
}

const MemoryPlan& ProtectedMemoryBase::plan() const {
    return parts_->core.plan();
}

sc_core::sc_time ProtectedMemoryBase::clock_period() const {
    return sc_core::sc_time::from_value(parts_->core.stages().clock);
}

const MemoryCounters& ProtectedMemoryBase::counters() {
    catch_up();
    return parts_->core.counters();
}

std::optional<double> ProtectedMemoryBase::achieved_scrub_period_seconds() {
    catch_up();
    const std::optional<double> cycles = parts_->core.achieved_scrub_period_cycles();
    if (!cycles) return std::nullopt;
    return *cycles * static_cast<double>(plan().clock_period_ps) / 1e12;
}

bool ProtectedMemoryBase::scrubber_had_room() {
    catch_up();
    return parts_->core.scrubber_had_room();
}

void ProtectedMemoryBase::flip(std::uint64_t address, const std::vector<CellName>& cells) {
    flip_at(sc_core::sc_time_stamp(), address, cells);
    catch_up();
}

void ProtectedMemoryBase::flip_at(const sc_core::sc_time& time, std::uint64_t address,
                                  const std::vector<CellName>& cells) {
    parts_->callbacks.check();
    if (time < sc_core::sc_time_stamp()) {
        throw InputError(name(), concat("cannot flip cells at ", time, ", which is past"),
                         "give the time from the start of the simulation, not a delay");
    }
    ChosenUpset upset{0, address, {}};
    at_place(name(), [&] {
        const Grid& grid = plan().code().grid();
        for (const CellName& cell : cells) upset.cells.push_back(cell.number_in(grid));
        std::vector<CellAddress> flips = plan().cells_of(upset);
        if (!flips.empty()) parts_->core.add_upset(time.value(), std::move(flips));
    });
    set_timer();
}

void ProtectedMemoryBase::set_acceleration(double acceleration) {
    parts_->callbacks.check();
    if (!(acceleration >= 0) || !std::isfinite(plan().strikes_per_second_at(acceleration))) {
        throw InputError(name(), concat("the acceleration cannot be ", acceleration),
                         "use a finite number, zero or more");
    }
    parts_->core.set_acceleration(kernel_time(), acceleration);
    set_timer();
}

void ProtectedMemoryBase::load(std::uint64_t address, const std::vector<std::uint8_t>& bytes) {
    parts_->callbacks.check();
    const std::uint64_t size = plan().size_bytes();
    if (address > size || bytes.size() > size - address) {
        throw InputError(name(),
                         concat("an image of ", bytes.size(), " bytes at address ", address,
                                " does not fit its ", size, " bytes"),
                         "make memory.size larger, and count addresses from 0");
    }
    parts_->core.serve_debug(write_of(address, bytes), kernel_time());
    set_timer();
}

void ProtectedMemoryBase::reset() {
    parts_->callbacks.check();
    parts_->core.advance(kernel_time());
    parts_->core.reset();
    set_timer();
}

void ProtectedMemoryBase::on_strike(StrikeCallback callback) {
    parts_->core.injector().on_strike(parts_->callbacks.around(std::move(callback)));
}

void ProtectedMemoryBase::on_access(AccessCallback callback) {
    parts_->core.observers().access.push_back(parts_->callbacks.around(std::move(callback)));
}

void ProtectedMemoryBase::report_events() {
    if (parts_->reports_events) return;
    on_strike([this](const StrikeEvent& strike) { report_event(name(), plan(), strike); });
    on_access([this](const AccessEvent& access) { report_event(name(), access); });
    parts_->reports_events = true;
    set_timer();
}

void sc_trace(sc_core::sc_trace_file* file, ProtectedMemoryBase& memory, const std::string& name) {
    auto& parts = *memory.parts_;
    if (!parts.signals) {
        EventSignals& signals = parts.signals.emplace();
        memory.on_strike([&](const StrikeEvent& strike) {
            parts.outputs.add(strike.time, [&, strike] { signals.show(strike, memory.plan()); });
        });
        memory.on_access([&](const AccessEvent& access) {
            parts.outputs.add(access.time, [&, access] { signals.show(access); });
        });
        memory.set_timer();
    }
    parts.signals->add_to(file, name);
}

}  // namespace mbusim
