#pragma once

#include <mbusim/memory/ecc_controller.hpp>
#include <mbusim/memory/ecc_decoder.hpp>
#include <mbusim/memory/ecc_encoder.hpp>
#include <mbusim/memory/fault_injector.hpp>
#include <mbusim/memory/scrubber.hpp>
#include <mbusim/memory/sram.hpp>

/// A protected memory joined from its modules. Bind initiators to `controller.socket`, and put a
/// monitor or a model of your own into any of the four links.
template <unsigned BusWidth = 32>
struct JoinedMemory : sc_core::sc_module {
    JoinedMemory(const sc_core::sc_module_name& name, const mbusim::MemoryConfig& config)
        : sc_module(name),
          controller("controller", config),
          encoder("encoder", config),
          decoder("decoder", config),
          sram("sram", mbusim::sram_config(mbusim::MemoryPlan(config))),
          injector("injector", config, sram),
          scrubber("scrubber", config, controller) {
        sram.load_initial_contents(config);
        controller.to_encoder.bind(encoder.input);
        controller.to_decoder.bind(decoder.input);
        encoder.output.bind(sram.socket);
        decoder.output.bind(sram.socket);
    }

    mbusim::BasicEccController<BusWidth> controller;
    mbusim::BasicEccEncoder<BusWidth> encoder;
    mbusim::BasicEccDecoder<BusWidth> decoder;
    mbusim::BasicSram<BusWidth> sram;
    mbusim::FaultInjector injector;
    mbusim::BasicScrubber<BusWidth> scrubber;
};
