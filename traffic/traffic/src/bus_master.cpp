#include <mbusim/traffic/bus_master.hpp>

#include <algorithm>
#include <stdexcept>

#include <mbusim/base/integers.hpp>
#include <mbusim/status/ecc_status.hpp>
#include <mbusim/status/kernel_time.hpp>
#include <mbusim/text/quantity.hpp>

namespace mbusim {
namespace {

/// Leaves the last thousandth of simulated time for the response.
constexpr std::uint64_t latest_issue = ~std::uint64_t{0} / 1000 * 999;

constexpr std::uint64_t finished = ~std::uint64_t{0};

[[noreturn]] void refuse_endless_run() {
    throw InputError("workload",
                     "the run would last more than " +
                         format_seconds(sc_core::sc_time::from_value(latest_issue).to_seconds()) +
                         ", where simulated time ends",
                     "lower workload.gap_cycles or the trace's cycles; \"mbusim lifetime\" repeats "
                     "a shorter one for a whole mission");
}

}  // namespace

/// A request as a TLM payload.
struct BusMasterBase::Transaction : tlm::tlm_generic_payload {
    explicit Transaction(tlm::tlm_mm_interface& owner) : tlm_generic_payload(&owner) {
        set_extension(&ecc);
    }
    // The payload would delete the extension.
    ~Transaction() override { clear_extension(&ecc); }

    void prepare(std::uint64_t time) {
        issued = time;
        request.data.resize(request.size);
        set_command(request.operation == Operation::write ? tlm::TLM_WRITE_COMMAND
                                                          : tlm::TLM_READ_COMMAND);
        set_address(request.address);
        set_data_ptr(request.data.data());
        set_data_length(request.size);
        set_streaming_width(request.size);
        set_dmi_allowed(false);
        set_response_status(tlm::TLM_INCOMPLETE_RESPONSE);
        ecc.status = Status::clean;
    }

    /// Any other error than a generic one is no upset, and must not be counted as one.
    Status reported_status() const {
        if (is_response_ok()) return ecc.status;
        if (get_response_status() == tlm::TLM_GENERIC_ERROR_RESPONSE) return Status::uncorrectable;
        throw std::runtime_error(concat(
            "an access of ", request.size, " bytes at address ", request.address, " got ",
            get_response_string(), "; give the workload the size of the memory that it drives"));
    }

