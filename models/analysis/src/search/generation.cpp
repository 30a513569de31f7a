#include "generation.hpp"

#include <algorithm>

#include <mbusim/codes/bursts.hpp>

namespace mbusim::search {

Generation::Generation(const std::vector<std::string>& bursts, unsigned check_bits)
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

void Generation::find_tails(std::size_t matrix, std::vector<Syndrome>& tails) const {
    tails.clear();
    for (const SyndromeCode::Pattern& look_back : look_backs_) {
        if (look_back.front() >= length_) continue;
        Syndrome tail = 0;
        for (const unsigned back : look_back) tail ^= now_.recent[matrix * window_ + back];
        tails.push_back(tail);
    }
}

bool Generation::find_legal_columns(std::size_t matrix, const std::vector<Syndrome>& tails,
                                    std::vector<std::uint64_t>& legal) const {
    // Two bursts with one tail would share a syndrome, whatever the column. A single flip's is 0.
    for (auto tail = tails.begin(); tail != tails.end(); ++tail) {
        if ((corrects_singles_ && *tail == 0) || std::find(tails.begin(), tail, *tail) != tail) {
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

void Generation::advance(const std::vector<Child>& children) {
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

}  // namespace mbusim::search
