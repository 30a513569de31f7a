#include <mbusim/faults/step_law.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include <mbusim/base/input_error.hpp>

namespace mbusim {
namespace {

void check_step(const Step& step) {
    const std::string name = concat("the step [", step.columns, ", ", step.rows, "]");
    if (step.columns == 0 && step.rows == 0) {
        throw InputError("", name + " leads to no other cell", "remove it");
    }
    if (std::max(step.columns, step.rows) >= largest_shape) {
        throw InputError("", name + " is too long",
                         concat("use fewer than ", largest_shape, " columns and rows"));
    }
    if (!std::isfinite(step.weight) || step.weight < 0) {
        throw InputError("", concat(name, " cannot weigh ", step.weight),
                         "use a finite number, zero or more");
    }
}

/// Where the cell belongs among sorted ones, or nothing if it is there already.
std::optional<Shape::const_iterator> free_place(const Shape& sorted, Offset cell) {
    const auto place = std::lower_bound(sorted.begin(), sorted.end(), cell);
    if (place != sorted.end() && *place == cell) return std::nullopt;
    return place;
}

}  // namespace

StepLaw::StepLaw(const std::vector<Step>& steps) : steps_(steps) {
    std::map<Offset, long double> weights;
    long double heaviest = 0;
    for (const Step& step : steps) {
        check_step(step);
        const auto row = static_cast<int>(step.rows);
        const auto column = static_cast<int>(step.columns);
        const std::set<Offset> signs{
            {row, column}, {row, -column}, {-row, column}, {-row, -column}};
        for (const Offset& offset : signs) {
            heaviest = std::max(
                heaviest, weights[offset] += step.weight / static_cast<long double>(signs.size()));
        }
    }
    if (heaviest == 0) {
        throw InputError("", "no step has any weight", "give at least one a weight above zero");
    }
    double total = 0;
    for (const auto& [offset, weight] : weights) {
        const auto scaled = static_cast<double>(weight / heaviest);
        if (!std::isnormal(scaled)) continue;
        moves_.push_back({offset, scaled});
        running_weights_.push_back(total += scaled);
        reach_ = {std::max(reach_.row, offset.row), std::max(reach_.column, offset.column)};
    }
}

const StepLaw& StepLaw::touching() {
    static const StepLaw law({{1, 0, 2}, {0, 1, 2}, {1, 1, 4}});
    return law;
}

Shape StepLaw::grow(unsigned cells, Random& random) const {
    Shape grown{{0, 0}};
    Shape sorted = grown;
    while (grown.size() < cells) {
        const Offset from = grown[random.below(grown.size())];
        const auto move = std::upper_bound(running_weights_.begin(), running_weights_.end() - 1,
                                           running_weights_.back() * random.fraction());
        const Offset step = moves_[move - running_weights_.begin()].offset;
        const Offset cell{from.row + step.row, from.column + step.column};
        if (const auto place = free_place(sorted, cell)) {
            sorted.insert(*place, cell);
            grown.push_back(cell);
        }
    }
    return normalised(std::move(sorted));
}

std::vector<WeightedShape> StepLaw::grow_all(const std::vector<WeightedShape>& shapes) const {
    std::map<Shape, double> chances;
    for (const auto& [shape, chance] : shapes) {
        std::map<Offset, double> added;
        double total = 0;
        for (const Offset& from : shape) {
            for (const auto& [step, weight] : moves_) {
                const Offset cell{from.row + step.row, from.column + step.column};
                if (!free_place(shape, cell)) continue;
                added[cell] += weight;
                total += weight;
            }
        }
        for (const auto& [cell, weight] : added) {
            Shape larger = shape;
            larger.push_back(cell);
            chances[normalised(std::move(larger))] += chance * weight / total;
        }
    }
    std::vector<WeightedShape> grown;
    grown.reserve(chances.size());
    for (const auto& [shape, chance] : chances) grown.push_back({shape, chance});
    return grown;
}

bool operator==(const StepLaw& left, const StepLaw& right) {
    return std::equal(left.moves_.begin(), left.moves_.end(), right.moves_.begin(),
                      right.moves_.end(), [](const auto& one, const auto& other) {
                          return one.offset == other.offset && one.weight == other.weight;
                      });
}

Shape normalised(Shape cells) {
    std::sort(cells.begin(), cells.end());
    Offset corner = cells.front();
    for (const Offset& cell : cells) corner.column = std::min(corner.column, cell.column);
    for (Offset& cell : cells) cell = {cell.row - corner.row, cell.column - corner.column};
    return cells;
}

}  // namespace mbusim
