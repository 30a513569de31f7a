#include <mbusim/codes/families/pcosa_large.hpp>

#include <mbusim/base/input_error.hpp>

namespace mbusim {

/// For each Hamming check and for the parity, the columns that fail it.
struct PcosaLarge::FailingColumns {
    std::array<std::uint32_t, 5> of_check{};
    std::uint32_t of_parity = 0;

    std::uint32_t all() const {
        std::uint32_t columns = of_parity;
        for (const std::uint32_t failing : of_check) columns |= failing;
        return columns;
    }

    std::uint64_t syndrome(unsigned column) const {
        std::uint64_t bits = 0;
        for (unsigned check = 0; check < of_check.size(); ++check)
            bits |= ((of_check[check] >> column) & 1) << check;
        return bits;
    }
};

PcosaLarge::PcosaLarge(unsigned row_bits)
    : ProductCode("pcosa", "corrects any 3 flips", 3, row_bits) {
    if (row_bits == 4) {
        throw InputError("", name() + " has a decoder of its own", "use the class Pcosa");
    }
}

std::uint32_t PcosaLarge::failing_rows(const Rows& rows) const {
    std::uint32_t failing = 0;
    for (unsigned row = 0; row < side(); ++row) {
        if (line_code().syndrome(rows[row]) != 0 || parity(rows[row])) failing |= 1U << row;
    }
    return failing;
}

PcosaLarge::FailingColumns PcosaLarge::failing_columns(const Rows& rows) const {
    FailingColumns failing;
    for (unsigned check = 0; check < line_code().check_bits(); ++check) {
        std::uint32_t sum = rows[line_code().data_bits() + check];
        for (const unsigned row : line_code().checks()[check]) sum ^= rows[row];
        failing.of_check[check] = sum;
    }
    for (const std::uint32_t row : rows) failing.of_parity ^= row;
    return failing;
}

void PcosaLarge::mend_rows(Rows& rows, std::uint32_t failing) const {
    for (; failing != 0; failing &= failing - 1) {
        std::uint32_t& row = rows[lowest_bit(failing)];
        row ^= static_cast<std::uint32_t>(line_code().single_error(row));
    }
}

void PcosaLarge::mend_columns(Rows& rows) const {
    const FailingColumns failing = failing_columns(rows);
    for (std::uint32_t odd = failing.of_parity; odd != 0; odd &= odd - 1) {
        const unsigned column = lowest_bit(odd);
        const std::uint64_t syndrome = failing.syndrome(column);
        rows[syndrome == 0 ? side() - 1 : lowest_bit(line_code().cell_named_by(syndrome))] ^=
            1U << column;
    }
}

Decoded PcosaLarge::decode(const Bits& cells) const {
    Rows rows = rows_of(cells);
    const std::uint32_t failing = failing_rows(rows);
    if (failing == 0 && failing_columns(rows).all() == 0) return {grid().data_of(cells)};
    mend_rows(rows, failing);
    mend_columns(rows);
    const bool mended = failing_rows(rows) == 0 && failing_columns(rows).all() == 0;
    return {grid().data_of(cells_of(rows)), mended ? Status::corrected : Status::uncorrectable};
}

std::vector<DecodeStep> PcosaLarge::explain(const Bits& cells) const {
    Rows rows = rows_of(cells);
    const auto list = [](std::uint32_t lines) {
        std::string numbers;
        for (const unsigned line : Bits(lines).positions()) numbers += concat(' ', line);
        return lines == 0 ? " none" : numbers;
    };
    const auto step = [&](const char* title) {
        return DecodeStep{title,
                          {"failing rows:" + list(failing_rows(rows)),
                           "failing columns:" + list(failing_columns(rows).all())},
                          {}};
    };
    DecodeStep on_rows = step("Hamming on the rows");
    mend_rows(rows, failing_rows(rows));
    on_rows.flipped = cells_of(rows) ^ cells;

    DecodeStep on_columns = step("Hamming on the columns");
    mend_columns(rows);
    on_columns.flipped = cells_of(rows) ^ cells ^ on_rows.flipped;

    DecodeStep flag = step("failure flag");
    flag.notes.emplace_back(decode(cells).status == Status::uncorrectable ? "raised"
                                                                          : "not raised");
    return {on_rows, on_columns, flag};
}

}  // namespace mbusim
