#include <mbusim/traffic/bus.hpp>

#include <algorithm>
#include <optional>

#include <mbusim/status/ecc_status.hpp>
#include <mbusim/status/kernel_time.hpp>

namespace mbusim {
namespace {

/// The payload owns the extension, and keeps it for its next use.
void set_initiator(tlm::tlm_generic_payload& payload, unsigned id) {
    if (payload.get_extension<InitiatorId>() == nullptr) payload.set_extension(new InitiatorId);
    payload.get_extension<InitiatorId>()->value = id;
}

}  // namespace

BusBase::BusBase(const sc_core::sc_module_name& name) : sc_module(name) {
    SC_METHOD(arbitrate);
    sensitive << arbitration_due_;
    dont_initialize();
}

void BusBase::connect_once() {
    if (target_ == nullptr) connect_all();
}

void BusBase::b_transport(int master, tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) {
    wait_until(local_time(*this, delay));
    delay = sc_core::SC_ZERO_TIME;
    Port& port = ports_[master];
    port.requests.push_back({&payload, kernel_time(), /*blocking=*/true});
    schedule_arbitration();
    while (holder_ != &payload) wait(port.granted);
    target_->b_transport(payload, delay);
    release_request_channel(kernel_time());
}

tlm::tlm_sync_enum BusBase::nb_transport_fw(int master, tlm::tlm_generic_payload& payload,
                                            tlm::tlm_phase& phase, sc_core::sc_time& delay) {
    Port& port = ports_[master];
    if (phase == tlm::BEGIN_REQ) {
        if (payload.has_mm()) payload.acquire();
        set_initiator(payload, master + 1);
        port.requests.push_back({&payload, local_time(*this, delay)});
        schedule_arbitration();
    } else if (phase == tlm::END_RESP && port.responding) {
        end_response(port, local_time(*this, delay));
        arbitration_due_.notify(sc_core::SC_ZERO_TIME);
        return tlm::TLM_COMPLETED;
    }
    return tlm::TLM_ACCEPTED;
}

tlm::tlm_sync_enum BusBase::nb_transport_bw(tlm::tlm_generic_payload& payload,
                                            tlm::tlm_phase& phase, sc_core::sc_time& delay) {
    if (phase == tlm::END_REQ) end_request(payload, local_time(*this, delay));
    if (phase != tlm::BEGIN_RESP) return tlm::TLM_ACCEPTED;
    take_response(payload, local_time(*this, delay));
    return tlm::TLM_COMPLETED;
}

bool BusBase::get_direct_mem_ptr(int /*master*/, tlm::tlm_generic_payload& payload,
                                 tlm::tlm_dmi& dmi) {
    connect_once();
    return target_->get_direct_mem_ptr(payload, dmi);
}

unsigned BusBase::transport_dbg(int /*master*/, tlm::tlm_generic_payload& payload) {
    connect_once();
    return target_->transport_dbg(payload);
}

void BusBase::invalidate_direct_mem_ptr(sc_dt::uint64 start, sc_dt::uint64 end) {
    for (Port& port : ports_) port.master->invalidate_direct_mem_ptr(start, end);
}

/// At the soonest a delta cycle from now, so that every master that is due now has asked by then.
void BusBase::schedule_arbitration() {
    if (holder_ != nullptr) return;
    std::optional<std::uint64_t> first;
    for (const Port& port : ports_) {
        if (port.requests.empty() || port.requesting != nullptr) continue;
        const std::uint64_t time = port.requests.front().time;
        first = std::min(time, first.value_or(time));
    }
    if (first) arbitration_due_.notify(delay_until(std::max(*first, free_for_request_)));
}

void BusBase::arbitrate() {
    for (Port& port : ports_) send_responses(port);
    const std::uint64_t now = kernel_time();
    if (holder_ == nullptr && free_for_request_ <= now) {
        for (std::size_t step = 0; step < ports_.size(); ++step) {
            const std::size_t master = (next_in_turn_ + step) % ports_.size();
            Port& port = ports_[master];
            if (port.requests.empty() || port.requesting != nullptr ||
                port.requests.front().time > now)
                continue;
            next_in_turn_ = master + 1;
            forward_request(port);
            break;
        }
    }
    schedule_arbitration();
}

void BusBase::forward_request(Port& port) {
    const Pending request = port.requests.front();
    port.requests.pop_front();
    if (request.blocking || !is_crossbar_) holder_ = request.payload;
    if (request.blocking) {
        port.granted.notify();
        return;
    }
    tlm::tlm_generic_payload& payload = *request.payload;
    routes_[&payload] = &port;
    port.requesting = &payload;
    tlm::tlm_phase phase = tlm::BEGIN_REQ;
    sc_core::sc_time delay;
    const tlm::tlm_sync_enum answer = target_->nb_transport_fw(payload, phase, delay);
    const std::uint64_t time = local_time(*this, delay);
    if (answer == tlm::TLM_COMPLETED) {
        take_response(payload, time);
    } else if (answer == tlm::TLM_UPDATED && phase == tlm::BEGIN_RESP) {
        phase = tlm::END_RESP;
        target_->nb_transport_fw(payload, phase, delay);
        take_response(payload, time);
    } else if (answer == tlm::TLM_UPDATED) {
        end_request(payload, time);
    }
}

void BusBase::release_request_channel(std::uint64_t time) {
    holder_ = nullptr;
    free_for_request_ = time;
    schedule_arbitration();
}

void BusBase::end_request(tlm::tlm_generic_payload& payload, std::uint64_t time) {
    Port*& route = routes_.at(&payload);
    route->requesting = nullptr;
    is_crossbar_ ? schedule_arbitration() : release_request_channel(time);
    tlm::tlm_phase phase = tlm::END_REQ;
    sc_core::sc_time delay = delay_until(time);
    // A master that completes here wants no response.
    if (route->master->nb_transport_bw(payload, phase, delay) == tlm::TLM_COMPLETED)
        route = nullptr;
}

/// Responses are buffered, so that a slow master holds up no other.
void BusBase::take_response(tlm::tlm_generic_payload& payload, std::uint64_t time) {
    if (const Port* route = routes_.at(&payload);
        route != nullptr && route->requesting == &payload) {
        end_request(payload, time);  // BEGIN_RESP implies END_REQ
    }
    set_initiator(payload, 0);
    Port* const port = routes_.extract(&payload).mapped();
    if (port != nullptr) {
        port->responses.push_back({&payload, time});
        send_responses(*port);
    } else if (payload.has_mm()) {
        payload.release();
    }
}

void BusBase::send_responses(Port& port) const {
    while (!port.responding && !port.responses.empty()) {
        const Pending response = port.responses.front();
        port.responding = true;
        tlm::tlm_phase phase = tlm::BEGIN_RESP;
        sc_core::sc_time delay = delay_until(std::max(response.time, port.free_for_response));
        const bool ended =
            port.master->nb_transport_bw(*response.payload, phase, delay) != tlm::TLM_ACCEPTED;
        if (ended) end_response(port, local_time(*this, delay));
    }
}

void BusBase::end_response(Port& port, std::uint64_t time) {
    tlm::tlm_generic_payload& payload = *port.responses.front().payload;
    port.responses.pop_front();
    port.responding = false;
    port.free_for_response = time;
    if (payload.has_mm()) payload.release();
}

}  // namespace mbusim
