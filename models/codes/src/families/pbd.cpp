#include <mbusim/codes/families/pbd.hpp>

#include <algorithm>

#include <mbusim/base/input_error.hpp>
#include <mbusim/codes/verilog_module.hpp>

#include "family.hpp"

namespace mbusim {
namespace {

Grid pbd_grid() {
    std::vector<Grid::Row> rows;
    for (const auto& [data, check] : {std::pair{"D", "P"}, std::pair{"Dc", "Pc"}}) {
        for (unsigned byte = 0; byte < Pbd::bytes; ++byte) {
            rows.push_back(row_of({numbered(data, byte * 8, 8), numbered(check, byte, 1)}));
        }
    }
    return Grid(rows);
}

/// The two rows that store one byte. A row fails if it has odd parity.
struct DuplicatedByte {
    DuplicatedByte(const Bits& cells, unsigned byte)
        : own(cells.field(byte * Pbd::row_length, Pbd::row_length)),
          copy(cells.field((Pbd::bytes + byte) * Pbd::row_length, Pbd::row_length)) {}

    std::uint64_t chosen() const { return parity(own) && !parity(copy) ? copy : own; }

    Status status() const {
        if (parity(own) != parity(copy)) return Status::corrected;
        return parity(own) || own != copy ? Status::uncorrectable : Status::clean;
    }

    std::uint64_t own;
    std::uint64_t copy;
};

}  // namespace

Pbd::Pbd()
    : Code(correcting_any(
               1, {code_name("pbd", pbd_grid()), "corrects an odd number of flips within one row"}),
           pbd_grid()) {}

Bits Pbd::encode(const Bits& data) const {
    std::uint64_t rows = 0;
    for (unsigned byte = 0; byte < bytes; ++byte) {
        const std::uint64_t value = data.field(byte * 8, 8);
        rows |= (value | std::uint64_t{parity(value)} << 8) << (byte * row_length);
    }
    return Bits(rows | rows << (bytes * row_length));
}

Decoded Pbd::decode(const Bits& cells) const {
    Decoded decoded;
    for (unsigned byte = 0; byte < bytes; ++byte) {
        const DuplicatedByte rows(cells, byte);
        decoded.data.set_field(byte * 8, 8, rows.chosen());
        decoded.status = std::max(decoded.status, rows.status());
    }
    return decoded;
}

std::vector<DecodeStep> Pbd::explain(const Bits& cells) const {
    const auto verdict = [](std::uint64_t row) { return parity(row) ? "fails" : "holds"; };
    std::vector<DecodeStep> steps;
    for (unsigned byte = 0; byte < bytes; ++byte) {
        const DuplicatedByte rows(cells, byte);
        steps.push_back(
            {concat("byte ", byte),
             {concat("its parity ", verdict(rows.own), ", the copy's ", verdict(rows.copy),
                     ", and the two rows ", rows.own == rows.copy ? "agree" : "differ"),
              concat(rows.chosen() == rows.own ? "keeps the byte: " : "takes the copy: ",
                     to_string(rows.status()))},
             Bits((rows.own ^ rows.chosen()) << (byte * row_length))});
    }
    return steps;
}

std::optional<Code::Circuit> Pbd::circuit() const {
    using namespace verilog;
    Module module;
    constexpr unsigned width = row_length - 1;
    const auto row_of = [&](unsigned row, unsigned cells) {
        return slice("codeword", grid().cell_at(row, 0), cells);
    };
    const auto parities_from = [&](unsigned first) {
        return joined(
            terms(bytes, [&](unsigned byte) { return "^" + row_of(first + byte, row_length); }));
    };
    module.comment("A bit for each byte.");
    module.bus(bytes, "own_fails", parities_from(0));
    module.bus(bytes, "copy_fails", parities_from(bytes));
    module.bus("differs", terms(bytes, [&](unsigned byte) {
                   return row_of(byte, width) + " != " + row_of(bytes + byte, width);
               }));

    module.comment(
        "A byte comes from the copy only when its own parity fails and the copy's holds.");
    for (unsigned byte = 0; byte < bytes; ++byte) {
        module.assign(slice("data", byte * width, width),
                      filled("own_fails[%1%] && !copy_fails[%1%] ? %2% : %3%", byte,
                             row_of(bytes + byte, width), row_of(byte, width)));
    }
    module.status("|(own_fails ^ copy_fails)",
                  "|(own_fails & copy_fails) || |(~own_fails & ~copy_fails & differs)");
    return Circuit{module.text()};
}

}  // namespace mbusim
