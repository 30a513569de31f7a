#pragma once

#include <mbusim/codes/families/common/line_parity_code.hpp>

namespace mbusim {

/// The 3D parity code: rows, columns and diagonals. The columns' syndrome is taken as the error of
/// one row, and the diagonals' syndrome, which is then a shifted copy of it, tells which.
class Parity3d final : public LineParityCode {
public:
    explicit Parity3d(unsigned data_rows);

    Decoded decode(const Bits& cells) const override;
    std::vector<DecodeStep> explain(const Bits& cells) const override;
    std::optional<Circuit> circuit() const override;

private:
    std::uint64_t data_flips(const Syndromes& syndromes) const;
};

inline std::shared_ptr<Parity3d> make_parity3d(unsigned data_rows) {
    return std::make_shared<Parity3d>(data_rows);
}

}  // namespace mbusim
