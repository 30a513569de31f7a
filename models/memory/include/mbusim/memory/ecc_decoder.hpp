#pragma once

#include <tlm_utils/simple_initiator_socket.h>

#include <memory>

#include <mbusim/memory/memory_config.hpp>
#include <mbusim/memory/target_module.hpp>
#include <mbusim/status/ecc_status.hpp>

namespace mbusim {

struct CodecLink;

/// All of BasicEccDecoder that does not depend on the width of its sockets.
class EccDecoderBase : public TargetModule {
public:
    ~EccDecoderBase() override;

protected:
    EccDecoderBase(const sc_core::sc_module_name& name, const MemoryConfig& config);
    void connect(sc_core::sc_port_b<tlm::tlm_fw_transport_if<>>& array);

private:
    Tick serve(tlm::tlm_generic_payload& payload, Tick arrival) override;
    unsigned serve_debug(tlm::tlm_generic_payload& payload) override;

    std::unique_ptr<CodecLink> link_;
};

/// Answers reads of data from the codewords of an Sram, D (+ X) cycles after the array.
///
/// It fills in an attached EccStatus and writes nothing back. A write gets
/// TLM_COMMAND_ERROR_RESPONSE.
template <unsigned BusWidth, unsigned ArrayBusWidth = BusWidth>
class BasicEccDecoder : public EccDecoderBase {
public:
    tlm_utils::simple_target_socket<TargetModule, BusWidth> input{"input"};
    tlm_utils::simple_initiator_socket<BasicEccDecoder, ArrayBusWidth> output{"output"};

    /// Throws InputError.
    BasicEccDecoder(const sc_core::sc_module_name& name, const MemoryConfig& config)
        : EccDecoderBase(name, config) {
        attach(input);
        connect(output);
    }
};

class EccDecoder : public BasicEccDecoder<32> {
public:
    using BasicEccDecoder::BasicEccDecoder;
};

}  // namespace mbusim
