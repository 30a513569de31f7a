#include <mbusim/codes/bursts.hpp>

#include <algorithm>
#include <boost/algorithm/string/join.hpp>
#include <functional>
#include <numeric>

#include <mbusim/base/input_error.hpp>

namespace mbusim {

SyndromeCode::Pattern burst_offsets(const std::string& burst) {
    if (burst.empty() || burst.find_first_not_of("01") != std::string::npos ||
        burst.front() != '1' || burst.back() != '1') {
        throw InputError("", "cannot read " + quote(burst) + " as a burst",
                         "write 0s and 1s that start and end with a 1, as in 101");
    }
    SyndromeCode::Pattern offsets;
    for (unsigned offset = 0; offset < burst.size(); ++offset) {
        if (burst[offset] == '1') offsets.push_back(offset);
    }
    return offsets;
}

std::vector<SyndromeCode::Pattern> burst_patterns(const std::vector<std::string>& bursts,
                                                  unsigned cell_count) {
    std::vector<SyndromeCode::Pattern> patterns;
    for (const std::string& burst : bursts) {
        for (SyndromeCode::Pattern cells = burst_offsets(burst); cells.back() < cell_count;) {
            patterns.push_back(cells);
            for (unsigned& cell : cells) ++cell;
        }
    }
    return patterns;
}

Grid::Row linear_cell_names(unsigned cell_count, const std::vector<unsigned>& check_cells) {
    Grid::Row names(cell_count);
    unsigned check = 0;
    for (const unsigned cell : check_cells) names.at(cell) = "C" + std::to_string(check++);
    unsigned bit = 0;
    for (std::string& name : names) {
        if (name.empty()) name = "D" + std::to_string(bit++);
    }
    return names;
}

std::shared_ptr<SyndromeCode> make_burst_code(const std::string& family,
                                              const std::vector<std::uint64_t>& columns,
                                              const std::vector<std::string>& bursts) {
    std::vector<unsigned> check_cells;
    std::uint64_t rows_used =
        std::accumulate(columns.begin(), columns.end(), std::uint64_t{0}, std::bit_or<>());
    for (unsigned row = 0; rows_used != 0; ++row, rows_used >>= 1) {
        const auto unit = std::find(columns.rbegin(), columns.rend(), std::uint64_t{1} << row);
        if (unit == columns.rend()) {
            throw InputError("h", concat("row ", row, " has no unit column"),
                             "bring the matrix into systematic form");
        }
        check_cells.push_back(static_cast<unsigned>(columns.rend() - unit - 1));
    }
    const auto n = static_cast<unsigned>(columns.size());
    const Grid grid({linear_cell_names(n, check_cells)});
    const std::string guarantee = "corrects " + boost::join(bursts, ", ") + " at every position";
    return std::make_shared<SyndromeCode>(
        Code::Description{code_name(family, grid), guarantee}, grid,
        rows_of_columns(columns, static_cast<unsigned>(check_cells.size())),
        burst_patterns(bursts, n));
}

}  // namespace mbusim
