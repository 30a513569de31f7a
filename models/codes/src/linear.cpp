#include <mbusim/codes/linear.hpp>

#include <mbusim/codes/syndrome_code.hpp>

namespace mbusim {

BinaryMatrix::BinaryMatrix(const std::vector<Bits>& rows, unsigned width) {
    for (std::size_t first = 0; first < rows.size(); first += 64) {
        std::vector<std::uint64_t> columns(width);
        for (std::size_t row = first; row < std::min(rows.size(), first + 64); ++row) {
            for (const unsigned cell : rows[row].positions()) {
                columns.at(cell) |= std::uint64_t{1} << (row - first);
            }
        }
        limbs_.emplace_back(columns);
    }
}

bool is_linear(const Code& code) {
    Random random(0, Stream::test_vectors);
    for (unsigned trial = 0; trial < 256; ++trial) {
        const Bits one = Bits::random(code.k(), random);
        const Bits other = Bits::random(code.k(), random);
        if ((code.encode(one) ^ code.encode(other) ^ code.encode({})) != code.encode(one ^ other))
            return false;
    }
    return true;
}

std::optional<std::vector<Bits>> parity_checks_of(const Code& code) {
    if (const auto* table = dynamic_cast<const SyndromeCode*>(&code)) return table->parity_checks();
    if (!is_linear(code)) return std::nullopt;
    const Grid& grid = code.grid();
    std::vector<Bits> rows;
    for (const unsigned cell : grid.check_cells()) rows.push_back(Bits::at({cell}));
    const Bits inverted = code.encode({});
    for (unsigned bit = 0; bit < code.k(); ++bit) {
        const Bits cells = code.encode(Bits::at({bit})) ^ inverted;
        for (std::size_t row = 0; row < rows.size(); ++row)
            rows[row].set(grid.data_cells()[bit], cells.test(grid.check_cells()[row]));
    }
    return rows;
}

}  // namespace mbusim
