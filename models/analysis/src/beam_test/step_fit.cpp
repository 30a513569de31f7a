// Maximum likelihood by stochastic EM. What is hidden is the order in which each event grew.

#include <mbusim/analysis/beam_test.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace mbusim {
namespace beam_test {
namespace {

/// The events of one shape, and an order in which they may have grown.
struct Growth {
    std::size_t step(std::size_t cell, std::size_t other) const {
        return steps[cell * order.size() + other];
    }

    double events = 0;
    std::vector<std::uint32_t> steps;  ///< the candidate that leads from each cell to each other
    std::vector<std::size_t> order;
};

class StepFit {
public:
    explicit StepFit(const std::map<Shape, std::uint64_t>& shapes) {
        std::map<Offset, std::size_t> numbers;
        for (const auto& [shape, events] : shapes) {
            if (shape.size() == 1) continue;
            Growth& growth = growths_.emplace_back(Growth{static_cast<double>(events)});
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
        constexpr unsigned settling_rounds = 150;
        constexpr unsigned averaged_rounds = 100;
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
            // Metropolis and Hastings' rule makes up for how the orders are proposed.
            const double odds = follow(growth, growth.order, false);
            proposed_ = growth.order;
            if (std::log(random_.fraction()) < follow(growth, proposed_, true) - odds)
                growth.order = proposed_;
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

    /// The logarithm of an order's likelihood over its chance to be proposed. With `redraw`, it
    /// first becomes a proposal: the growth, confined to the event's own cells.
    double follow(const Growth& growth, std::vector<std::size_t>& order, bool redraw) {
        const std::size_t cells = order.size();
        if (redraw) std::swap(order[0], order[random_.below(cells)]);
        pulls_.assign(cells, 0);
        double free = 0;
        double odds = 0;
        for (std::size_t grown = 1; grown < cells; ++grown) {
            free += 1 - 2 * pulls_[order[grown - 1]];
            double within = 0;
            for (std::size_t next = grown; next < cells; ++next) {
                within += pulls_[order[next]] +=
                    chances_[growth.step(order[grown - 1], order[next])];
            }
            odds += std::log(within / free);
            if (!redraw) continue;
            std::size_t next = grown;
            for (double rest = within * random_.fraction();
                 (rest -= pulls_[order[next]]) >= 0 && next + 1 < cells;)
                ++next;
            std::swap(order[grown], order[next]);
        }
        return odds;
    }

    /// Adds the steps that the growth took, and the draws that it can be expected to have made.
    void count(const Growth& growth) {
        const std::vector<std::size_t>& order = growth.order;
        const std::size_t cells = order.size();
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
    std::vector<std::size_t> proposed_;
    std::vector<double> pulls_;  ///< on each cell, from those already grown
    std::vector<double> tries_;
};

}  // namespace
}  // namespace beam_test

std::vector<Step> fit_steps(const std::map<Shape, std::uint64_t>& shapes) {
    return beam_test::StepFit(shapes).steps();
}

}  // namespace mbusim
