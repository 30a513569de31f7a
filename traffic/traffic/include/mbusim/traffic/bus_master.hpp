#pragma once

#include <exception>
#include <memory>
#include <systemc>
#include <tlm>
#include <vector>

#include <mbusim/base/input_error.hpp>
#include <mbusim/traffic/master_config.hpp>
#include <mbusim/traffic/scoreboard.hpp>

namespace mbusim {

/// All of BusMaster that does not depend on the width of its socket.
class BusMasterBase : public sc_core::sc_module,
                      public tlm::tlm_bw_transport_if<>,
                      private tlm::tlm_mm_interface {
public:
    ~BusMasterBase() override;

    /// Makes this blocking master play one more, with a tally of its own on the scoreboard. They
    /// take turns just as they would through a Bus, but with no switch of process between requests.
    /// Call it during elaboration. Throws InputError for a four-phase master.
    void also_play(Workload& workload);

    /// Notified when the last response has come, or an error has ended the workload.
    const sc_core::sc_event& done_event() const { return done_; }
    bool failed() const { return error_ != nullptr; }

    /// Throws the error that ended the workload, if one did.
    const Tally& tally() const;

    tlm::tlm_sync_enum nb_transport_bw(tlm::tlm_generic_payload& payload, tlm::tlm_phase& phase,
                                       sc_core::sc_time& delay) override;
    void invalidate_direct_mem_ptr(sc_dt::uint64 /*start*/, sc_dt::uint64 /*end*/) override {}

protected:
    using SC_CURRENT_USER_MODULE = BusMasterBase;
    BusMasterBase(const sc_core::sc_module_name& name, const MasterConfig& config,
                  const sc_core::sc_time& clock_period, Workload& workload, Scoreboard& scoreboard);

    void connect(tlm::tlm_fw_transport_if<>& target) { target_ = &target; }

private:
    struct Transaction;
    /// A workload, and how far it has come.
    struct Player {
        Workload* workload;
        unsigned number;                  ///< on the scoreboard
        std::uint64_t access_issued = 0;  ///< when the latest access began, with its first request
        bool access_continues = false;
        Transaction* transaction = nullptr;  ///< a blocking master's next request
        std::uint64_t due = 0;               ///< when that is issued
    };

    void run();
    void run_loosely_timed();
    Player* next_turn(Player* last);
    void run_approximately_timed();

    Transaction& spare_transaction();
    void free(tlm::tlm_generic_payload* payload) override;

    bool prepare_next(Player& player, Transaction& transaction, std::uint64_t ready) const;
    void end_request(std::uint64_t time);
    void begin_response(Transaction& transaction, std::uint64_t time);
    void record(const Transaction& transaction, std::uint64_t time);

    MasterConfig config_;
    std::uint64_t clock_;  ///< like every time here, in units of the time resolution
    Scoreboard& scoreboard_;
    std::vector<Player> players_;
    tlm::tlm_fw_transport_if<>* target_ = nullptr;

    std::vector<std::unique_ptr<Transaction>> transactions_;
    std::vector<Transaction*> spare_;
    Transaction* requesting_ = nullptr;  ///< from BEGIN_REQ to END_REQ
    unsigned in_flight_ = 0;
    std::uint64_t ready_ = 0;  ///< when the master may start on its next request
    std::uint64_t last_response_ = 0;
    sc_core::sc_event progressed_;

    std::exception_ptr error_;
    sc_core::sc_event done_;
};

/// Issues a workload's requests, each as soon as it may, and has the scoreboard judge them.
/// It uses no DMI, so that every access is counted. The workload and the scoreboard must outlive
/// it.
template <unsigned BusWidth = 32>
class BusMaster : public BusMasterBase {
public:
    tlm::tlm_initiator_socket<BusWidth> socket{"socket"};

    /// Throws InputError.
    BusMaster(const sc_core::sc_module_name& name, const MasterConfig& config,
              const sc_core::sc_time& clock_period, Workload& workload, Scoreboard& scoreboard)
        : BusMasterBase(name, config, clock_period, workload, scoreboard) {
        socket.bind(*this);
    }

private:
    void end_of_elaboration() override { connect(*socket.operator->()); }
};

}  // namespace mbusim
