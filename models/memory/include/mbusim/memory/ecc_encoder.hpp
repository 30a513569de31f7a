#pragma once

#include <mbusim/memory/codec_module.hpp>

namespace mbusim {

/// Turns writes of data into writes of codewords to an Sram, E cycles later.
///
/// A write that covers part of a codeword gets TLM_BURST_ERROR_RESPONSE and changes nothing: the
/// controller must read, merge and write the whole.
class EccEncoder : public CodecModule {
public:
    tlm_utils::simple_target_socket<EccEncoder> input{"input"};
    tlm_utils::simple_initiator_socket<EccEncoder> output{"output"};

    EccEncoder(const sc_core::sc_module_name& name, const MemoryConfig& config)
        : CodecModule(name, config, tlm::TLM_WRITE_COMMAND) {
        attach(input);
        connect(output);
    }
};

/// The same with sockets of any width.
template <unsigned BusWidth, unsigned ArrayBusWidth = BusWidth>
using BasicEccEncoder = BasicCodecModule<tlm::TLM_WRITE_COMMAND, BusWidth, ArrayBusWidth>;

}  // namespace mbusim
