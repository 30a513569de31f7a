#pragma once

#include <cstdint>
#include <vector>

#include <mbusim/codes/code.hpp>

/// Sixteen data bits in a square, with a parity for each row and each column:
///
///     D0  D1  D2  D3  R0
///     ...
///     D12 D13 D14 D15 R3
///     C0  C1  C2  C3  C4
///
/// The decoder flips the cells where the failing rows cross the failing columns, provided that
/// one row or one column holds them all. That corrects a line of three, which no SEC-DED does.
class CrossParity final : public mbusim::Code {
public:
    CrossParity()
        : Code({"cross-25-16", "corrects an odd number of flips within one row or one column"},
               square()) {}

    mbusim::Bits encode(const mbusim::Bits& data) const override {
        std::uint64_t cells = 0;
        std::uint64_t last_row = 0;
        for (unsigned row = 0; row < width; ++row) {
            const std::uint64_t bits = data.field(row * width, width);
            const std::uint64_t line = bits | std::uint64_t{mbusim::parity(bits)} << width;
            cells |= line << (row * side);
            last_row ^= line;
        }
        return mbusim::Bits(cells | last_row << (width * side));
    }

    mbusim::Decoded decode(const mbusim::Bits& stored) const override {
        std::vector<unsigned> failing_rows;
        std::uint64_t failing_columns = 0;
        for (unsigned row = 0; row < side; ++row) {
            const std::uint64_t line = stored.field(row * side, side);
            if (mbusim::parity(line)) failing_rows.push_back(row);
            failing_columns ^= line;
        }
        if (failing_rows.empty() && failing_columns == 0) return {grid().data_of(stored)};
        if (failing_rows.size() != 1 && mbusim::weight(failing_columns) != 1) {
            return {grid().data_of(stored), mbusim::Status::uncorrectable};
        }
        mbusim::Bits mended = stored;
        for (const unsigned row : failing_rows) mended.limb(0) ^= failing_columns << (row * side);
        return {grid().data_of(mended), mbusim::Status::corrected};
    }

private:
    static constexpr unsigned width = 4;
    static constexpr unsigned side = width + 1;

    static mbusim::Grid square() {
        using mbusim::numbered;
        std::vector<mbusim::Grid::Row> rows;
        for (unsigned row = 0; row < width; ++row) {
            rows.push_back(
                mbusim::row_of({numbered("D", row * width, width), numbered("R", row, 1)}));
        }
        rows.push_back(numbered("C", 0, side));
        return mbusim::Grid(rows);
    }
};
