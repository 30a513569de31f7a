#pragma once

#include <deque>
#include <optional>

#include "bench.hpp"

namespace mbusim::test {

/// Sends random requests, and ends each in a way drawn from all that the base protocol allows.
class FourPhaseInitiator : public sc_core::sc_module, public tlm::tlm_mm_interface {
public:
    struct Habits {
        unsigned requests = 400;
        unsigned outstanding = 1;
        bool prompt = false;  ///< sends each request, and ends each response, with no delay
        bool memory_manager = true;
    };

    struct Transaction : tlm::tlm_generic_payload {
        Bytes sent;
        Bytes data;
        EccStatus* ecc = new EccStatus;  ///< the payload deletes it
        sc_core::sc_time requested;
        sc_core::sc_time accepted;
        std::optional<sc_core::sc_time> answered;  ///< nothing if it was completed at END_REQ
        unsigned times_freed = 0;
    };

    tlm_utils::simple_initiator_socket<FourPhaseInitiator> socket{"socket"};
    std::deque<Transaction> transactions;  ///< in the order of sending
    std::function<void(const Transaction&)> on_accepted;

    using SC_CURRENT_USER_MODULE = FourPhaseInitiator;
    FourPhaseInitiator(const sc_core::sc_module_name& name, Habits habits, Random random)
        : sc_module(name), habits_(habits), random_(random) {
        socket.register_nb_transport_bw(this, &FourPhaseInitiator::hear);
        SC_THREAD(send_requests);
        SC_METHOD(end_response);
        sensitive << response_over_;
        dont_initialize();
    }

private:
    void free(tlm::tlm_generic_payload* payload) override {
        ++static_cast<Transaction*>(payload)->times_freed;
    }

    sc_core::sc_time dawdle() {
        return cycles(habits_.prompt || random_.below(2) == 0 ? 0 : 12 * random_.fraction());
    }

    /// A few lie beyond the end of a memory of 1 KiB.
    Transaction& drawn_transaction() {
        Transaction& transaction = transactions.emplace_back();
        transaction.sent.resize(random_.below(2) == 0 ? 4 : 1 + random_.below(24));
        random_.fill(transaction.sent.data(), transaction.sent.size());
        transaction.data = transaction.sent;
        const auto command = random_.below(3) == 0 ? tlm::TLM_WRITE_COMMAND : tlm::TLM_READ_COMMAND;
        fill(transaction, command, 2 * random_.below(520), transaction.data);
        transaction.set_extension(transaction.ecc);
        if (habits_.memory_manager) transaction.set_mm(this);
        return transaction;
    }

    void send_requests() {
        while (transactions.size() < habits_.requests) {
            while (requesting_ || in_flight_ >= habits_.outstanding) wait(progress_);
            if (!habits_.prompt) wait(dawdle());
            Transaction& transaction = drawn_transaction();
            tlm::tlm_phase phase = tlm::BEGIN_REQ;
            sc_core::sc_time delay = dawdle();
            transaction.requested = sc_core::sc_time_stamp() + delay;
            requesting_ = true;
            ++in_flight_;
            // From here on, only the target's reference keeps the payload alive.
            if (transaction.has_mm()) transaction.acquire();
            EXPECT_EQ(socket->nb_transport_fw(transaction, phase, delay), tlm::TLM_ACCEPTED);
            if (transaction.has_mm()) transaction.release();
        }
    }

    tlm::tlm_sync_enum hear(tlm::tlm_generic_payload& payload, tlm::tlm_phase& phase,
                            sc_core::sc_time& delay) {
        auto& transaction = static_cast<Transaction&>(payload);
        progress_.notify();
        if (phase == tlm::END_REQ) {
            transaction.accepted = sc_core::sc_time_stamp() + delay;
            on_accepted(transaction);
            requesting_ = false;
            if (habits_.prompt || random_.below(10) != 0) return tlm::TLM_ACCEPTED;
            --in_flight_;
            return tlm::TLM_COMPLETED;
        }
        transaction.answered = sc_core::sc_time_stamp() + delay;
        if (random_.below(2) == 0) {
            responding_ = &transaction;
            response_over_.notify(delay + dawdle());
            return tlm::TLM_ACCEPTED;
        }
        --in_flight_;
        delay += dawdle();
        if (random_.below(2) == 0) return tlm::TLM_COMPLETED;
        phase = tlm::END_RESP;
        return tlm::TLM_UPDATED;
    }

    void end_response() {
        tlm::tlm_phase phase = tlm::END_RESP;
        sc_core::sc_time delay = dawdle();
        socket->nb_transport_fw(*responding_, phase, delay);
        --in_flight_;
        progress_.notify();
    }

    Habits habits_;
    Random random_;
    bool requesting_ = false;
    unsigned in_flight_ = 0;
    Transaction* responding_ = nullptr;
    sc_core::sc_event progress_;
    sc_core::sc_event response_over_;
};

}  // namespace mbusim::test
