#pragma once

#include <tlm_utils/simple_initiator_socket.h>

#include <functional>
#include <memory>

#include <mbusim/memory/memory_config.hpp>
#include <mbusim/memory/target_module.hpp>
#include <mbusim/status/ecc_status.hpp>

namespace mbusim {

/// All of BasicEccController that does not depend on the width of its sockets.
class EccControllerBase : public TargetModule {
public:
    ~EccControllerBase() override;

    /// `callback` gets the time of each request before it acts. Scrubber uses this.
    void before_request(std::function<void(const sc_core::sc_time&)> callback);

protected:
    using Port = sc_core::sc_port_b<tlm::tlm_fw_transport_if<>>;

    EccControllerBase(const sc_core::sc_module_name& name, const MemoryConfig& config);
    void connect(Port& encoder, Port& decoder);

private:
    struct Parts;

    Tick serve(tlm::tlm_generic_payload& payload, Tick arrival) override;
    unsigned serve_debug(tlm::tlm_generic_payload& payload) override;

    std::unique_ptr<Parts> parts_;
};

/// ProtectedMemory's controller, with its policy, in front of an EccEncoder and an EccDecoder.
/// Modules of your own may lie between, if they pass payloads on with their extensions and do not
/// wait.
template <unsigned BusWidth, unsigned CodecBusWidth = BusWidth>
class BasicEccController : public EccControllerBase {
public:
    /// Takes any number of initiators.
    tlm_utils::multi_passthrough_target_socket<BasicEccController, BusWidth> socket{"socket"};
    tlm_utils::simple_initiator_socket<BasicEccController, CodecBusWidth> to_encoder{"to_encoder"};
    tlm_utils::simple_initiator_socket<BasicEccController, CodecBusWidth> to_decoder{"to_decoder"};

    /// Throws InputError.
    BasicEccController(const sc_core::sc_module_name& name, const MemoryConfig& config)
        : EccControllerBase(name, config) {
        attach(socket);
        connect(to_encoder, to_decoder);
    }
};

using EccController = BasicEccController<32>;

}  // namespace mbusim
