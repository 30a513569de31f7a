#pragma once

#include <tlm_utils/simple_initiator_socket.h>

#include <memory>

#include <mbusim/memory/memory_config.hpp>
#include <mbusim/memory/target_module.hpp>

namespace mbusim {

struct CodecLink;

/// All of BasicEccEncoder that does not depend on the width of its sockets.
class EccEncoderBase : public TargetModule {
public:
    ~EccEncoderBase() override;

protected:
    EccEncoderBase(const sc_core::sc_module_name& name, const MemoryConfig& config);
    void connect(sc_core::sc_port_b<tlm::tlm_fw_transport_if<>>& array);

private:
    Tick serve(tlm::tlm_generic_payload& payload, Tick arrival) override;
    unsigned serve_debug(tlm::tlm_generic_payload& payload) override;

    std::unique_ptr<CodecLink> link_;
};

/// Turns writes of data into writes of codewords to an Sram, E cycles later.
///
/// A write that covers part of a codeword gets TLM_BURST_ERROR_RESPONSE and changes nothing: the
/// controller must read, merge and write the whole. A read gets TLM_COMMAND_ERROR_RESPONSE.
template <unsigned BusWidth, unsigned ArrayBusWidth = BusWidth>
class BasicEccEncoder : public EccEncoderBase {
public:
    tlm_utils::simple_target_socket<TargetModule, BusWidth> input{"input"};
    tlm_utils::simple_initiator_socket<BasicEccEncoder, ArrayBusWidth> output{"output"};

    /// Throws InputError.
    BasicEccEncoder(const sc_core::sc_module_name& name, const MemoryConfig& config)
        : EccEncoderBase(name, config) {
        attach(input);
        connect(output);
    }
};

class EccEncoder : public BasicEccEncoder<32> {
public:
    using BasicEccEncoder::BasicEccEncoder;
};

}  // namespace mbusim
