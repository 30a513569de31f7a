#pragma once

#include <tlm_utils/simple_initiator_socket.h>

#include <memory>

#include <mbusim/memory/memory_config.hpp>
#include <mbusim/memory/target_module.hpp>

namespace mbusim {

/// A stage in front of an Sram, without its sockets: the encoder serves writes and the decoder
/// reads. The other command gets TLM_COMMAND_ERROR_RESPONSE.
class CodecModule : public TargetModule {
public:
    ~CodecModule() override;

protected:
    /// Throws InputError.
    CodecModule(const sc_core::sc_module_name& name, const MemoryConfig& config,
                tlm::tlm_command command);
    void connect(sc_core::sc_port_b<tlm::tlm_fw_transport_if<>>& array);

private:
    struct Parts;

    Tick serve(tlm::tlm_generic_payload& payload, Tick arrival) override;
    unsigned serve_debug(tlm::tlm_generic_payload& payload) override;

    std::unique_ptr<Parts> parts_;
};

template <tlm::tlm_command Command, unsigned BusWidth, unsigned ArrayBusWidth>
class BasicCodecModule : public CodecModule {
public:
    tlm_utils::simple_target_socket<BasicCodecModule, BusWidth> input{"input"};
    tlm_utils::simple_initiator_socket<BasicCodecModule, ArrayBusWidth> output{"output"};

    BasicCodecModule(const sc_core::sc_module_name& name, const MemoryConfig& config)
        : CodecModule(name, config, Command) {
        attach(input);
        connect(output);
    }
};

}  // namespace mbusim
