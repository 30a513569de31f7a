#pragma once

#include <memory>
#include <systemc>

#include <mbusim/codes/families/clc.hpp>

namespace mbusim {

/// CLC-A's decoder clock by clock: the paper's Adaptive Control around its Sub-decoder.
///
/// A rising edge in IDLE with START high takes ENC_WORD. EN is then high for a cycle a pass, and
/// READY for one more, in which DEC_WORD and the status are valid. The TLM model charges the cycles
/// with EN high; the handshake overlaps with the bus.
class ClcAController : public sc_core::sc_module {
public:
    enum State : unsigned { IDLE, DEC_PT1, DEC_PT2, FINISH };

    /// As wide as the largest CLC; a smaller one uses the low bits.
    using Codeword = sc_dt::sc_bv<65>;
    using Data = sc_dt::sc_uint<32>;

    sc_core::sc_in<bool> clock{"CLK"};
    sc_core::sc_in<bool> reset{"RST"};  ///< synchronous, active high
    sc_core::sc_in<bool> start{"START"};
    sc_core::sc_in<Codeword> enc_word{"ENC_WORD"};
    sc_core::sc_out<bool> ready{"READY"};
    sc_core::sc_out<Data> dec_word{"DEC_WORD"};
    sc_core::sc_out<bool> corrected{"CORRECTED"};
    sc_core::sc_out<bool> uncorrectable{"UNCORRECTABLE"};

    /// Between the two halves, for tracing.
    sc_core::sc_signal<unsigned> state{"STATE"};
    sc_core::sc_signal<bool> en{"EN"};
    sc_core::sc_signal<bool> extend{"EXTEND"};

    using SC_CURRENT_USER_MODULE = ClcAController;
    /// Throws InputError unless the code is a CLC-A.
    ClcAController(const sc_core::sc_module_name& name, const CodePtr& code);

    /// Adds every port and signal to a waveform, under the paper's names.
    void trace(sc_core::sc_trace_file* file) const override;

private:
    State next_state() const;
    void on_clock();

    std::shared_ptr<const Clc> code_;
    Bits cells_;  ///< the Sub-decoder's register
    bool saw_error_ = false;
};

}  // namespace mbusim
