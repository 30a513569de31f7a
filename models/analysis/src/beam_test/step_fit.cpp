// Maximum likelihood by stochastic EM. What is hidden is the order in which each event grew.

#include <mbusim/analysis/beam_test.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "../lifetime/draws.hpp"

namespace mbusim {
namespace beam_test {
namespace {

/// The events of one shape, and an order in which they may have grown.
struct Growth {
    std::size_t step(std::size_t cell, std::size_t other) const {
        return steps[cell * cells + other];
    }

    double events = 0;
    std::size_t cells = 0;
    std::vector<std::uint32_t> steps;  ///< the candidate that leads from each cell to each other
    std::vector<std::size_t> order;
};

class StepFit {
public:
    explicit StepFit(const std::map<Shape, std::uint64_t>& shapes) {
        std::map<Offset, std::size_t> numbers;
        for (const auto& [shape, events] : shapes) {
            if (shape.size() == 1) continue;
            Growth& growth =
                growths_.emplace_back(Growth{static_cast<double>(events), shape.size()});
            for (const Offset& cell : shape) {
                growth.order.push_back(growth.order.size());
                for (const Offset& other : shape) {
                    const Offset apart{std::abs(cell.row - other.row),
                                       std::abs(cell.column - other.column)};
                    const auto [number, is_new] = numbers.try_emplace(apart, candidates_.size());
                    if (is_new)
                        candidates_.push_back({static_cast<unsigned>(apart.column),
                                               static_cast<unsigned>(apart.row), 0});
                    growth.steps.push_back(static_cast<std::uint32_t>(number->second));
                    // A start that favours what small events show, where little is hidden.
                    if (cell < other)
                        candidates_[number->second].weight +=
                            growth.events / std::pow(shape.size() - 1, 3);
                }
            }
        }
    }

    std::vector<Step> steps() {
        // Large events hide their order well, and then steps that were never taken fade slowly.
        double work = 1;
        for (const Growth& growth : growths_) work += static_cast<double>(growth.steps.size());
        const auto settling_rounds = static_cast<unsigned>(std::clamp(1e8 / work, 150.0, 1000.0));
        const unsigned averaged_rounds = settling_rounds / 4;
        std::vector<Step> fitted = candidates_;
        for (Step& step : fitted) step.weight = 0;
        for (unsigned round = 0; round < settling_rounds + averaged_rounds; ++round) {
            improve();
            for (std::size_t step = 0; step < fitted.size() && round >= settling_rounds; ++step) {
                fitted[step].weight += candidates_[step].weight / averaged_rounds;
            }
        }
        // A step that no event needs fades, but never quite to nothing.
        constexpr double least_weight = 0.05;
        fitted.erase(std::remove_if(fitted.begin(), fitted.end(),
                                    [](const Step& step) { return step.weight < least_weight; }),
                     fitted.end());
        std::stable_sort(fitted.begin(), fitted.end(), [](const Step& one, const Step& other) {
            return one.weight > other.weight;
        });
        return fitted;
    }

private:
    static double signs_of(const Step& step) {
        return (step.columns > 0 ? 2 : 1) * (step.rows > 0 ? 2 : 1);
    }

    void improve() {
        const double total =
            std::accumulate(candidates_.begin(), candidates_.end(), 0.0,
                            [](double sum, const Step& step) { return sum + step.weight; });
        chances_.clear();
        for (const Step& step : candidates_)
            chances_.push_back(step.weight / total / signs_of(step));
        taken_.assign(candidates_.size(), 0);
        blocked_.assign(candidates_.size(), 0);
        draws_ = 0;
        for (Growth& growth : growths_) {
            reorder(growth);
            count(growth);
        }
        double sum = 0;
        for (std::size_t step = 0; step < candidates_.size(); ++step) {
            sum += candidates_[step].weight =
                taken_[step] / (draws_ - blocked_[step] / signs_of(candidates_[step]));
        }
        const double steps_taken = std::accumulate(taken_.begin(), taken_.end(), 0.0);
        for (Step& step : candidates_) {
            // The floor keeps every order possible, and the arithmetic off subnormal numbers.
            if (step.columns + step.rows > 0)
                step.weight = std::max(1e-30, step.weight * steps_taken / sum);
        }
    }

