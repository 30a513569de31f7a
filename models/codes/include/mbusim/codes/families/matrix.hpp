#pragma once

#include <mbusim/codes/code.hpp>
#include <mbusim/codes/families/common/hamming_row.hpp>

namespace mbusim {

/// The Matrix code: rows of Hamming(7,4), over a row of the data columns' parities.
class MatrixCode final : public Code {
public:
    static constexpr unsigned data_rows = 4;

    MatrixCode();

    Bits encode(const Bits& data) const override;
    Decoded decode(const Bits& cells) const override;
    std::vector<DecodeStep> explain(const Bits& cells) const override;
    std::optional<Circuit> circuit() const override;

    const HammingRow& row_code() const { return row_code_; }

private:
    struct Pass;
    Pass pass_over(std::uint64_t cells) const;

    HammingRow row_code_;
};

inline std::shared_ptr<MatrixCode> make_matrix() {
    return std::make_shared<MatrixCode>();
}

}  // namespace mbusim
