// What the memory is exposed to.
#pragma once

#include <algorithm>
#include <deque>
#include <map>
#include <optional>
#include <tuple>
#include <vector>

#include <mbusim/analysis/lifetime.hpp>
#include <mbusim/base/input_error.hpp>
#include <mbusim/faults/settings.hpp>
#include <mbusim/faults/strike_source.hpp>

namespace mbusim::lifetime {

/// One shape, or all the clusters of a size that one law gives.
struct ShapeClass {
    /// What one source brings of them in one phase.
    struct Origin {
        std::size_t phase = 0;
        std::size_t source = 0;
        double rate = 0;  ///< for each cell and second
    };

    unsigned cells = 0;
    std::optional<Shape> shape;
    const StepLaw* steps = nullptr;  ///< without them, as draw_cluster() gives
    double mean_rate = 0;            ///< over the mission, for each cell and second
    std::vector<Origin> origins;     ///< by phase

    const StepLaw& law() const { return steps != nullptr ? *steps : StepLaw::touching(); }
    unsigned most_columns() const {
        if (!shape) return 1 + (cells - 1) * law().reach().column;
        int last = 0;
        for (const Offset& cell : *shape) last = std::max(last, cell.column);
        return last + 1;
    }
};

/// A law of steps, with every shape of the sizes that have few enough to list.
class ListedSteps {
public:
    explicit ListedSteps(StepLaw steps) : law_(std::move(steps)) {}

    const StepLaw& law() const { return law_; }

    /// Null if they are too many.
    const std::vector<WeightedShape>* shapes_of(unsigned cells) {
        constexpr std::size_t most_ways = 4000;
        while (by_size_.size() < cells) {
            const std::vector<WeightedShape>& last = by_size_.back();
            if (last.size() * by_size_.size() * law_.moves().size() > most_ways) return nullptr;
            by_size_.push_back(law_.grow_all(last));
        }
        return &by_size_[cells - 1];
    }

private:
    StepLaw law_;
    std::vector<std::vector<WeightedShape>> by_size_{{{burst_shape(1)}}};
};

/// A mission's phases, one after the other, with the time that they leave over as the last.
class Radiation {
public:
    struct ClassRate {
        std::size_t shape_class = 0;
        double rate = 0;  ///< for each cell and second
    };
    struct Phase {
        double share = 0;
        std::vector<ClassRate> rates;
    };
    /// Phases share one where they give it the same name and the same evidence.
    struct Source {
        std::string name;
        std::optional<std::uint64_t> observed;
        double strikes_per_second = 0;  ///< on all banks, as a mean over the mission
        bool modelled_shapes = false;
    };

    /// Throws InputError.
    explicit Radiation(const LifetimeProblem& problem) {
        Origins origins;
        for (const MissionPhase& phase : whole_mission(problem)) {
            const StrikeModel strikes(phase.faults);
            if (phase.share == 0) continue;
            phases.push_back({phase.share});
            if (strikes.strikes_per_cell_second() == 0) continue;
            const bool has_own_rate =
                phase.faults.rate_per_bit_second != problem.faults.rate_per_bit_second;
            for (const StrikeSource& source : strikes.sources()) {
                add(source,
                    source.name == own_source_name && has_own_rate ? phase.name : source.name,
                    origins);
            }
        }
        const double cells =
            problem.banks.count * static_cast<double>(problem.geometry.cell_count());
        for (auto& [key, of_class] : origins) {
            const auto& [size, shape, law] = key;
            ShapeClass& added = classes.emplace_back(ShapeClass{
                size, shape, law ? &laws_[*law].law() : nullptr, 0, std::move(of_class)});
            for (const auto& [phase, source, rate] : added.origins) {
                phases[phase].rates.push_back({classes.size() - 1, rate});
                added.mean_rate += phases[phase].share * rate;
                sources[source].strikes_per_second += phases[phase].share * rate * cells;
            }
            strikes_per_second += added.mean_rate * cells;
        }
        if (strikes_per_second * problem.mission.duration_seconds > 1e200) {
            throw InputError("faults.rate", "the mission has more strikes than can be counted",
                             "lower the rate or shorten the mission");
        }
    }
    Radiation(const Radiation&) = delete;
    Radiation& operator=(const Radiation&) = delete;

