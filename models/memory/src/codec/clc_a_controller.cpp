#include <mbusim/memory/clc_a_controller.hpp>

#include <mbusim/base/input_error.hpp>

namespace mbusim {

ClcAController::ClcAController(const sc_core::sc_module_name& name, const CodePtr& code)
    : sc_module(name), code_(std::dynamic_pointer_cast<const Clc>(code)) {
    if (!code_ || code_->mode() != ClcMode::adaptive) {
        throw InputError(this->name(), "its code is no CLC-A",
                         "use clc-a-40-16, clc-a-39-16 or clc-a-65-32");
    }
    SC_METHOD(on_clock);
    sensitive << clock.pos();
    dont_initialize();
}

ClcAController::State ClcAController::next_state() const {
    if (reset.read()) return IDLE;
    switch (state.read()) {
        case IDLE: return start.read() ? DEC_PT1 : IDLE;
        case DEC_PT1: return extend.read() ? DEC_PT2 : FINISH;
        case DEC_PT2: return FINISH;
        default: return IDLE;
    }
}

void ClcAController::on_clock() {
    const State next = next_state();
    if (en.read()) cells_ = code_->after_pass(cells_);
    if (next == DEC_PT1) {
        for (unsigned cell = 0; cell < code_->n(); ++cell) {
            cells_.set(cell, enc_word.read().get_bit(static_cast<int>(cell)) == sc_dt::Log_1);
        }
        saw_error_ = cells_ != code_->encode(code_->grid().data_of(cells_));
    }
    state = next;
    en = next == DEC_PT1 || next == DEC_PT2;
    extend = next == DEC_PT1 && code_->sets_extend(cells_);

    const bool finished = next == FINISH;
    const bool flagged = finished && code_->raises_flag(cells_);
    ready = finished;
    uncorrectable = flagged;
    corrected = finished && saw_error_ && !flagged;
    if (finished) dec_word = code_->grid().data_of(cells_).limb(0);
}

void ClcAController::trace(sc_core::sc_trace_file* file) const {
    const auto add = [file](const auto&... wires) {
        (sc_trace(file, wires, wires.basename()), ...);
    };
    add(clock, reset, start, enc_word, en, extend, ready, dec_word, corrected, uncorrectable);
    sc_trace(file, state, state.basename(), 2);
}

}  // namespace mbusim
