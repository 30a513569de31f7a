#pragma once

#include <stdexcept>
#include <tlm>

#include <mbusim/base/input_error.hpp>
#include <mbusim/status/ecc_status.hpp>
#include <mbusim/traffic/bus_master.hpp>

namespace mbusim {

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

}  // namespace mbusim
