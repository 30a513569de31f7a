#pragma once

#include <string>

#include <mbusim/codes/grid.hpp>

namespace mbusim {

/// A cell of a codeword by name or by number, so that a list can be {"D3", "D4"} or {3, 4}.
class CellName {
public:
    CellName(const char* name) : text_(name) {}
    CellName(std::string name) : text_(std::move(name)) {}
    CellName(int number) : text_(std::to_string(number)) {}
    CellName(unsigned number) : text_(std::to_string(number)) {}

    /// Throws InputError if the grid has no such cell.
    unsigned number_in(const Grid& grid) const { return grid.find(text_); }

private:
    std::string text_;
};

}  // namespace mbusim
