#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <mbusim/base/integers.hpp>
#include <mbusim/codes/bursts.hpp>
#include <mbusim/codes/syndrome_code.hpp>

namespace mbusim::search {

// A set of syndromes is an array of 64-bit words, in which bit s stands for syndrome s.

using Syndrome = std::uint32_t;

constexpr std::size_t words_for_syndromes(unsigned check_bits) {
    return check_bits <= 6 ? 1 : std::size_t{1} << (check_bits - 6);
}

inline void insert(std::uint64_t* set, Syndrome syndrome) {
    set[syndrome / 64] |= std::uint64_t{1} << (syndrome % 64);
}

/// One word of the set {s XOR offset}, which tests 64 columns against one burst at once.
inline std::uint64_t translated_word(const std::uint64_t* set, std::size_t word, Syndrome offset) {
    constexpr std::array<std::uint64_t, 6> lower_halves{0x5555555555555555, 0x3333333333333333,
                                                        0x0f0f0f0f0f0f0f0f, 0x00ff00ff00ff00ff,
                                                        0x0000ffff0000ffff, 0x00000000ffffffff};
    std::uint64_t bits = set[word ^ (offset / 64)];
#pragma GCC unroll 6
    for (unsigned level = 0; level < 6; ++level) {
        const unsigned shift = offset & (1U << level);
        bits = (bits & lower_halves[level]) << shift | (bits & ~lower_halves[level]) >> shift;
    }
    return bits;
}

/// The members of a set's word that have this many ones.
inline std::uint64_t members_of_weight(std::size_t word, unsigned ones) {
    static constexpr auto by_low_weight = [] {
        std::array<std::uint64_t, 7> masks{};
        for (unsigned low = 0; low < 64; ++low) masks[weight(low)] |= std::uint64_t{1} << low;
        return masks;
    }();
    const unsigned high = weight(word);
    return ones < high || ones > high + 6 ? 0 : by_low_weight[ones - high];
}

/// Partial matrices of equal length, each reduced to what decides its future.
class Generation {
public:
    /// The one matrix with no column yet.
    explicit Generation(const std::vector<std::string>& bursts, unsigned check_bits)
        : check_bits_(check_bits), words_(words_for_syndromes(check_bits)) {
        for (const std::string& burst : bursts) {
            SyndromeCode::Pattern cells = burst_offsets(burst);
            const unsigned last = cells.back();
            cells.pop_back();
            for (unsigned& cell : cells) cell = last - 1 - cell;
            window_ = std::max<std::size_t>(window_, last);
            if (cells.empty()) {
                corrects_singles_ = true;
            } else {
                look_backs_.push_back(cells);
            }
        }
        now_ = {std::vector<std::uint64_t>(words_),
                std::vector<Syndrome>(window_),
                std::vector<std::uint16_t>(check_bits),
                {static_cast<Syndrome>(low_mask(check_bits))}};
        insert(now_.taken.data(), 0);
        for (unsigned row = 0; corrects_singles_ && row < check_bits; ++row) {
            insert(now_.taken.data(), 1U << row);
        }
    }

    /// A matrix of the next generation.
    struct Child {
        std::uint32_t parent;
        Syndrome column;
    };

    /// Replaces each matrix by its children, which must be legal.
    void advance(const std::vector<Child>& children) {
        spare_.taken.resize(children.size() * words_);
        spare_.recent.resize(children.size() * window_);
        spare_.row_ones.resize(children.size() * check_bits_);
        spare_.missing_units.resize(children.size());
        std::vector<Syndrome> tails;
        for (std::size_t child = 0; child < children.size(); ++child) {
            const auto [parent, column] = children[child];
            if (child == 0 || parent != children[child - 1].parent) find_tails(parent, tails);

            std::uint64_t* taken = &spare_.taken[child * words_];
            std::copy_n(&now_.taken[parent * words_], words_, taken);
            if (corrects_singles_) insert(taken, column);
            for (const Syndrome tail : tails) insert(taken, column ^ tail);

            Syndrome* recent = &spare_.recent[child * window_];
            recent[0] = column;
            std::copy_n(&now_.recent[parent * window_], window_ - 1, recent + 1);

            std::uint16_t* ones = &spare_.row_ones[child * check_bits_];
            std::copy_n(row_ones(parent), check_bits_, ones);
            for (Syndrome rows = column; rows != 0; rows &= rows - 1) ++ones[lowest_bit(rows)];

            spare_.missing_units[child] =
                missing_units(parent) & ~(is_power_of_two(column) ? column : 0);
        }
        std::swap(now_, spare_);
        ++length_;
    }

    std::size_t size() const { return now_.missing_units.size(); }
    unsigned length() const { return length_; }

    /// The rows that have no unit column yet, as a mask.
    Syndrome missing_units(std::size_t matrix) const { return now_.missing_units[matrix]; }
    const std::uint16_t* row_ones(std::size_t matrix) const {
        return &now_.row_ones[matrix * check_bits_];
    }

    /// For each burst of several cells that would end at the next column, the sum of its others.
    void find_tails(std::size_t matrix, std::vector<Syndrome>& tails) const {
        tails.clear();
        for (const SyndromeCode::Pattern& look_back : look_backs_) {
            if (look_back.front() >= length_) continue;
            Syndrome tail = 0;
            for (const unsigned back : look_back) tail ^= now_.recent[matrix * window_ + back];
            tails.push_back(tail);
        }
    }

    /// Fills `legal` with the set of next columns that give every burst a new syndrome.
    /// Returns false if it is empty.
    bool find_legal_columns(std::size_t matrix, const std::vector<Syndrome>& tails,
                            std::vector<std::uint64_t>& legal) const {
        // Two bursts with one tail would share a syndrome, whatever the column. A single flip's is
        // 0.
        for (auto tail = tails.begin(); tail != tails.end(); ++tail) {
            if ((corrects_singles_ && *tail == 0) ||
                std::find(tails.begin(), tail, *tail) != tail) {
                return false;
            }
        }
        const std::uint64_t* taken = &now_.taken[matrix * words_];
        legal.resize(words_);
        for (std::size_t word = 0; word < words_; ++word) {
            legal[word] = corrects_singles_ ? ~taken[word] : ~std::uint64_t{0};
        }
        legal[0] &= low_mask(1U << check_bits_);
        for (Syndrome rows = missing_units(matrix); rows != 0; rows &= rows - 1) {
            insert(legal.data(), 1U << lowest_bit(rows));
        }
        std::uint64_t any = 0;
        for (std::size_t word = 0; word < words_; ++word) {
            std::uint64_t columns = legal[word];
            for (auto tail = tails.begin(); columns != 0 && tail != tails.end(); ++tail) {
                columns &= ~translated_word(taken, word, *tail);
            }
            any |= legal[word] = columns;
        }
        return any != 0;
    }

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
