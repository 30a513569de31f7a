#pragma once

#include <tlm_utils/multi_passthrough_target_socket.h>

#include <cstdint>
#include <functional>
#include <memory>
#include <systemc>
#include <tlm>

#include <mbusim/memory/memory_plan.hpp>

namespace mbusim {

/// An array of cells, grouped in codewords whose meaning it does not know.
struct SramConfig {
    std::uint64_t words = 0;
    unsigned codewords_per_word = 1;
    unsigned cells_per_codeword = 0;
    std::uint64_t clock_period_ps = 0;
    unsigned read_cycles = 1;
    unsigned write_cycles = 1;

    unsigned codeword_bytes() const { return (cells_per_codeword + 7) / 8; }
    unsigned word_bytes() const { return codewords_per_word * codeword_bytes(); }
};

/// The array that a protected memory of this plan has.
SramConfig sram_config(const MemoryPlan& plan);

/// The bare array, for a controller of your own. A codeword travels as ceil(n / 8) bytes, cell 0 in
/// bit 0, and codewords follow each other in the address space. All cells start at zero. Its one
/// port reads or writes a word at a time.
class Sram : public sc_core::sc_module {
public:
    /// Takes any number of initiators, such as an encoder and a decoder.
    tlm_utils::multi_passthrough_target_socket<Sram> socket{"socket"};

    /// Throws InputError.
    Sram(const sc_core::sc_module_name& name, const SramConfig& config);
    ~Sram() override;

    void flip(CellAddress cell);

    /// `callback` gets the time of each access before it acts. FaultInjector uses this.
    void before_access(std::function<void(const sc_core::sc_time&)> callback);

private:
    struct Array;

    void b_transport(int initiator, tlm::tlm_generic_payload& payload, sc_core::sc_time& delay);
    unsigned transport_dbg(int initiator, tlm::tlm_generic_payload& payload);

    std::unique_ptr<Array> array_;
};

}  // namespace mbusim
