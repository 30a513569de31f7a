#include <mbusim/codes/xor_map.hpp>

namespace mbusim {

XorMap::XorMap(const std::vector<std::uint64_t>& columns)
    : tables_(divide_rounding_up(columns.size(), 8)) {
    for (std::size_t byte = 0; byte < tables_.size(); ++byte) {
        Table& table = tables_[byte];
        for (unsigned value = 1; value < table.size(); ++value) {
            const std::size_t column = byte * 8 + lowest_bit(value);
            const std::uint64_t added = column < columns.size() ? columns[column] : 0;
            table[value] = table[value & (value - 1)] ^ added;
        }
    }
}

}  // namespace mbusim
