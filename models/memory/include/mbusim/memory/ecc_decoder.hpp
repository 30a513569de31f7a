#pragma once

#include <mbusim/memory/codec_module.hpp>
#include <mbusim/status/ecc_status.hpp>

namespace mbusim {

/// Answers reads of data from the codewords of an Sram, D (+ X) cycles after the array. It fills in
/// an attached EccStatus and writes nothing back.
class EccDecoder : public CodecModule {
public:
    tlm_utils::simple_target_socket<EccDecoder> input{"input"};
    tlm_utils::simple_initiator_socket<EccDecoder> output{"output"};

    EccDecoder(const sc_core::sc_module_name& name, const MemoryConfig& config)
        : CodecModule(name, config, tlm::TLM_READ_COMMAND) {
        attach(input);
        connect(output);
    }
};

/// The same with sockets of any width.
template <unsigned BusWidth, unsigned ArrayBusWidth = BusWidth>
using BasicEccDecoder = BasicCodecModule<tlm::TLM_READ_COMMAND, BusWidth, ArrayBusWidth>;

}  // namespace mbusim
