#include <mbusim/faults/strike_model.hpp>

#include <algorithm>
#include <boost/random/exponential_distribution.hpp>
#include <cmath>

#include <mbusim/base/input_error.hpp>
#include <mbusim/faults/arrivals.hpp>
#include <mbusim/faults/settings.hpp>
#include <mbusim/faults/strike_source.hpp>

namespace mbusim {
namespace {

void require_amount(double value, const std::string& key) {
    if (!std::isfinite(value) || value < 0) {
        throw InputError(key, concat("cannot be ", value), "use a finite number, zero or more");
    }
}

void check_times(const FaultConfig& config) {
    require_amount(config.start_seconds, "faults.start");
    if (config.stop_seconds && !(*config.stop_seconds > config.start_seconds)) {
        throw InputError("faults.stop", "it is not after the strikes' start",
                         "count it from time 0, as faults.start is, or write \"off\"");
    }
    double last_seconds = -1;
    for (const auto& [seconds, acceleration] : config.schedule) {
        require_amount(seconds, "faults.schedule");
        require_amount(acceleration, "faults.schedule");
        if (seconds <= last_seconds) {
            throw InputError("faults.schedule",
                             concat("the change at ", seconds, " s is not after the one before it"),
                             "count each time from the start of the simulation, and sort them");
        }
        last_seconds = seconds;
    }
}

/// A program can list a shape's cells itself, but lifetime estimates rely on their form.
void check_pattern(const Shape& shape, const std::string& key) {
    if (shape.empty()) throw InputError(key, "a shape has no cell", "draw one");
    const auto is_outside = [](Offset cell) {
        return std::min(cell.row, cell.column) < 0 ||
               std::max(cell.row, cell.column) >= int{largest_shape};
    };
    const auto out_of_order = [](Offset cell, Offset next) { return !(cell < next); };
    if (shape.size() > largest_shape || std::any_of(shape.begin(), shape.end(), is_outside) ||
        std::adjacent_find(shape.begin(), shape.end(), out_of_order) != shape.end()) {
        throw InputError(key, "a shape's cells are out of range, out of order or repeated",
                         "make it with shape_from_picture()");
    }
}

std::vector<StrikeModel::ShapeClass> weighted_classes(const FaultConfig& config,
                                                      const std::string& key) {
    std::vector<StrikeModel::ShapeClass> classes;
    if (config.shape == ShapeKind::patterns) {
        for (const auto& [shape, weight] : config.patterns) {
            check_pattern(shape, key);
            classes.push_back({weight, static_cast<unsigned>(shape.size()), shape});
        }
        return classes;
    }
    if (config.sizes.size() > largest_shape) {
        throw InputError(key, concat(config.sizes.size(), " sizes are too many"),
                         concat("a strike flips at most ", largest_shape, " cells"));
    }
    for (unsigned cells = 1; cells <= config.sizes.size(); ++cells) {
        classes.push_back({config.sizes[cells - 1], cells, std::nullopt});
        if (config.shape == ShapeKind::burst) classes.back().shape = burst_shape(cells);
    }
    return classes;
}

StepLaw checked_steps(const std::vector<Step>& steps, unsigned most_cells) {
    StepLaw law(steps);
    const auto longest = static_cast<unsigned>(std::max(law.reach().row, law.reach().column));
    if (longest * (most_cells - 1) > farthest_reach) {
        throw InputError("",
                         concat("clusters of ", most_cells, " cells could span more than ",
                                farthest_reach, " rows or columns"),
                         "use shorter steps or smaller sizes");
    }
    return law;
}

/// One of the items, each as likely as its share.
template <class Item>
const Item& draw_from(const std::vector<Item>& items, double Item::*share, Random& random) {
    double rest = random.fraction();
    auto chosen = items.begin();
    for (; rest >= (*chosen).*share && chosen + 1 != items.end(); ++chosen)
        rest -= (*chosen).*share;
    return *chosen;
}

double mean_cells_of(const std::vector<StrikeModel::ShapeClass>& classes) {
    double mean = 0;
    for (const StrikeModel::ShapeClass& shapes : classes) mean += shapes.probability * shapes.cells;
    return mean;
}

}  // namespace

StrikeSource::StrikeSource(std::string source_name, const FaultConfig& config,
                           const std::string& table)
    : name(std::move(source_name)), shape(config.shape), observed(config.observed) {
    require_amount(config.rate_per_bit_second, table + ".rate");
    if (observed == 0U) {
        throw InputError(table + ".observed", "weights cannot come from no events",
                         "use 1 or more");
    }

    const std::string key = table + (config.shape == ShapeKind::patterns ? ".patterns" : ".sizes");
    double total = 0;
    for (StrikeModel::ShapeClass& candidate : weighted_classes(config, key)) {
        require_amount(candidate.probability, key);
        total += candidate.probability;
        if (candidate.probability > 0) classes.push_back(std::move(candidate));
    }
    require_amount(total, key);
    if (classes.empty()) {
        throw InputError(key, "no shape has any weight", "give at least one a weight above zero");
    }
    for (StrikeModel::ShapeClass& shapes : classes) shapes.probability /= total;
    if (config.shape == ShapeKind::cluster && !config.steps.empty()) {
        steps = at_place(table + ".steps",
                         [&] { return checked_steps(config.steps, classes.back().cells); });
    }

    const double flips_counted = config.rate_counts == RateCounts::upsets ? mean_cells() : 1;
    strikes_per_cell_second = config.rate_per_bit_second / flips_counted;
}

double StrikeSource::mean_cells() const {
    return mean_cells_of(classes);
}

Shape StrikeSource::draw_shape(Random& random) const {
    const auto& chosen = draw_from(classes, &StrikeModel::ShapeClass::probability, random);
    if (chosen.shape) return *chosen.shape;
    return steps ? steps->grow(chosen.cells, random) : draw_cluster(chosen.cells, random);
}

std::vector<StrikeSource> sources_of(const FaultConfig& config, const std::string& table) {
    // Checked first, since the others take their defaults from it.
    StrikeSource own(own_source_name, config, table);
    std::vector<StrikeSource> sources;
    for (const auto& [name, faults, origin] : config.sources) {
        const std::string key = concat(table, ".source.", sources.size());
        if (!faults.sources.empty()) {
            throw InputError(key, "a source has sources of its own", "list them all side by side");
        }
        sources.emplace_back(name, faults, key);
    }
    sources.push_back(std::move(own));
    return sources;
}

bool has_strikes(const FaultConfig& config) {
    return config.rate_per_bit_second != 0 ||
           std::any_of(config.sources.begin(), config.sources.end(),
                       [](const FaultSource& source) { return has_strikes(source.faults); });
}

bool is_aimed(const FaultConfig& config) {
    return config.region || config.start_seconds != 0 || config.stop_seconds ||
           !config.schedule.empty();
}

const char* key_behind_rate(const FaultConfig& config) {
    const auto is_faster = [&](const AccelerationChange& change) {
        return change.acceleration > config.acceleration;
    };
    if (std::any_of(config.schedule.begin(), config.schedule.end(), is_faster))
        return "faults.schedule";
    return config.acceleration > 1 ? "faults.acceleration" : "faults.rate";
}

void stop_strikes(FaultConfig& config) {
    config.rate_per_bit_second = 0;
    config.sources.clear();
}

StrikeModel::StrikeModel(const FaultConfig& config) {
    std::vector<StrikeSource> sources = sources_of(config);
    require_amount(config.acceleration, "faults.acceleration");
    check_times(config);
    for (const StrikeSource& source : sources)
        strikes_per_cell_second_ += source.strikes_per_cell_second;
    require_amount(strikes_per_cell_second_, "faults.rate");

    const auto is_idle = [](const StrikeSource& source) {
        return source.strikes_per_cell_second == 0;
    };
    const auto end = sources.end() - (strikes_per_cell_second_ == 0 ? 1 : 0);
    sources.erase(std::remove_if(sources.begin(), end, is_idle), end);
    for (StrikeSource& source : sources) {
        if (sources.size() > 1)
            source.share = source.strikes_per_cell_second / strikes_per_cell_second_;
        for (const auto& [probability, cells, shape] : source.classes) {
            classes_.push_back({source.share * probability, cells, shape});
        }
    }
    sources_ = std::make_shared<const std::vector<StrikeSource>>(std::move(sources));
}

double StrikeModel::mean_cells() const {
    return mean_cells_of(classes_);
}

Shape StrikeModel::draw_shape(Random& random) const {
    const std::vector<StrikeSource>& all = sources();
    return (all.size() == 1 ? all.front() : draw_from(all, &StrikeSource::share, random))
        .draw_shape(random);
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
    return land_on(random.below(geometry.codewords()), shape, geometry, random);
}

std::vector<CellAddress> land_on(std::uint64_t codeword, const Shape& shape,
                                 const Geometry& geometry, Random& random) {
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
        sources_of(phase.faults, table);
        require_amount(phase.share, table + ".share");
        shares += phase.share;
        if (shares > 1 + rounding) {
            throw InputError(table + ".share", concat("the phases' shares add up to ", shares),
                             "make their sum 1 or less");
        }
    }
}

}  // namespace mbusim
