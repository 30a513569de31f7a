#include <mbusim/codes/families/matrix.hpp>

#include <array>

#include <mbusim/base/input_error.hpp>

#include "family.hpp"
#include "verilog_functions.hpp"

namespace mbusim {
namespace {

constexpr unsigned matrix_columns = 4;
constexpr unsigned matrix_checks = 3;
constexpr unsigned matrix_row_length = matrix_columns + matrix_checks;

Grid matrix_grid() {
    std::vector<Grid::Row> rows;
    for (unsigned row = 0; row < MatrixCode::data_rows; ++row) {
        rows.push_back(row_of({numbered("D", row * matrix_columns, matrix_columns),
                               numbered("C", row * matrix_checks, matrix_checks)}));
    }
    rows.push_back(numbered("P", 0, matrix_columns));
    return Grid(rows);
}

/// Bit c is set if data column c has odd parity.
std::uint64_t odd_matrix_columns(std::uint64_t cells) {
    std::uint64_t sum = 0;
    for (unsigned row = 0; row <= MatrixCode::data_rows; ++row)
        sum ^= cells >> (row * matrix_row_length);
    return sum & low_mask(matrix_columns);
}

}  // namespace

struct MatrixCode::Pass {
    std::array<std::uint64_t, data_rows> sc{};
    std::uint64_t sp = 0;
    std::uint64_t flips = 0;
    Status status = Status::clean;
};

MatrixCode::MatrixCode()
    : Code(correcting_any(1, {code_name("matrix", matrix_grid()),
                              "corrects any 1 flip, and any 2 data cells"}),
           matrix_grid()),
      row_code_(matrix_columns, {{1, 2, 3}, {0, 2, 3}, {0, 1, 3}}) {}

inline MatrixCode::Pass MatrixCode::pass_over(std::uint64_t cells) const {
    Pass pass;
    pass.sp = odd_matrix_columns(cells);
    unsigned rows_in_error = 0;
    for (unsigned row = 0; row < data_rows; ++row) {
        pass.sc[row] = row_code_.syndrome(cells >> (row * matrix_row_length));
        rows_in_error += pass.sc[row] != 0 ? 1 : 0;
    }
    if (rows_in_error == 0 && pass.sp == 0) return pass;

    for (unsigned row = 0; row < data_rows; ++row) {
        // SP cannot tell two rows apart, so only a lone row may use it.
        const bool takes_sp =
            rows_in_error == 1 && pass.sc[row] != 0 && pass.sc[row] == row_code_.syndrome(pass.sp);
        pass.flips |= (takes_sp ? pass.sp : row_code_.cell_named_by(pass.sc[row]))
                      << (row * matrix_row_length);
    }
    // One failing column may be its own parity cell.
    const bool fails = weight(odd_matrix_columns(cells ^ pass.flips)) >= 2;
    pass.status = fails ? Status::uncorrectable : Status::corrected;
    return pass;
}

Bits MatrixCode::encode(const Bits& data) const {
    std::uint64_t cells = 0;
    for (unsigned row = 0; row < data_rows; ++row) {
        cells |= row_code_.encode(data.field(row * matrix_columns, matrix_columns))
                 << (row * matrix_row_length);
    }
    return Bits(cells | odd_matrix_columns(cells) << (data_rows * matrix_row_length));
}

Decoded MatrixCode::decode(const Bits& cells) const {
    const Pass pass = pass_over(cells.limb(0));
    return {grid().data_of(Bits(cells.limb(0) ^ pass.flips)), pass.status};
}

std::vector<DecodeStep> MatrixCode::explain(const Bits& cells) const {
    const Pass pass = pass_over(cells.limb(0));
    DecodeStep step{"correction", {}, Bits(pass.flips)};
    for (unsigned row = 0; row < data_rows; ++row) {
        step.notes.push_back(
            concat("row ", row, ": SC ", Bits(pass.sc[row]).binary(matrix_checks)));
    }
    step.notes.push_back(concat("SP ", Bits(pass.sp).binary(matrix_columns),
                                ", which as a row has SC ",
                                Bits(row_code_.syndrome(pass.sp)).binary(matrix_checks)));
    const Bits remaining(odd_matrix_columns(cells.limb(0) ^ pass.flips));
    return {step,
            {"failure flag",
             {"SP " + remaining.binary(matrix_columns),
              pass.status == Status::uncorrectable ? "raised" : "not raised"},
             {}}};
}

std::optional<Code::Circuit> MatrixCode::circuit() const {
    using namespace verilog;
    Module module;
    const auto data_of_row = [&](unsigned row) {
        return slice("codeword", row * matrix_row_length, matrix_columns);
    };
    module.comment("SC of each row, and SP of the data columns.");
    Terms sc = slices("codeword", data_rows, matrix_row_length);
    for (std::string& row : sc) row = hamming_syndrome(module, row_code_, row);
    sc = module.buses(matrix_checks, "sc", sc);
    module.bus(data_rows, "in_error",
               joined(terms(data_rows, [&](unsigned row) { return "|" + sc[row]; })));
    module.bus(matrix_columns, "sp", xor_of(terms(data_rows + 1, data_of_row)));
    module.bus(matrix_checks, "sc_of_sp",
               hamming_syndrome(module, row_code_, joined({"sp", literal(matrix_checks, 0)})));

    module.comment("SP cannot tell two rows apart, so only a lone row may use it.");
    const auto flips_of = [&](unsigned row) {
        return filled("in_error == %s && %s == sc_of_sp ? sp : %s",
                      literal(data_rows, std::uint64_t{1} << row), sc[row],
                      cell_named_by(module, row_code_, matrix_columns, sc[row]));
    };
    Terms flips = module.buses(matrix_columns, "flips", terms(data_rows, flips_of));
    module.assign("data", selection("codeword", grid().data_cells()) + " ^ " + joined(flips));

    module.comment("One column that still fails may be its own parity cell.");
    flips.emplace_back("sp");
    module.status("|in_error || |sp", several(module, matrix_columns, xor_of(flips)));
    return Circuit{module.text()};
}

}  // namespace mbusim
