#include <mbusim/codes/families/clc.hpp>

#include "verilog_functions.hpp"

namespace mbusim {
namespace verilog {
namespace {

constexpr const char* adaptive_registers = R"(
    // Adaptive Control. A rising edge in IDLE with start high takes the codeword. Each pass then
    // takes a cycle, and ready is high for one more, in which the data and the status are valid.
    localparam [1:0] IDLE = 2'd0, DEC_PT1 = 2'd1, DEC_PT2 = 2'd2, FINISH = 2'd3;
    reg [1:0] state;
    reg [%s:0] held;
    reg error_seen;
)";

constexpr const char* adaptive_control = R"(
    always @(posedge clk) begin
        if (rst) state <= IDLE;  // synchronous
        else
            case (state)
                IDLE: state <= start ? DEC_PT1 : IDLE;
                DEC_PT1: state <= extend ? DEC_PT2 : FINISH;
                DEC_PT2: state <= FINISH;
                FINISH: state <= IDLE;
            endcase
        held <= state == IDLE ? codeword : after_pass;
        if (state == DEC_PT1) error_seen <= |in_error || |spc;
    end
)";

/// The wires of one look at the cells. Their names start with `prefix`.
class ClcStage {
public:
    ClcStage(Module& module, const Clc& code, std::string prefix)
        : module_(module), code_(code), prefix_(std::move(prefix)) {}

    std::string name(const char* wire) const { return prefix_ + wire; }

    void take_rows(const Terms& values) { rows_ = module_.buses(width(), name("row"), values); }

    /// The first stage also takes the Pc row, which no pass changes.
    void take_cells(const std::string& cells) {
        module_.comment("The data rows, and the row of column parities.");
        take_rows(slices(cells, code_.data_rows(), width()));
        module_.bus(width(), "pc", slice(cells, code_.data_rows() * width(), width()));
        module_.wire("pc_in_error", filled("|%s || ^pc", syndrome_of("pc")));
    }

    /// SPc covers the first `columns` columns.
    void take_syndromes(unsigned columns) const {
        const unsigned count = code_.data_rows();
        Terms lines = rows_;
        module_.comment("SC and SPr of each row, and SPc of the columns.");
        module_.buses(code_.row_code().check_bits(), name("sc"),
                      terms(count, [&](unsigned row) { return syndrome_of(rows_[row]); }));
        module_.bus(count, name("has_sc"),
                    joined(terms(count, [&](unsigned row) { return "|" + sc(row); })));
        module_.bus(count, name("spr"),
                    joined(terms(count, [&](unsigned row) { return "^" + lines[row]; })));
        module_.bus(count, name("in_error"), any_of({name("has_sc"), name("spr")}));
        lines.emplace_back("pc");
        if (columns < width()) {
            for (std::string& line : lines) line = slice(line, 0, columns);
        }
        module_.bus(columns, name("spc"), xor_of(lines));
    }

    /// The paper's correction table. Returns the rows after it.
    Terms correct() const {
        const unsigned count = code_.data_rows();
        module_.comment(
            "SPc cannot tell two rows apart, so only a lone row may use it. For an odd error it "
            "must also have the row's SC and SPr, as it has when the Pc row is sound. Otherwise an "
            "odd error is at the cell that SC names.");
        module_.bus(count, name("alone"), joined(terms(count, [&](unsigned row) {
                        return name("in_error") + " == " + literal(count, std::uint64_t{1} << row);
                    })));
        module_.bus(count, name("odd"), all_of({name("has_sc"), name("spr")}));
        module_.bus(count, name("takes_spc"),
                    filled("%s & ~%s", name("alone"), gated(count, "pc_in_error", name("odd"))));
        return terms(count, [&](unsigned row) {
            const std::string named =
                cell_named_by(module_, code_.row_code(), width() - 1, sc(row));
            return filled("%s ^ (%s ? %s : %s)", rows_[row], bit(name("takes_spc"), row),
                          name("spc"),
                          gated(width(), bit(name("spr"), row), joined({named, "1'b0"})));
        });
    }

    std::string flag() const {
        return filled("%s || (|%s && |%s)", several(module_, code_.data_rows(), name("has_sc")),
                      name("in_error"), slice(name("spc"), 0, code_.row_code().data_bits()));
    }

    std::string data() const {
        Terms parts = rows_;
        for (std::string& row : parts) row = slice(row, 0, code_.row_code().data_bits());
        return joined(parts);
    }

    unsigned width() const { return code_.row_code().length() + 1; }

private:
    std::string sc(unsigned row) const { return name("sc") + std::to_string(row); }
    std::string syndrome_of(const std::string& line) const {
        return hamming_syndrome(module_, code_.row_code(), slice(line, 0, width() - 1));
    }

    Module& module_;
    const Clc& code_;
    std::string prefix_;
    Terms rows_;
};

std::string adaptive_decoder_of(const Clc& code) {
    Module module;
    module.verbatim(filled(adaptive_registers, code.n() - 1));
    ClcStage stage(module, code, "");
    stage.take_cells("held");
    stage.take_syndromes(stage.width());
    Terms rows = module.buses(stage.width(), "mended", stage.correct());
    rows.emplace_back("pc");
    module.bus(code.n(), "after_pass", joined(rows));

    module.comment("Syndrome Analyzer: an even error, and more than one row in error.");
    module.wire("extend", "|(has_sc & ~spr) && " +
                              several(module, code.data_rows() + 1, "{pc_in_error, in_error}"));
    module.verbatim(adaptive_control);

    module.comment(
        "In FINISH the syndromes are those after the last pass, as the flag needs them.");
    module.assign("ready", "state == FINISH");
    module.assign("data", stage.data());
    module.status("ready && error_seen", filled("ready && (%s)", stage.flag()));
    return module.text();
}

std::string encoder_of(const Clc& code) {
    Module module;
    const HammingRow& row_code = code.row_code();
    module.comment("The data rows, then the parity of each column.");
    Terms rows = slices("data", code.data_rows(), row_code.data_bits());
    for (std::string& row : rows) row = encode_line(module, row_code, row);
    rows = module.buses(row_code.length() + 1, "row", rows);
    module.bus(row_code.length() + 1, "pc", xor_of(rows));
    rows.emplace_back("pc");
    module.assign("codeword", joined(rows));
    return module.text();
}

std::string decoder_of(const Clc& code) {
    Module module;
    ClcStage first(module, code, "");
    first.take_cells("codeword");
    first.take_syndromes(first.width());
    Terms rows = first.correct();
    if (code.mode() == ClcMode::extended) {
        ClcStage second(module, code, "second_");
        second.take_rows(rows);
        second.take_syndromes(second.width());
        rows = second.correct();
    }
    ClcStage last(module, code, "mended_");
    last.take_rows(rows);
    module.assign("data", last.data());

    last.take_syndromes(code.row_code().data_bits());
    module.comment("The failure flag, which the paper's decoder does not have.");
    module.status("|in_error || |spc", last.flag());
    return module.text();
}

}  // namespace
}  // namespace verilog

std::optional<Code::Circuit> Clc::circuit() const {
    const bool clocked = mode() == ClcMode::adaptive;
    return Circuit{clocked ? verilog::adaptive_decoder_of(*this) : verilog::decoder_of(*this),
                   verilog::encoder_of(*this), clocked};
}

}  // namespace mbusim
