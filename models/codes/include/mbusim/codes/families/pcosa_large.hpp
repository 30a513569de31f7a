#pragma once

#include <mbusim/codes/families/common/product_code.hpp>

namespace mbusim {

/// `pcosa-256-121` and `pcosa-1024-676`, for which the paper gives no decoder: SEC-DED on every
/// row, then on every column. The word is flagged if any row or column still fails.
class PcosaLarge final : public ProductCode {
public:
    /// For rows of 11 or 26 data bits; throws InputError for others.
    explicit PcosaLarge(unsigned row_bits);

    Decoded decode(const Bits& cells) const override;
    std::vector<DecodeStep> explain(const Bits& cells) const override;
    std::optional<Circuit> circuit() const override;

private:
    struct FailingColumns;

    std::uint32_t failing_rows(const Rows& rows) const;
    FailingColumns failing_columns(const Rows& rows) const;
    void mend_rows(Rows& rows, std::uint32_t failing) const;
    void mend_columns(Rows& rows) const;
};

inline std::shared_ptr<PcosaLarge> make_pcosa_large(unsigned row_bits) {
    return std::make_shared<PcosaLarge>(row_bits);
}

}  // namespace mbusim
