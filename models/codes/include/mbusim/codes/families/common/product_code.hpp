#pragma once

#include <array>
#include <cstdint>

#include <mbusim/codes/code.hpp>
#include <mbusim/codes/families/common/hamming_row.hpp>

namespace mbusim {

/// PCoSA's cells: the product of an extended Hamming code with itself, so that every row and every
/// column is data, then checks, then parity. The families that derive from it add a decoder.
class ProductCode : public Code {
public:
    /// The most flips that the product's distance of 16 can correct.
    static constexpr unsigned radius = 7;

    Bits encode(const Bits& data) const final;

    /// The code of each row and each column, less its parity.
    const HammingRow& line_code() const { return line_code_; }
    unsigned side() const { return line_code_.length() + 1; }

protected:
    using Rows = std::array<std::uint32_t, 32>;

    /// Throws InputError unless `row_bits`, the data bits of a row, is 4, 11 or 26.
    ProductCode(const std::string& family, std::string guarantee, unsigned corrects_any,
                unsigned row_bits, bool model_only = false);

    Rows rows_of(const Bits& cells) const;
    Bits cells_of(const Rows& rows) const;

private:
    HammingRow line_code_;
};

/// The 8x8 product, whose cells fit one integer: a byte for each row.
class SmallProductCode : public ProductCode {
protected:
    static constexpr unsigned row_bits = 4;

    SmallProductCode(const std::string& family, std::string guarantee, unsigned corrects_any,
                     bool model_only);

    static constexpr std::uint64_t row_in(std::uint64_t cells, unsigned row) {
        return (cells >> (8 * row)) & 0xff;
    }

    /// Rows become columns: swaps across the diagonal within blocks of 2x2, 4x4 and 8x8.
    static constexpr std::uint64_t transposed(std::uint64_t cells) {
        cells = swapped(cells, 0x00aa00aa00aa00aa, 7);
        cells = swapped(cells, 0x0000cccc0000cccc, 14);
        return swapped(cells, 0x00000000f0f0f0f0, 28);
    }

    /// What SEC-DED flips in each of the rows from `first` to before `end`.
    std::uint64_t single_errors(std::uint64_t cells, unsigned first, unsigned end) const {
        std::uint64_t flips = 0;
#pragma GCC unroll 8
        for (unsigned row = first; row < end; ++row) {
            flips |= std::uint64_t{single_errors_[row_in(cells, row)]} << (8 * row);
        }
        return flips;
    }

    /// The data of the `mended` cells, flagged if its codeword is beyond the radius from the
    /// `stored` ones. For up to 7 flips that is so exactly when the data is wrong.
    Decoded judged(std::uint64_t stored, std::uint64_t mended) const {
        const std::uint64_t data = data_in(mended);
        const unsigned distance = weight(codeword_of_.of_bytes<2>(data) ^ stored);
        return {Bits(data), distance == 0        ? Status::clean
                            : distance <= radius ? Status::corrected
                                                 : Status::uncorrectable};
    }
    DecodeStep describe_flag(std::uint64_t stored, std::uint64_t mended) const;

private:
    static constexpr std::uint64_t swapped(std::uint64_t bits, std::uint64_t lower,
                                           unsigned distance) {
        const std::uint64_t difference = (bits ^ bits >> distance) & lower;
        return bits ^ difference ^ difference << distance;
    }
    static constexpr std::uint64_t data_in(std::uint64_t cells) {
        return (cells & 0xf) | (cells >> 4 & 0xf0) | (cells >> 8 & 0xf00) | (cells >> 12 & 0xf000);
    }

    std::array<std::uint8_t, 256> single_errors_{};
    XorMap codeword_of_;
};

}  // namespace mbusim
