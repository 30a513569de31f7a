#pragma once

#include <array>
#include <cstdint>

#include <mbusim/codes/families/common/product_code.hpp>

namespace mbusim {

/// `pcosa-full-64-16`: PCoSA's cells with generalised minimum distance decoding, which uses the
/// whole distance of 16. It shows what the cells allow; no circuit stands behind it.
class PcosaFull final : public SmallProductCode {
public:
    PcosaFull();

    Decoded decode(const Bits& cells) const override;
    void decode_batch(DecodeBatch& batch) const override;
    std::vector<DecodeStep> explain(const Bits& cells) const override;

private:
    static constexpr unsigned line_codewords = 1U << row_bits;
    struct DecodedRows;

    DecodedRows decode_rows(std::uint64_t cells) const;
    std::uint64_t nearest_data(const DecodedRows& rows) const;

    /// For each set of rows and each codeword of a column, how many of those rows hold a 1.
    std::array<std::array<std::int16_t, line_codewords>, 256> ones_{};
    std::array<std::uint8_t, 256> row_weights_{};
};

inline std::shared_ptr<PcosaFull> make_pcosa_full() {
    return std::make_shared<PcosaFull>();
}

}  // namespace mbusim
