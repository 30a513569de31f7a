#include <mbusim/codes/families/common/hamming_row.hpp>

namespace mbusim {
namespace {

std::vector<std::uint64_t> row_columns(unsigned data_bits, const HammingRow::Checks& checks) {
    std::vector<std::uint64_t> columns(data_bits + checks.size());
    for (unsigned check = 0; check < checks.size(); ++check) {
        const std::uint64_t bit = std::uint64_t{1} << check;
        for (const unsigned covered : checks[check]) columns[covered] |= bit;
        columns[data_bits + check] = bit;
    }
    return columns;
}

}  // namespace

HammingRow::HammingRow(unsigned data_bits, Checks checks)
    : data_bits_(data_bits),
      checks_(std::move(checks)),
      syndrome_(row_columns(data_bits, checks_)),
      named_cells_(std::size_t{1} << checks_.size()) {
    for (unsigned cell = 0; cell < length(); ++cell) {
        const std::uint64_t mask = std::uint64_t{1} << cell;
        named_cells_[syndrome(mask)] = mask;
    }
}

HammingRow::Checks positional_checks(unsigned data_bits) {
    HammingRow::Checks checks;
    unsigned position = 2;
    for (unsigned bit = 0; bit < data_bits; ++bit) {
        position += is_power_of_two(position + 1) ? 2 : 1;
        checks.resize(highest_bit(position) + 1);
        for (unsigned check = 0; check < checks.size(); ++check) {
            if (((position >> check) & 1) != 0) checks[check].push_back(bit);
        }
    }
    return checks;
}

}  // namespace mbusim
