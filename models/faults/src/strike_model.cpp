#include <mbusim/faults/strike_model.hpp>

#include <algorithm>
#include <boost/random/exponential_distribution.hpp>
#include <cmath>

#include <mbusim/base/input_error.hpp>
#include <mbusim/faults/arrivals.hpp>
#include <mbusim/faults/settings.hpp>

namespace mbusim {
namespace {

void require_amount(double value, const std::string& key) {
    if (!std::isfinite(value) || value < 0) {
        throw InputError(key, concat("cannot be ", value), "use a finite number, zero or more");
    }
}

/// A program can list a shape's cells itself, but lifetime estimates rely on their form.
void check_pattern(const Shape& shape) {
    if (shape.empty()) throw InputError("faults.patterns", "a shape has no cell", "draw one");
    const auto is_outside = [](Offset cell) {
        return std::min(cell.row, cell.column) < 0 ||
               std::max(cell.row, cell.column) >= int{largest_shape};
    };
    const auto out_of_order = [](Offset cell, Offset next) { return !(cell < next); };
    if (shape.size() > largest_shape || std::any_of(shape.begin(), shape.end(), is_outside) ||
        std::adjacent_find(shape.begin(), shape.end(), out_of_order) != shape.end()) {
        throw InputError("faults.patterns",
                         "a shape's cells are out of range, out of order or repeated",
                         "make it with shape_from_picture()");
    }
}

std::vector<StrikeModel::ShapeClass> weighted_classes(const FaultConfig& config) {
    std::vector<StrikeModel::ShapeClass> classes;
    if (config.shape == ShapeKind::patterns) {
        for (const auto& [shape, weight] : config.patterns) {
            check_pattern(shape);
            classes.push_back({weight, static_cast<unsigned>(shape.size()), shape});
        }
        return classes;
    }
    if (config.sizes.size() > largest_shape) {
        throw InputError("faults.sizes", concat(config.sizes.size(), " sizes are too many"),
                         concat("a strike flips at most ", largest_shape, " cells"));
    }
    for (unsigned cells = 1; cells <= config.sizes.size(); ++cells) {
        classes.push_back({config.sizes[cells - 1], cells, std::nullopt});
        if (config.shape == ShapeKind::burst) classes.back().shape = burst_shape(cells);
    }
    return classes;
}

}  // namespace

StrikeModel::StrikeModel(const FaultConfig& config) {
    require_amount(config.rate_per_bit_second, "faults.rate");
    require_amount(config.acceleration, "faults.acceleration");

    const char* key = config.shape == ShapeKind::patterns ? "faults.patterns" : "faults.sizes";
    double total = 0;
    for (ShapeClass& candidate : weighted_classes(config)) {
        require_amount(candidate.probability, key);
        total += candidate.probability;
        if (candidate.probability > 0) classes_.push_back(std::move(candidate));
    }
    require_amount(total, key);
    if (classes_.empty()) {
        throw InputError(key, "no shape has any weight", "give at least one a weight above zero");
    }
    for (ShapeClass& shapes : classes_) shapes.probability /= total;

    const double flips_counted = config.rate_counts == RateCounts::upsets ? mean_cells() : 1;
    strikes_per_cell_second_ = config.rate_per_bit_second / flips_counted;
}

double StrikeModel::mean_cells() const {
    double mean = 0;
    for (const ShapeClass& shapes : classes_) mean += shapes.probability * shapes.cells;
    return mean;
}

Shape StrikeModel::draw_shape(Random& random) const {
    double rest = random.fraction();
    auto chosen = classes_.begin();
    for (; rest >= chosen->probability && chosen + 1 != classes_.end(); ++chosen) {
        rest -= chosen->probability;
    }
    return chosen->shape ? *chosen->shape : draw_cluster(chosen->cells, random);
}

std::vector<CellAddress> StrikeModel::draw_strike(const Geometry& geometry, Random& random) const {
    return land(draw_shape(random), geometry, random);
}

Tick PoissonArrivals::next(Random& random) {
    if (per_tick_ == 0 || whole_ticks_ == never) return never;
    const double ahead =
        fraction_ + boost::random::exponential_distribution<>()(random) / per_tick_;
    const double whole = std::floor(ahead);
    if (whole >= 0x1p64 || static_cast<Tick>(whole) >= never - whole_ticks_) {
        return whole_ticks_ = never;
    }
    whole_ticks_ += static_cast<Tick>(whole);
    fraction_ = ahead - whole;
    return whole_ticks_ + (fraction_ > 0 ? 1 : 0);
}

std::vector<CellAddress> land(const Shape& shape, const Geometry& geometry, Random& random) {
    const std::uint64_t codeword = random.below(geometry.codewords());
    const auto cell = static_cast<unsigned>(random.below(geometry.cells_per_codeword()));
    const Offset anchor = shape[random.below(shape.size())];
    if (shape.size() == 1) return {{codeword, cell}};  // most strikes, and the geometry divides
    const Position struck = geometry.position_of({codeword, cell});
    return cells_under(shape, {struck.row - anchor.row, struck.column - anchor.column}, geometry);
}

std::vector<CellAddress> cells_under(const Shape& shape, Position corner,
                                     const Geometry& geometry) {
    std::vector<CellAddress> cells;
    cells.reserve(shape.size());
    for (const Offset& offset : shape) {
        const auto cell =
            geometry.cell_at({corner.row + offset.row, corner.column + offset.column});
        if (cell) cells.push_back(*cell);
    }
    return cells;
}

void check_mission(const Mission& mission) {
    if (!std::isfinite(mission.duration_seconds) || mission.duration_seconds <= 0) {
        throw InputError("mission.duration", "a mission must take some time",
                         "give one such as \"5 years\"");
    }
    for (const auto& [key, budget] : {std::pair{"mission.budget", mission.budget},
                                      {"mission.silent_budget", mission.silent_budget}}) {
        if (!budget || (budget->value > 0 && (budget->in_fit || budget->value < 1))) continue;
        throw InputError(key, concat(budget->value, " cannot be a failure budget"),
                         "use a probability above 0 and below 1, or a rate above 0");
    }
    constexpr double rounding = 1e-9;
    double shares = 0;
    for (std::size_t number = 0; number < mission.phases.size(); ++number) {
        const MissionPhase& phase = mission.phases[number];
        const std::string table = concat("mission.phase.", number);
        try {
            const StrikeModel checked(phase.faults);
        } catch (const InputError& error) {
            const std::string key = error.place().substr(error.place().find('.'));
            throw InputError(table + key, error.cause(), error.cure());
        }
        require_amount(phase.share, table + ".share");
        shares += phase.share;
        if (shares > 1 + rounding) {
            throw InputError(table + ".share", concat("the phases' shares add up to ", shares),
                             "make their sum 1 or less");
        }
    }
}

}  // namespace mbusim
