#pragma once

#include <tlm_utils/simple_initiator_socket.h>
#include <tlm_utils/simple_target_socket.h>

#include <memory>
#include <systemc>
#include <tlm>

#include <mbusim/memory/memory_config.hpp>
#include <mbusim/status/ecc_status.hpp>

namespace mbusim {

struct CodecLink;

/// Answers reads of data from the codewords of an Sram, D (+ X) cycles after the array.
///
/// It fills in an attached EccStatus and writes nothing back. A write gets
/// TLM_COMMAND_ERROR_RESPONSE.
class EccDecoder : public sc_core::sc_module {
public:
    tlm_utils::simple_target_socket<EccDecoder> input{"input"};
    tlm_utils::simple_initiator_socket<EccDecoder> output{"output"};

    /// Throws InputError.
    EccDecoder(const sc_core::sc_module_name& name, const MemoryConfig& config);
    ~EccDecoder() override;

private:
    void b_transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay);
    unsigned transport_dbg(tlm::tlm_generic_payload& payload);

    std::unique_ptr<CodecLink> link_;
    bool bus_error_;
};

}  // namespace mbusim
