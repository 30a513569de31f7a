#pragma once

#include <cstdint>
#include <vector>

#include <mbusim/codes/syndrome_code.hpp>

#include "syndrome_set.hpp"

namespace mbusim::search {

/// Partial matrices of equal length, each reduced to what decides its future.
class Generation {
public:
    /// The one matrix with no column yet.
    explicit Generation(const std::vector<std::string>& bursts, unsigned check_bits);

    /// A matrix of the next generation.
    struct Child {
        std::uint32_t parent;
        Syndrome column;
    };

    /// Replaces each matrix by its children, which must be legal.
    void advance(const std::vector<Child>& children);

    std::size_t size() const { return now_.missing_units.size(); }
    unsigned length() const { return length_; }

    /// The rows that have no unit column yet, as a mask.
    Syndrome missing_units(std::size_t matrix) const { return now_.missing_units[matrix]; }
    const std::uint16_t* row_ones(std::size_t matrix) const {
        return &now_.row_ones[matrix * check_bits_];
    }

    /// For each burst of several cells that would end at the next column, the sum of its others.
    void find_tails(std::size_t matrix, std::vector<Syndrome>& tails) const;

    /// Fills `legal` with the set of next columns that give every burst a new syndrome.
    /// Returns false if it is empty.
    bool find_legal_columns(std::size_t matrix, const std::vector<Syndrome>& tails,
                            std::vector<std::uint64_t>& legal) const;

private:
    /// Each array holds an equal share for every matrix.
    struct Storage {
        std::vector<std::uint64_t> taken;  ///< syndromes in use, or kept for the unit columns
        std::vector<Syndrome> recent;      ///< the last columns, newest first
        std::vector<std::uint16_t> row_ones;
        std::vector<Syndrome> missing_units;
    };

    unsigned check_bits_;
    std::size_t words_;
    bool corrects_singles_ = false;
    /// For each burst of several cells, where its earlier cells are in `recent`, furthest first.
    std::vector<SyndromeCode::Pattern> look_backs_;
    std::size_t window_ = 1;
    unsigned length_ = 0;
    Storage now_;
    Storage spare_;
};

}  // namespace mbusim::search
