#pragma once

#include <cstdint>
#include <functional>
#include <memory>

#include <mbusim/memory/memory_plan.hpp>
#include <mbusim/memory/target_module.hpp>

namespace mbusim {

class CellArray;

/// An array of cells, grouped in codewords whose meaning it does not know.
struct SramConfig {
    std::uint64_t words = 0;
    unsigned codewords_per_word = 1;
    unsigned cells_per_codeword = 0;
    std::uint64_t clock_period_ps = 0;
    unsigned read_cycles = 1;
    unsigned write_cycles = 1;
    unsigned queue_depth = 4;  ///< as in MemoryConfig
    Banks banks;

    unsigned codeword_bytes() const { return (cells_per_codeword + 7) / 8; }
    unsigned word_bytes() const { return codewords_per_word * codeword_bytes(); }
};

/// The array that a protected memory of this plan has.
SramConfig sram_config(const MemoryPlan& plan);

/// An Sram without its socket.
class SramBase : public TargetModule {
public:
    ~SramBase() override;

    void flip(CellAddress cell);

    /// Gives the cells what a ProtectedMemory of this configuration starts with, images included.
    /// Throws InputError if that has more cells.
    void load_initial_contents(const MemoryConfig& config);

    /// `callback` gets the time of each access before it acts. FaultInjector uses this. An access
    /// from an encoder or a decoder acts at the time of the request that caused it.
    void before_access(std::function<void(const sc_core::sc_time&)> callback);

protected:
    /// Throws InputError.
    SramBase(const sc_core::sc_module_name& name, const SramConfig& config);

private:
    friend class FaultInjector;
    struct Parts;

    /// Throws InputError if they are too few for the plan.
    CellArray& cells_for(const MemoryPlan& plan);
    void warn_unless(bool layouts_agree);
    Tick serve(tlm::tlm_generic_payload& payload, Tick arrival) override;
    unsigned serve_debug(tlm::tlm_generic_payload& payload) override;

    std::unique_ptr<Parts> parts_;
};

/// The bare array. A codeword travels as ceil(n / 8) bytes, cell 0 in bit 0, and codewords follow
/// each other in the address space. All cells start at zero. Each bank's port reads or writes a
/// word at a time.
class Sram : public SramBase {
public:
    /// Takes any number of initiators, such as an encoder and a decoder.
    tlm_utils::multi_passthrough_target_socket<Sram> socket{"socket"};

    Sram(const sc_core::sc_module_name& name, const SramConfig& config) : SramBase(name, config) {
        attach(socket);
    }
};

/// The same with a socket of any width.
template <unsigned BusWidth>
class BasicSram : public SramBase {
public:
    tlm_utils::multi_passthrough_target_socket<BasicSram, BusWidth> socket{"socket"};

    BasicSram(const sc_core::sc_module_name& name, const SramConfig& config)
        : SramBase(name, config) {
        attach(socket);
    }
};

}  // namespace mbusim
