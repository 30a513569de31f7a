#include <mbusim/analysis/tailoring.hpp>
#include <mbusim/codes/families/hsiao.hpp>

#include "strike_kind.hpp"

namespace mbusim {
namespace lifetime {
namespace {

/// Adds what the shape leaves in each codeword that it can meet.
void project(ShapeView shape, unsigned interleave, double rate,
             std::map<std::uint64_t, double>& rates) {
    std::vector<std::array<int, 3>> cells;
    const auto period = static_cast<int>(interleave);
    for (const Cell& cell : shape) {
        const int phase = (cell.column % period + period) % period;
        cells.push_back({cell.row, phase, (cell.column - phase) / period});
    }
    std::sort(cells.begin(), cells.end());
    for (auto cell = cells.begin(); cell != cells.end();) {
        const auto [row, phase, lowest] = *cell;
        std::uint64_t pattern = 0;
        // Cutting a longer pattern short misleads only the search, not its verdict.
        for (; cell != cells.end() && (*cell)[0] == row && (*cell)[1] == phase; ++cell) {
            if ((*cell)[2] - lowest < 64) pattern |= std::uint64_t{1} << ((*cell)[2] - lowest);
        }
        rates[pattern] += rate;
    }
}

/// A phase of heavy radiation brings more than its share of the strikes that pile up.
double exposure_seconds(const LifetimeProblem& problem, const Radiation& radiation) {
    double mean = 0;
    double mean_square = 0;
    for (const Radiation::Phase& phase : radiation.phases) {
        double rate = 0;
        for (const Radiation::ClassRate& of_class : phase.rates) rate += of_class.rate;
        mean += phase.share * rate;
        mean_square += phase.share * rate * rate;
    }
    const double mission = problem.mission.duration_seconds;
    return std::min(problem.scrub_period_seconds.value_or(mission), mission) * mean_square /
           (mean * mean);
}

}  // namespace
}  // namespace lifetime

CodewordUpsets upsets_of_a_codeword(const LifetimeProblem& problem, unsigned jobs) {
    using namespace lifetime;
    const Radiation radiation(problem);
    if (radiation.strikes_per_second == 0) {
        throw InputError("faults.rate", "there are no strikes to fit a code to",
                         "set it, or add a [[faults.source]]");
    }
    // The pool samples best the shapes that defeat its code, so it is given the weakest.
    const unsigned interleave = problem.geometry.interleave();
    const WordFormat weakest(make_hsiao(64));
    const Geometry row(weakest.code().grid().row_lengths(), interleave, Layout::line, interleave);
    const CorrectionCapability capability(weakest, row, radiation.widest_shape());
    // Steps spread a sample over many more widths, each with a quota of its own.
    const bool has_steps =
        std::any_of(radiation.classes.begin(), radiation.classes.end(),
                    [](const ShapeClass& shapes) { return shapes.steps != nullptr; });
    const unsigned quota = has_steps ? most_even_quota / 8 : most_even_quota;
    const ShapePool pool(radiation, capability, ImportanceBins(capability), quota, problem.seed,
                         jobs);

    std::map<std::uint64_t, double> rates;
    for (const ShapeGroup& group : pool.groups()) {
        const double rate = radiation.classes[group.shape_class].mean_rate;
        for (std::size_t index = 0; index < group.shape_count(); ++index) {
            const double share = group.complete()
                                     ? group.share / static_cast<double>(group.shape_count())
                                     : group.running_shares[index] -
                                           (index == 0 ? 0 : group.running_shares[index - 1]);
            project(group.shape(index), interleave, rate * share, rates);
        }
    }
    CodewordUpsets upsets{{}, exposure_seconds(problem, radiation)};
    for (const auto& [cells, rate] : rates) upsets.kinds.push_back({cells, rate});
    std::stable_sort(upsets.kinds.begin(), upsets.kinds.end(),
                     [](const auto& one, const auto& other) { return one.rate > other.rate; });
    return upsets;
}

}  // namespace mbusim