    unsigned widest_shape() const {
        unsigned widest = 0;
        for (const ShapeClass& shapes : classes) widest = std::max(widest, shapes.most_columns());
        return widest;
    }

    /// Calls `visit(source, chance)` for each that a strike of this class may have come from: in
    /// one phase, or at any time.
    template <class Visit>
    void for_each_source(std::size_t shape_class, std::optional<std::size_t> phase,
                         Visit visit) const {
        const std::vector<ShapeClass::Origin>& origins = classes[shape_class].origins;
        auto [first, last] = std::pair{origins.begin(), origins.end()};
        if (phase) {
            std::tie(first, last) = std::equal_range(
                first, last, ShapeClass::Origin{*phase},
                [](const auto& one, const auto& other) { return one.phase < other.phase; });
        }
        const auto dose_of = [&](const auto& origin) {
            return phases[origin.phase].share * origin.rate;
        };
        double dose = 0;
        for (auto origin = first; origin != last; ++origin) dose += dose_of(*origin);
        for (; first != last && dose > 0; ++first) visit(first->source, dose_of(*first) / dose);
    }

    std::vector<ShapeClass> classes;  ///< by size; only those that strike at some time
    std::vector<Phase> phases;
    std::vector<Source> sources;
    double strikes_per_second = 0;  ///< on all banks, as a mean over the mission

private:
    /// By size, shape and law.
    using Origins = std::map<std::tuple<unsigned, std::optional<Shape>, std::optional<std::size_t>>,
                             std::vector<ShapeClass::Origin>>;

    static std::vector<MissionPhase> whole_mission(const LifetimeProblem& problem) {
        // Decimal shares that should add up to 1 can miss it by this much.
        constexpr double rounding = 1e-12;
        check_mission(problem.mission);
        std::vector<MissionPhase> all = problem.mission.phases;
        double left_over = 1;
        for (const MissionPhase& phase : all) left_over -= phase.share;
        all.push_back({"", left_over > rounding ? left_over : 0, problem.faults});
        return all;
    }

    /// Adds its strikes to the last phase.
    void add(const StrikeSource& source, const std::string& name, Origins& origins) {
        const std::size_t number = number_of({name, source.observed});
        sources[number].modelled_shapes |= source.models_shapes();
        const auto law = source.steps ? std::optional(number_of(*source.steps)) : std::nullopt;
        const auto add_class = [&](const Origins::key_type& key, double probability) {
            const double rate = probability * source.strikes_per_cell_second;
            if (rate > 0) origins[key].push_back({phases.size() - 1, number, rate});
        };
        for (const auto& [probability, cells, shape] : source.classes) {
            if (const auto* listed = law ? laws_[*law].shapes_of(cells) : nullptr) {
                for (const auto& [one, chance] : *listed)
                    add_class({cells, one, {}}, probability * chance);
            } else {
                add_class({cells, shape, law}, probability);
            }
        }
    }

    std::size_t number_of(const Source& source) {
        for (std::size_t number = 0; number < sources.size(); ++number) {
            if (sources[number].name == source.name && sources[number].observed == source.observed)
                return number;
        }
        sources.push_back(source);
        return sources.size() - 1;
    }

    std::size_t number_of(const StepLaw& law) {
        for (std::size_t number = 0; number < laws_.size(); ++number) {
            if (laws_[number].law() == law) return number;
        }
        laws_.emplace_back(law);
        return laws_.size() - 1;
    }

    std::deque<ListedSteps> laws_;
};

}  // namespace mbusim::lifetime
