// Writes clc_a.vcd: CLC-A's controller on a clean word, on one flip, and on the paper's example.

#include <iostream>

#include <mbusim/codes/catalogue.hpp>
#include <mbusim/memory/clc_a_controller.hpp>

int sc_main(int /*argc*/, char* /*argv*/[]) {
    using mbusim::ClcAController;
    const mbusim::CodePtr code = mbusim::Catalogue::standard().find("clc-a-65-32");
    const sc_core::sc_time period(2, sc_core::SC_NS);

    sc_core::sc_clock clock("clock", period, 0.5, period / 2);
    sc_core::sc_signal<bool> reset, start, ready, corrected, uncorrectable;
    sc_core::sc_signal<ClcAController::Codeword> enc_word;
    sc_core::sc_signal<ClcAController::Data> dec_word;
    ClcAController decoder("decoder", code);
    decoder(clock, reset, start, enc_word, ready, dec_word, corrected, uncorrectable);

    sc_core::sc_trace_file* waveform = sc_core::sc_create_vcd_trace_file("clc_a");
    decoder.trace(waveform);

    const mbusim::Bits data(0xc0ffee42);
    bool all_right = true;
    for (const std::vector<const char*>& flips :
         {std::vector<const char*>{}, {"D7"}, {"D3", "D4", "D11"}}) {
        mbusim::Bits flipped;
        for (const char* name : flips) flipped.flip(code->grid().find(name));
        ClcAController::Codeword cells;
        for (const unsigned cell : (code->encode(data) ^ flipped).positions()) {
            cells[static_cast<int>(cell)] = true;
        }
        enc_word = cells;
        start = true;
        sc_core::sc_start(period);
        start = false;
        unsigned passes = 0;
        for (; !ready.read(); sc_core::sc_start(period)) passes += decoder.en.read() ? 1 : 0;

        std::cout << "flipped " << code->grid().names_of(flipped)
                  << ": cycles with EN high: " << passes << '\n';
        all_right = all_right && dec_word.read() == data.limb(0);
        sc_core::sc_start(2 * period);
    }
    sc_core::sc_close_vcd_trace_file(waveform);
    return all_right ? 0 : 1;
}