    Request request;
    EccStatus ecc;
    unsigned master = 0;  ///< on the scoreboard
    std::uint64_t issued = 0;
    Scoreboard::Ticket ticket = 0;
};

BusMasterBase::BusMasterBase(const sc_core::sc_module_name& name, const MasterConfig& config,
                             const sc_core::sc_time& clock_period, Workload& workload,
                             Scoreboard& scoreboard)
    : sc_module(name),
      config_(config),
      clock_(clock_period.value()),
      scoreboard_(scoreboard),
      players_{{&workload, scoreboard.add_master()}} {
    if (clock_ == 0) {
        throw InputError(this->name(), "its clock has no period", "give it the memory's");
    }
    if (config.outstanding == 0) {
        throw InputError("workload.outstanding", "no request could be issued", "use 1 or more");
    }
    SC_THREAD(run);
    set_stack_size(std::size_t{1} << 20);  // trace readers and decoders run on it
}

BusMasterBase::~BusMasterBase() = default;

void BusMasterBase::also_play(Workload& workload) {
    if (config_.protocol != Protocol::lt) {
        throw InputError(name(), "a four-phase master plays one workload",
                         "join several masters with a Bus");
    }
    players_.push_back({&workload, scoreboard_.add_master()});
}

const Tally& BusMasterBase::tally() const {
    if (error_) std::rethrow_exception(error_);
    return scoreboard_.tally(players_.front().number);
}

void BusMasterBase::run() {
    try {
        if (config_.protocol == Protocol::lt) {
            run_loosely_timed();
        } else {
            run_approximately_timed();
        }
        wait_until(last_response_);
    } catch (const sc_core::sc_unwind_exception&) {
        throw;
    } catch (const std::exception&) {
        // The kernel would turn it into a report, and lose its type.
        error_ = std::current_exception();
    }
    done_.notify();
}

void BusMasterBase::run_loosely_timed() {
    // The quantum is this master's own, so that the platform's global one stays as it is.
    const double quantum = config_.quantum_seconds / sc_core::sc_get_time_resolution().to_seconds();
    const auto prepare = [this](Player& player, std::uint64_t ready) {
        const bool goes_on = prepare_next(player, *player.transaction, ready);
        player.due = goes_on ? player.transaction->issued : finished;
    };
    for (Player& player : players_) {
        player.transaction = &spare_transaction();
        prepare(player, 0);
    }

    sc_core::sc_time delay;
    for (Player* player = next_turn(&players_.back()); player->due != finished;) {
        Transaction& transaction = *player->transaction;
        if (transaction.issued != local_time(*this, delay)) delay = delay_until(transaction.issued);
        target_->b_transport(transaction, delay);
        transaction.ticket = scoreboard_.accept();
        const std::uint64_t answered = local_time(*this, delay);
        record(transaction, answered);
        prepare(*player, answered);
        player = next_turn(player);
        if (static_cast<double>(delay.value()) >= quantum) {
            wait_until(std::min(answered, player->due));
            delay = sc_core::SC_ZERO_TIME;
        }
    }
}

/// The earliest and, of those that are due together, the first after `last`: the Bus's rule.
BusMasterBase::Player* BusMasterBase::next_turn(Player* last) {
    Player* const first = players_.data();
    Player* const end = first + players_.size();
    Player* next = last;
    std::uint64_t due = finished;
    const auto consider = [&](Player* player) {
        next = player->due < due ? player : next;
        due = std::min(due, player->due);
    };
    for (Player* player = last + 1; player != end; ++player) consider(player);
    for (Player* player = first; player <= last; ++player) consider(player);
    return next;
}

void BusMasterBase::run_approximately_timed() {
    while (!error_) {
        Transaction& transaction = spare_transaction();
        if (!prepare_next(players_.front(), transaction, ready_)) break;
        wait_until(transaction.issued);

        requesting_ = &transaction;
        ++in_flight_;
        tlm::tlm_phase phase = tlm::BEGIN_REQ;
        sc_core::sc_time delay;
        const tlm::tlm_sync_enum answer = target_->nb_transport_fw(transaction, phase, delay);
        const std::uint64_t time = local_time(*this, delay);
        if (answer == tlm::TLM_COMPLETED) {
            begin_response(transaction, time);
        } else if (answer == tlm::TLM_UPDATED && phase == tlm::BEGIN_RESP) {
            phase = tlm::END_RESP;
            target_->nb_transport_fw(transaction, phase, delay);
            begin_response(transaction, time);
        } else if (answer == tlm::TLM_UPDATED) {
            end_request(time);
        }
        while (requesting_ != nullptr || in_flight_ == config_.outstanding) wait(progressed_);
    }
    while (in_flight_ != 0) wait(progressed_);
}

tlm::tlm_sync_enum BusMasterBase::nb_transport_bw(tlm::tlm_generic_payload& payload,
                                                  tlm::tlm_phase& phase, sc_core::sc_time& delay) {
    if (phase == tlm::END_REQ) end_request(local_time(*this, delay));
    if (phase != tlm::BEGIN_RESP) return tlm::TLM_ACCEPTED;
    begin_response(static_cast<Transaction&>(payload), local_time(*this, delay));
    return tlm::TLM_COMPLETED;
}

void BusMasterBase::end_request(std::uint64_t time) {
    requesting_->ticket = scoreboard_.accept();
    requesting_ = nullptr;
    ready_ = std::max(ready_, time);
    progressed_.notify();
}

void BusMasterBase::begin_response(Transaction& transaction, std::uint64_t time) {
    if (requesting_ == &transaction) end_request(time);  // BEGIN_RESP implies END_REQ
    if (in_flight_-- == config_.outstanding) ready_ = std::max(ready_, time);
    try {
        record(transaction, time);
    } catch (const std::exception&) {
        error_ = std::current_exception();  // this may be the target's process
    }
    transaction.release();
    progressed_.notify();
}

/// Takes the player's next request and times it, if the player is free from `ready`. False at the
/// end.
bool BusMasterBase::prepare_next(Player& player, Transaction& transaction,
                                 std::uint64_t ready) const {
    if (!player.workload->next(transaction.request)) return false;
    const Request& request = transaction.request;
    const Uint128 time =
        std::max({ready + Uint128{request.gap_cycles} * clock_,
                  player.access_issued + Uint128{request.issue_gap_cycles} * clock_,
                  Uint128{request.earliest_cycle} * clock_});
    if (time > latest_issue) refuse_endless_run();
    if (!player.access_continues) player.access_issued = static_cast<std::uint64_t>(time);
    player.access_continues = request.continues;
    transaction.master = player.number;
    transaction.prepare(static_cast<std::uint64_t>(time));
    return true;
}

void BusMasterBase::record(const Transaction& transaction, std::uint64_t time) {
    last_response_ = std::max(last_response_, time);
    scoreboard_.answer(
        transaction.master, transaction.ticket, transaction.request,
        {transaction.reported_status(), divide_rounding_up(transaction.issued, clock_),
         divide_rounding_up(time, clock_)});
}

BusMasterBase::Transaction& BusMasterBase::spare_transaction() {
    if (spare_.empty()) {
        tlm::tlm_mm_interface& owner = *this;
        spare_.push_back(transactions_.emplace_back(std::make_unique<Transaction>(owner)).get());
    }
    Transaction& transaction = *spare_.back();
    spare_.pop_back();
    transaction.acquire();
    return transaction;
}

void BusMasterBase::free(tlm::tlm_generic_payload* payload) {
    payload->reset();
    spare_.push_back(static_cast<Transaction*>(payload));
}

}  // namespace mbusim
