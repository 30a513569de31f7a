#pragma once

#include <sysc/kernel/sc_dynamic_processes.h>

#include <algorithm>
#include <boost/circular_buffer.hpp>
#include <systemc>
#include <tlm>

#include <mbusim/base/input_error.hpp>
#include <mbusim/memory/memory_plan.hpp>

#include "payload.hpp"

namespace mbusim {

/// The target's side of the base protocol. It answers BEGIN_REQ with TLM_ACCEPTED and sends END_REQ
/// and BEGIN_RESP on the backward path, since some initiators ignore what the forward call returns.
/// Each bank has a queue of its own, and its responses to one InitiatorId keep their order.
template <class Serve>
class FourPhaseTarget {
public:
    /// `serve(payload, now)` carries out a request that is accepted, and gives its latency. It runs
    /// in a thread if it `may_wait`, and else in a method, which is quicker.
    FourPhaseTarget(const sc_core::sc_object& module, unsigned queue_depth, Serve serve,
                    bool may_wait)
        : module_(module), queue_depth_(queue_depth), serve_(std::move(serve)) {
        sc_core::sc_spawn_options options;
        options.set_sensitivity(&step_due_);
        options.dont_initialize();
        const char* const name = sc_core::sc_gen_unique_name("four_phase");
        if (may_wait) {
            sc_core::sc_spawn(
                [this] {
                    for (;; sc_core::wait()) step();
                },
                name, &options);
        } else {
            options.spawn_method();
            sc_core::sc_spawn([this] { step(); }, name, &options);
        }
    }

    /// A request belongs to the bank of its first byte.
    void set_banks(const Banks& banks, unsigned word_bytes) {
        banks_of_bytes_ = {banks.count, banks.stride_words * word_bytes};
    }
    void respond_to(tlm::tlm_bw_transport_if<>& initiator) { initiator_ = &initiator; }

    tlm::tlm_sync_enum forward(tlm::tlm_generic_payload& payload, const tlm::tlm_phase& phase,
                               const sc_core::sc_time& delay) {
        const Tick time = local_time(module_, delay);
        if (phase == tlm::BEGIN_REQ && !still_holds(payload)) {
            if (payload.has_mm()) payload.acquire();
            const auto* id = payload.get_extension<InitiatorId>();
            append(requests_, {&payload, time, id != nullptr ? id->value : 0,
                               banks_of_bytes_.bank_of(payload.get_address())});
            schedule_step();
            return tlm::TLM_ACCEPTED;
        }
        if (phase == tlm::END_RESP && responding_ && responses_.front().payload == &payload) {
            end_response(time);
            schedule_step();
            return tlm::TLM_COMPLETED;
        }
        if (phase >= tlm::BEGIN_REQ && phase <= tlm::END_RESP) {
            SC_REPORT_ERROR(
                "mbusim/protocol",
                concat(module_.name(), ": ", phase,
                       " came on the forward path out of turn; send BEGIN_REQ with a "
                       "payload that is not in flight, and END_RESP once for each BEGIN_RESP")
                    .c_str());
        }
        return tlm::TLM_ACCEPTED;  // an ignorable phase
    }

private:
    struct Due {
        tlm::tlm_generic_payload* payload;
        Tick time;
        unsigned initiator;
        unsigned bank;
    };
    using Queue = boost::circular_buffer<Due>;

    static void let_go(tlm::tlm_generic_payload& payload) {
        if (payload.has_mm()) payload.release();
    }

    static void append(Queue& queue, const Due& due) {
        if (queue.full()) queue.set_capacity(2 * queue.size() + 1);
        queue.push_back(due);
    }

    /// It overtakes the later responses to other initiators, and those of other banks.
    void queue_response(const Due& due) {
        append(responses_, due);
        for (std::size_t at = responses_.size() - 1; at != 0 && responses_[at - 1].time > due.time;
             --at) {
            if (responses_[at - 1].initiator == due.initiator &&
                responses_[at - 1].bank == due.bank) {
                responses_[at].time = responses_[at - 1].time;
                return;
            }
            std::swap(responses_[at - 1], responses_[at]);
        }
    }

    std::size_t queued_for(unsigned bank) const {
        if (banks_of_bytes_.count == 1) return responses_.size();
        return std::count_if(responses_.begin(), responses_.end(),
                             [=](const Due& due) { return due.bank == bank; });
    }

    bool owes_response_to(unsigned initiator) const {
        return std::any_of(responses_.begin(), responses_.end(),
                           [=](const Due& due) { return due.initiator == initiator; });
    }

