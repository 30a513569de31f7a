#pragma once

#include <cstdint>
#include <vector>

#include <mbusim/codes/xor_map.hpp>

namespace mbusim {

/// A Hamming code on one row of up to 63 cells, held in an integer: the data bits, then the check
/// bits. An extended row has its parity after those, which syndrome() ignores.
class HammingRow {
public:
    /// Element j lists the data bits that check j covers.
    using Checks = std::vector<std::vector<unsigned>>;

    HammingRow(unsigned data_bits, Checks checks);

    unsigned data_bits() const { return data_bits_; }
    unsigned check_bits() const { return static_cast<unsigned>(checks_.size()); }
    unsigned length() const { return data_bits_ + check_bits(); }
    const Checks& checks() const { return checks_; }

    std::uint64_t encode(std::uint64_t data) const { return data | syndrome(data) << data_bits_; }

    std::uint64_t encode_extended(std::uint64_t data) const {
        const std::uint64_t row = encode(data);
        return row | std::uint64_t{parity(row)} << length();
    }

    /// Bit j is set if check j fails.
    std::uint64_t syndrome(std::uint64_t row) const { return syndrome_(row); }

    /// The one cell whose flip gives this syndrome, as a mask; 0 if there is none.
    std::uint64_t cell_named_by(std::uint64_t syndrome) const { return named_cells_[syndrome]; }

    /// What SEC-DED flips in an extended row, as a mask: one cell if the parity fails, else none.
    std::uint64_t single_error(std::uint64_t row) const {
        if (!parity(row)) return 0;
        const std::uint64_t failing = syndrome(row);
        return failing == 0 ? std::uint64_t{1} << length() : cell_named_by(failing);
    }

private:
    unsigned data_bits_;
    Checks checks_;
    XorMap syndrome_;
    std::vector<std::uint64_t> named_cells_;
};

/// Hamming's own checks: the data sits at the positions from 3 up that are no power of two, and
/// check j covers the positions with bit j set.
HammingRow::Checks positional_checks(unsigned data_bits);

}  // namespace mbusim
