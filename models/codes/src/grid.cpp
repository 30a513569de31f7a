#include <mbusim/codes/grid.hpp>

#include <map>
#include <optional>
#include <set>

#include <mbusim/base/parsing.hpp>

namespace mbusim {

Grid::Grid(const std::vector<Row>& rows) : names_(row_of(rows)) {
    if (names_.size() > Bits::capacity) {
        throw InputError("", concat("a codeword of ", names_.size(), " cells is too large"),
                         concat("use at most ", Bits::capacity));
    }
    unsigned start = 0;
    for (const Row& row : rows) {
        row_starts_.push_back(start);
        row_lengths_.push_back(static_cast<unsigned>(row.size()));
        start += row_lengths_.back();
    }
    sort_cells();
}

void Grid::sort_cells() {
    std::set<std::string> seen;
    std::map<unsigned, unsigned> cell_of_bit;
    for (unsigned cell = 0; cell < cell_count(); ++cell) {
        const std::string& name = names_[cell];
        if (name.empty() || number_in<unsigned>(name) || !seen.insert(lower_case(name)).second) {
            throw InputError("", concat("cell ", cell, " cannot be named ", quote(name)),
                             "give each cell a name of its own that starts with a letter");
        }
        const auto bit = name[0] == 'D' ? number_in<unsigned>(name.substr(1)) : std::nullopt;
        if (!bit || !cell_of_bit.emplace(*bit, cell).second) check_cells_.push_back(cell);
    }
    if (cell_of_bit.empty() || cell_of_bit.rbegin()->first + 1 != cell_of_bit.size()) {
        throw InputError("", "the grid's data cells are missing or have a gap",
                         "name them D0, D1, D2 and so on");
    }
    for (const auto& [bit, cell] : cell_of_bit) {
        const bool continues = bit % 64 != 0 && cell == data_cells_.back() + 1;
        if (!continues) data_runs_.push_back({bit, cell, 0});
        ++data_runs_.back().length;
        data_cells_.push_back(cell);
    }
}

Grid Grid::wrapped(const Row& cells, unsigned columns) {
    std::vector<Row> rows;
    for (const std::string& cell : cells) {
        if (rows.empty() || rows.back().size() == columns) rows.emplace_back();
        rows.back().push_back(cell);
    }
    return Grid(rows);
}

std::string Grid::names_of(const Bits& cells) const {
    std::string list;
    for (const unsigned cell : cells.positions()) list += (list.empty() ? "" : " ") + names_[cell];
    return list.empty() ? "none" : list;
}

unsigned Grid::find(std::string_view name_or_number) const {
    if (const auto number = number_in<unsigned>(name_or_number); number && *number < cell_count()) {
        return *number;
    }
    const std::string wanted = lower_case(name_or_number);
    for (unsigned cell = 0; cell < cell_count(); ++cell) {
        if (lower_case(names_[cell]) == wanted) return cell;
    }
    const std::string check = check_cells_.empty() ? "" : names_[check_cells_.front()] + ", ";
    throw InputError("", "this code has no cell " + quote(name_or_number),
                     concat("use a name (D0 to D", data_cells_.size() - 1, ", ", check,
                            "...) or a number from 0 to ", cell_count() - 1));
}

Bits Grid::data_of(const Bits& cells) const {
    Bits data;
    for (const DataRun& run : data_runs_) {
        const std::uint64_t bits = cells.field(run.first_cell, run.length);
        data.limb(run.first_bit / 64) |= bits << (run.first_bit % 64);
    }
    return data;
}

Bits Grid::place(const Bits& data) const {
    Bits cells;
    for (const DataRun& run : data_runs_) {
        cells.set_field(run.first_cell, run.length, data.field(run.first_bit, run.length));
    }
    return cells;
}

Grid::Row numbered(const std::string& prefix, unsigned first, unsigned count) {
    Grid::Row names;
    for (unsigned i = 0; i < count; ++i) names.push_back(prefix + std::to_string(first + i));
    return names;
}

Grid::Row row_of(const std::vector<Grid::Row>& parts) {
    Grid::Row row;
    for (const Grid::Row& part : parts) row.insert(row.end(), part.begin(), part.end());
    return row;
}

}  // namespace mbusim
