#pragma once

#include <algorithm>
#include <optional>
#include <string>

#include <mbusim/base/parsing.hpp>
#include <mbusim/codes/syndrome_code.hpp>

namespace mbusim {

constexpr unsigned most_symbol_bits = 16;

/// Every pattern that touches from one to `most` symbols. A symbol is a run of `symbol_bits` cells,
/// and the last may be shorter.
struct SymbolErrors {
    double count() const {
        std::vector<double> by_symbols(most + 1);
        by_symbols[0] = 1;
        double all = 0;
        for (unsigned first = 0; first < cells; first += symbol_bits) {
            for (unsigned symbols = most; symbols > 0; --symbols) {
                const double added =
                    by_symbols[symbols - 1] * static_cast<double>(values_at(first));
                by_symbols[symbols] += added;
                all += added;
            }
        }
        return all;
    }

    /// Such as "any 2 flips".
    std::string text() const {
        return concat("any ", most,
                      symbol_bits == 1 ? " flip" : concat(' ', symbol_bits, "-bit symbol"),
                      most == 1 ? "" : "s");
    }

    /// Those of fewer symbols come first.
    template <class Visit>
    void for_each(Visit visit) const {
        SyndromeCode::Pattern pattern;
        for (unsigned symbols = 1; symbols <= most; ++symbols) extend(pattern, 0, symbols, visit);
    }

    unsigned cells = 0;
    unsigned most = 0;
    unsigned symbol_bits = 1;

private:
    std::uint64_t values_at(unsigned first) const {
        return low_mask(std::min(symbol_bits, cells - first));
    }

    template <class Visit>
    void extend(SyndromeCode::Pattern& pattern, unsigned first, unsigned symbols,
                Visit& visit) const {
        if (symbols == 0) return visit(pattern);
        const std::size_t length = pattern.size();
        for (; first + (symbols - 1) * symbol_bits < cells; first += symbol_bits) {
            for (std::uint64_t value = 1; value <= values_at(first); ++value) {
                for (std::uint64_t rest = value; rest != 0; rest &= rest - 1)
                    pattern.push_back(first + lowest_bit(rest));
                extend(pattern, first + symbol_bits, symbols - 1, visit);
                pattern.resize(length);
            }
        }
    }
};

/// The N of an item such as "any:N", if it starts with this word. Throws InputError.
inline std::optional<unsigned> count_after(const std::string& word, const std::string& item) {
    if (!same_word(item.substr(0, word.size()), word)) return std::nullopt;
    const std::size_t digits = item.find_first_not_of(": ", word.size());
    const auto count = number_in<std::uint8_t>(item.substr(std::min(digits, item.size())));
    if (count.value_or(0) == 0) {
        throw InputError("", "cannot read " + quote(item),
                         concat("write it as ", word, ":2, with 1 to 255"));
    }
    return count;
}

}  // namespace mbusim