    /// Gibbs sampling: each cell in turn leaves the order, and draws its place among the others.
    void reorder(Growth& growth) {
        std::vector<std::size_t>& order = growth.order;
        const std::size_t cells = growth.cells;
        const auto chance = [&](std::size_t cell, std::size_t other) {
            return chances_[growth.step(cell, other)];
        };
        pulls_.assign(cells, 0);
        for (std::size_t place = 0; place < cells; ++place) {
            for (std::size_t from = 0; from < place; ++from)
                pulls_[order[place]] += chance(order[place], order[from]);
        }
        for (std::size_t moved = 0; moved < cells; ++moved) {
            for (auto later = order.erase(std::find(order.begin(), order.end(), moved));
                 later != order.end(); ++later) {
                pulls_[*later] = std::max(0.0, pulls_[*later] - chance(moved, *later));
            }
            const std::size_t place = draw_place(growth, moved);
            pulls_[moved] = 0;
            for (std::size_t other = 0; other < order.size(); ++other) {
                pulls_[other < place ? moved : order[other]] += chance(moved, order[other]);
            }
            order.insert(order.begin() + static_cast<std::ptrdiff_t>(place), moved);
        }
    }

    /// By the likelihood of each, over that of the first. A cell comes with the pull of those
    /// before it, over the chance that a step from any of them is free.
    std::size_t draw_place(const Growth& growth, std::size_t moved) {
        running_odds_.assign(1, 1);
        double odds = 1;
        double free = 0;
        double pull = 0;
        for (const std::size_t other : growth.order) {
            const double between = chances_[growth.step(moved, other)];
            const double before_moved = free == 0 ? 1 : pulls_[other] / free;
            odds *= before_moved * (free + 1 - 2 * pull) / (pulls_[other] + between);
            free += 1 - 2 * pulls_[other];
            pull += between;
            running_odds_.push_back(running_odds_.back() + odds * pull / free);
        }
        return lifetime::draw_index(running_odds_, random_);
    }

    /// Adds the steps that the growth took, and the draws that it can be expected to have made.
    void count(const Growth& growth) {
        const std::vector<std::size_t>& order = growth.order;
        const std::size_t cells = growth.cells;
        tries_.assign(cells + 1, 0);
        double free = 1;
        for (std::size_t grown = 1; grown < cells; ++grown) {
            tries_[grown] = growth.events / free;
            draws_ += tries_[grown] * static_cast<double>(grown);
            double pull = 0;
            for (std::size_t from = 0; from < grown; ++from)
                pull += chances_[growth.step(order[grown], order[from])];
            for (std::size_t from = 0; from < grown; ++from) {
                const std::size_t step = growth.step(order[grown], order[from]);
                taken_[step] += growth.events * chances_[step] / pull;
            }
            free += 1 - 2 * pull;
        }
        // Once two cells are there, the step between them is drawn in vain, from either.
        double later = 0;
        for (std::size_t grown = cells - 1; grown > 0; --grown) {
            later += tries_[grown + 1];
            for (std::size_t from = 0; from < grown; ++from)
                blocked_[growth.step(order[grown], order[from])] += 2 * later;
        }
    }

    std::vector<Step> candidates_;  ///< every distance within an event
    std::vector<Growth> growths_;
    Random random_{0, Stream::lifetime};

    std::vector<double> chances_;  ///< of each candidate, with one choice of signs
    std::vector<double> taken_;
    std::vector<double> blocked_;
    double draws_ = 0;
    std::vector<double> running_odds_;
    std::vector<double> pulls_;  ///< on each cell, from those before it
    std::vector<double> tries_;
};

}  // namespace
}  // namespace beam_test

std::vector<Step> fit_steps(const std::map<Shape, std::uint64_t>& shapes) {
    return beam_test::StepFit(shapes).steps();
}

}  // namespace mbusim
