#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include <mbusim/base/random.hpp>

namespace mbusim::lifetime {

/// With a mean of 1.
inline double draw_exponential(Random& random) {
    return -std::log1p(-random.fraction());
}

/// An index drawn in proportion to the steps of a rising list.
template <class Real>
std::size_t draw_index(const std::vector<Real>& running_totals, Random& random) {
    const Real mark = running_totals.back() * random.fraction();
    // A search of a short list spends its time on mispredicted branches.
    if (running_totals.size() <= 32) {
        return std::count_if(running_totals.begin(), running_totals.end() - 1,
                             [mark](Real total) { return total <= mark; });
    }
    return std::upper_bound(running_totals.begin(), running_totals.end() - 1, mark) -
           running_totals.begin();
}

/// Items to draw in proportion to their weights.
template <class Item, class Real = double>
class Choice {
public:
    void add(Item item, Real weight) {
        if (weight == 0) return;
        running_weights_.push_back(total() + weight);
        items_.push_back(item);
    }

    Real total() const { return items_.empty() ? 0 : running_weights_.back(); }
    const Item& draw(Random& random) const { return items_[draw_index(running_weights_, random)]; }

private:
    std::vector<Item> items_;
    std::vector<Real> running_weights_;
};

}  // namespace mbusim::lifetime
