#pragma once

#include <tlm_utils/simple_initiator_socket.h>
#include <tlm_utils/simple_target_socket.h>

#include <memory>
#include <systemc>
#include <tlm>

#include <mbusim/memory/memory_config.hpp>

namespace mbusim {

struct CodecLink;

/// Turns writes of data into writes of codewords to an Sram, E cycles later.
///
/// A write that covers part of a codeword gets TLM_BURST_ERROR_RESPONSE and changes nothing: the
/// controller must read, merge and write the whole. A read gets TLM_COMMAND_ERROR_RESPONSE.
class EccEncoder : public sc_core::sc_module {
public:
    tlm_utils::simple_target_socket<EccEncoder> input{"input"};
    tlm_utils::simple_initiator_socket<EccEncoder> output{"output"};

    /// Throws InputError.
    EccEncoder(const sc_core::sc_module_name& name, const MemoryConfig& config);
    ~EccEncoder() override;

private:
    void b_transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay);
    unsigned transport_dbg(tlm::tlm_generic_payload& payload);

    std::unique_ptr<CodecLink> link_;
};

}  // namespace mbusim
