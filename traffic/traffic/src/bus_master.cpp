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
    std::uint64_t issued = 0;
    Scoreboard::Ticket ticket = 0;
};

BusMasterBase::BusMasterBase(const sc_core::sc_module_name& name, const MasterConfig& config,
                             const sc_core::sc_time& clock_period, Workload& workload,
                             Scoreboard& scoreboard)
    : sc_module(name),
      config_(config),
      clock_(clock_period.value()),
      workload_(workload),
      scoreboard_(scoreboard),
      number_(scoreboard.add_master()) {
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

const Tally& BusMasterBase::tally() const {
    if (error_) std::rethrow_exception(error_);
    return scoreboard_.tally(number_);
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
    Transaction& transaction = spare_transaction();
    sc_core::sc_time delay;
    while (workload_.next(transaction.request)) {
        transaction.prepare(schedule(transaction.request, last_response_));
        if (transaction.issued != local_time(*this, delay)) delay = delay_until(transaction.issued);
        target_->b_transport(transaction, delay);
        transaction.ticket = scoreboard_.accept();
        record(transaction, local_time(*this, delay));
        if (static_cast<double>(delay.value()) >= quantum) {
            wait_until(last_response_);
            delay = sc_core::SC_ZERO_TIME;
        }
    }
}

void BusMasterBase::run_approximately_timed() {
    while (!error_) {
        Transaction& transaction = spare_transaction();
        if (!workload_.next(transaction.request)) break;
        transaction.prepare(schedule(transaction.request, ready_));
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

/// The time at which the request is issued, if the master is free from `ready`.
std::uint64_t BusMasterBase::schedule(const Request& request, std::uint64_t ready) {
    const Uint128 time = std::max({ready + Uint128{request.gap_cycles} * clock_,
                                   access_issued_ + Uint128{request.issue_gap_cycles} * clock_,
                                   Uint128{request.earliest_cycle} * clock_});
    if (time > latest_issue) refuse_endless_run();
    if (!access_continues_) access_issued_ = static_cast<std::uint64_t>(time);
    access_continues_ = request.continues;
    return static_cast<std::uint64_t>(time);
}

void BusMasterBase::record(const Transaction& transaction, std::uint64_t time) {
    last_response_ = std::max(last_response_, time);
    scoreboard_.answer(
        number_, transaction.ticket, transaction.request,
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