    /// Looks at the newest requests only, which finds an initiator that reuses its one payload too
    /// soon.
    bool still_holds(const tlm::tlm_generic_payload& payload) const {
        if (!requests_.empty() && requests_.back().payload == &payload) return true;
        // From within BEGIN_RESP, it may be about to complete the payload by its return value.
        return !stepping_ && !responses_.empty() && responses_.back().payload == &payload;
    }

    void step() {
        // The initiator may call forward() from within a backward call, so look afresh each time.
        stepping_ = true;
        for (;;) {
            const Tick now = kernel_.time_stamp().value();
            if (next_response_time() <= now) {
                begin_response();
            } else if (const Turn turn = next_request(); turn.time <= now) {
                accept_request(turn.place, now);
            } else {
                break;
            }
        }
        stepping_ = false;
        schedule_step();
    }

    void accept_request(std::size_t place, Tick now) {
        Due due = requests_[place];
        tlm::tlm_generic_payload& payload = *due.payload;
        for (; place != 0; --place) requests_[place] = requests_[place - 1];
        requests_.pop_front();
        due.time = now + serve_(payload, now);

        tlm::tlm_phase phase = tlm::END_REQ;
        sc_core::sc_time delay;
        if (initiator_->nb_transport_bw(payload, phase, delay) == tlm::TLM_COMPLETED) {
            let_go(payload);
        } else {
            queue_response(due);
        }
    }

    void begin_response() {
        responding_ = true;
        tlm::tlm_phase phase = tlm::BEGIN_RESP;
        sc_core::sc_time delay;
        const tlm::tlm_sync_enum answer =
            initiator_->nb_transport_bw(*responses_.front().payload, phase, delay);
        const bool ended =
            answer == tlm::TLM_COMPLETED || (answer == tlm::TLM_UPDATED && phase == tlm::END_RESP);
        if (ended && responding_) end_response(local_time(module_, delay));
    }

    void end_response(Tick time) {
        tlm::tlm_generic_payload& payload = *responses_.front().payload;
        responses_.pop_front();
        responding_ = false;
        channel_free_at_ = time;
        let_go(payload);
    }

    struct Turn {
        Tick time = never;
        std::size_t place = 0;  ///< in `requests_`
    };

    Turn next_request() const {
        if (requests_.empty()) return {};
        if (responses_.size() + 1 < queue_depth_) return {requests_.front().time};
        return next_request_past_full_banks();
    }

    /// A request overtakes only those of other initiators to other banks.
    [[gnu::noinline]] Turn next_request_past_full_banks() const {
        Turn first;
        for (auto next = requests_.begin(); next != requests_.end(); ++next) {
            const auto holds_it_up = [&](const Due& earlier) {
                return earlier.bank == next->bank || earlier.initiator == next->initiator;
            };
            if (std::any_of(requests_.begin(), next, holds_it_up)) continue;
            if (const Tick time = time_of_room_for(*next); time < first.time) {
                first = {time, static_cast<std::size_t>(next - requests_.begin())};
            }
        }
        return first;
    }

    Tick time_of_room_for(const Due& request) const {
        const std::size_t queued = queued_for(request.bank);
        if (queued + 1 < queue_depth_) return request.time;
        // Each initiator has room for one request, as it would have with blocking calls.
        if (request.initiator != 0 && !owes_response_to(request.initiator)) return request.time;
        // A response keeps its place in the queue until its END_RESP takes effect.
        return queued < queue_depth_ ? std::max(request.time, channel_free_at_) : never;
    }

    Tick next_response_time() const {
        if (responses_.empty() || responding_) return never;
        return std::max(responses_.front().time, channel_free_at_);
    }

    void schedule_step() {
        if (stepping_) return;
        const Tick due = std::min(next_request().time, next_response_time());
        const Tick now = kernel_.time_stamp().value();
        if (due != never) step_due_.notify(delays_(std::max(due, now) - now));
    }

    const sc_core::sc_object& module_;
    const sc_core::sc_simcontext& kernel_ = *module_.simcontext();
    unsigned queue_depth_;
    Banks banks_of_bytes_;
    Serve serve_;
    tlm::tlm_bw_transport_if<>* initiator_ = nullptr;

    Queue requests_;   ///< before END_REQ
    Queue responses_;  ///< after it, in order of time; the first may be on the channel
    bool responding_ = false;
    Tick channel_free_at_ = 0;  ///< when the last END_RESP takes effect
    bool stepping_ = false;
    sc_core::sc_event step_due_;
    DelayCache delays_;
};

}  // namespace mbusim
