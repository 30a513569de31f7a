#include <mbusim/analysis/beam_test.hpp>

#include <boost/pending/disjoint_sets.hpp>
#include <cmath>
#include <iomanip>
#include <set>
#include <utility>

#include <mbusim/base/input_error.hpp>

#include "neighbours.hpp"

namespace mbusim {
namespace beam_test {
namespace {

constexpr const char* thin_out =
    "test with fewer flips in each read round, or give the rounds if the log lacks them";

double pairs_among(std::size_t count) {
    return static_cast<double>(count) * (static_cast<double>(count) - 1) / 2;
}

class Grouping {
public:
    Grouping(BeamFlips log, const GroupingOptions& options)
        : kind_(log.kind), flips_(std::move(log.flips)), options_(options), groups_(flips_.size()) {
        const std::size_t listed = flips_.size();
        // Batch by batch where they come in order, so that the time grows as the log does.
        const auto by_batch = [](const auto& one, const auto& other) {
            return one.batch < other.batch;
        };
        if (!std::is_sorted(flips_.begin(), flips_.end(), by_batch))
            std::sort(flips_.begin(), flips_.end(), by_batch);
        for_each_batch(flips_, [&](auto first, auto end) {
            std::sort(flips_.begin() + index_of(first), flips_.begin() + index_of(end));
        });
        flips_.erase(std::unique(flips_.begin(), flips_.end()), flips_.end());
        if (flips_.size() < listed) {
            found_.warnings.push_back(
                concat(listed - flips_.size(), " of the cells are listed again in one ",
                       kind_ == BeamFlips::Kind::events ? "event" : "round", ", and count once"));
        }
    }

    BeamEvents events() {
        switch (kind_) {
            case BeamFlips::Kind::events:
                for_each_batch(flips_, [&](auto first, auto end) {
                    for (auto flip = first; flip != end; ++flip) join(first, flip);
                });
                break;
            case BeamFlips::Kind::coordinates:
                for_each_batch(flips_,
                               [&](auto first, auto end) { join_within_reach(first, end); });
                break;
            case BeamFlips::Kind::logical: join_neighbours(); break;
        }
        for_each_batch(flips_, [&](auto first, auto end) { count_events(first, end); });
        if (kind_ == BeamFlips::Kind::coordinates) {
            found_.false_pairs =
                pairs_of_events_ * (std::pow(2.0 * options_.reach + 1, 2) - 1) / area();
        }
        if (kind_ != BeamFlips::Kind::events) warn_of_recurring_cells();
        check_density();
        return std::move(found_);
    }

private:
    using Place = Flips::const_iterator;

    std::ptrdiff_t index_of(Place flip) const { return flip - flips_.begin(); }
    std::size_t group_of(Place flip) { return groups_.find_set(index_of(flip)); }
    void join(Place one, Place other) { groups_.union_set(index_of(one), index_of(other)); }

    void join_within_reach(Place first, Place end) {
        const std::int64_t reach = options_.reach;
        // A sweep for each distance in rows, whose window only moves on.
        for (std::int64_t down = 0; down <= reach; ++down) {
            auto window = first;
            for (auto flip = first; flip != end; ++flip) {
                const BeamFlips::Flip nearest{flip->batch, flip->row + down, flip->column - reach};
                while (window != end && *window < nearest) ++window;
                for (auto near = window; near != end && near->row == nearest.row &&
                                         near->column <= flip->column + reach;
                     ++near) {
                    join(flip, near);
                }
            }
        }
    }

    /// The part's cells, and at least those of the box around the flips.
    double area() const {
        const auto extent = [&](std::int64_t BeamFlips::Flip::*axis) {
            const auto [least, most] = std::minmax_element(
                flips_.begin(), flips_.end(),
                [&](const auto& one, const auto& other) { return one.*axis < other.*axis; });
            return static_cast<double>((*most).*axis - (*least).*axis + 1);
        };
        const double box = kind_ == BeamFlips::Kind::logical
                               ? 0
                               : extent(&BeamFlips::Flip::row) * extent(&BeamFlips::Flip::column);
        return std::max(box, static_cast<double>(options_.bits.value_or(0)));
    }

    std::vector<std::pair<Place, Place>> pairs_with(std::uint64_t value) const {
        std::vector<std::pair<Place, Place>> pairs;
        for_each_batch(flips_, [&](auto first, auto end) {
            for (auto flip = first; flip != end; ++flip) {
                const BeamFlips::Flip wanted{flip->batch, 0,
                                             flip->column ^ static_cast<std::int64_t>(value)};
                const auto other = std::lower_bound(flip + 1, end, wanted);
                if (other != end && *other == wanted) pairs.emplace_back(flip, other);
            }
        });
        return pairs;
    }

    /// Two events of one shape repeat the values between them, once for each of their cells.
    bool join_just_two_events(const std::vector<std::pair<Place, Place>>& pairs) {
        std::set<std::pair<std::size_t, std::size_t>> joined;
        for (const auto& [one, other] : pairs)
            joined.insert(std::minmax(group_of(one), group_of(other)));
        return joined.size() == 1 && joined.begin()->first != joined.begin()->second;
    }

    std::vector<std::uint64_t> repeated_values(double pairs) {
        constexpr double most_pairs = 4e9;
        constexpr std::size_t most_values = 1000;
        if (pairs > most_pairs) {
            throw InputError("",
                             concat("the log is too dense to find neighbours in: its rounds have ",
                                    std::setprecision(2), pairs, " pairs of cells"),
                             concat("give --neighbours, or ", thin_out));
        }
        const std::uint64_t bits = options_.bits.value();
        const std::uint32_t repeats = least_repeats(pairs, static_cast<double>(bits));
        std::vector<std::uint64_t> values;
        for (const auto& repeated : repeated_xors(flips_, bits, repeats))
            values.push_back(repeated.value);
        if (values.size() > most_values) {
            throw InputError("",
                             concat("the log is too dense to group: ", values.size(),
                                    " values would mark neighbours"),
                             "check that --size is what was read, and that no flip is logged again "
                             "in later rounds; or give --neighbours");
        }
        if (values.empty()) {
            found_.warnings.push_back(concat(
                "no value repeats the ", repeats,
                " times that would mark neighbours, so every event looks single; the log is too ",
                pairs > 0.1 * static_cast<double>(bits) ? "dense" : "short",
                " to show more, and --neighbours takes known values"));
        }
        return values;
    }

    void join_neighbours() {
        double pairs = 0;
        for_each_batch(flips_, [&](auto first, auto end) { pairs += pairs_among(end - first); });
        const bool known = !options_.neighbours.empty();
        for (const std::uint64_t value : known ? options_.neighbours : repeated_values(pairs)) {
            const auto neighbours = pairs_with(value);
            if (!known && join_just_two_events(neighbours)) continue;
            for (const auto& [one, other] : neighbours) join(one, other);
            found_.neighbours.push_back({value, neighbours.size()});
        }
        std::stable_sort(
            found_.neighbours.begin(), found_.neighbours.end(),
            [](const auto& one, const auto& other) { return one.pairs > other.pairs; });
        found_.false_pairs = pairs * static_cast<double>(found_.neighbours.size()) / area();
    }

    /// Such cells are stuck, or were not written again between the rounds.
    void warn_of_recurring_cells() {
        std::vector<std::pair<std::int64_t, std::int64_t>> cells;
        cells.reserve(flips_.size());
        for (const BeamFlips::Flip& flip : flips_) cells.emplace_back(flip.row, flip.column);
        std::sort(cells.begin(), cells.end());
        const auto again = cells.end() - std::unique(cells.begin(), cells.end());
        if (static_cast<double>(again) <= 3 + 3 * pairs_among(cells.size()) / area()) return;
        found_.warnings.push_back(
            concat(again,
                   " flips are of cells that another round has too, far more than by chance; "
                   "if they are stuck or were not rewritten, keep only their first round"));
    }

    void count_events(Place first, Place end) {
        members_.clear();
        for (auto flip = first; flip != end; ++flip) members_.emplace_back(group_of(flip), flip);
        std::sort(members_.begin(), members_.end());
        std::size_t events = 0;
        std::vector<Place> cells;
        for (auto member = members_.begin(); member != members_.end(); ++events) {
            cells.clear();
            for (const std::size_t group = member->first;
                 member != members_.end() && member->first == group; ++member) {
                cells.push_back(member->second);
            }
            count_event(cells);
        }
        pairs_of_events_ += pairs_among(events);
    }

    void count_event(const std::vector<Place>& cells) {
        const auto [left, right] =
            std::minmax_element(cells.begin(), cells.end(),
                                [](Place one, Place other) { return one->column < other->column; });
        const bool placed = kind_ != BeamFlips::Kind::logical;
        const std::int64_t span = placed ? std::max((*right)->column - (*left)->column,
                                                    cells.back()->row - cells.front()->row) +
                                               1
                                         : 0;
        if (cells.size() > largest_shape || span > largest_shape) refuse_event(cells, span);
        constexpr std::int64_t widest_gap = 30;
        if (kind_ == BeamFlips::Kind::events &&
            span > widest_gap * static_cast<std::int64_t>(cells.size()) &&
            !std::exchange(met_scattered_, true)) {
            found_.warnings.push_back(
                concat("the event at x = ", cells.front()->column, ", y = ", cells.front()->row,
                       " has ", cells.size(), " cells that span ", span,
                       "; if events are numbered anew in each run, add a column \"run\""));
        }
        ++found_.events;
        found_.cells += cells.size();
        found_.sizes.resize(std::max(found_.sizes.size(), cells.size()));
        ++found_.sizes[cells.size() - 1];
        if (!placed) return;
        Shape shape;
        for (const Place cell : cells) {
            shape.push_back({static_cast<int>(cell->row - cells.front()->row),
                             static_cast<int>(cell->column - (*left)->column)});
        }
        ++found_.shapes[shape];
    }

    [[noreturn]] void refuse_event(const std::vector<Place>& cells, std::int64_t span) const {
        const std::string event = concat(
            kind_ == BeamFlips::Kind::logical
                ? "one event"
                : concat("the event at x = ", cells.front()->column, ", y = ", cells.front()->row),
            cells.size() > largest_shape ? concat(" has ", cells.size(), " cells")
                                         : concat(" spans ", span, " cells"),
            ", and a shape can have ", largest_shape);
        if (kind_ != BeamFlips::Kind::events)
            throw InputError("", "the log is too dense to group: " + event, thin_out);
        throw InputError("", event,
                         "if events are numbered anew in each run, add a column \"run\"; leave out "
                         "functional interrupts");
    }

    void check_density() {
        const double false_pairs = found_.false_pairs.value_or(0);
        const auto events = static_cast<double>(found_.events);
        const auto several = events - static_cast<double>(found_.sizes.front());
        // Events that have run together are few, so the cells tell how crowded the array was.
        const bool is_crowded =
            found_.cells >= 1000 &&
            false_pairs / events * static_cast<double>(found_.cells) / events > 0.5;
        // The box around a few flips says nothing of the part's size.
        const bool knows_area = options_.bits || found_.cells >= 50;
        if (!knows_area) found_.false_pairs.reset();
        if (!knows_area || several == 0 ||
            (false_pairs < std::max(1.0, several / 10) && !is_crowded))
            return;
        const std::string cause =
            concat("the log is too dense to group well: chance alone would give ",
                   std::setprecision(3), false_pairs, " events of several cells, and it has ",
                   found_.events - found_.sizes.front());
        if (is_crowded) throw InputError("", cause, thin_out);
        found_.warnings.push_back(cause + "; " + thin_out);
    }

    BeamFlips::Kind kind_;
    Flips flips_;
    const GroupingOptions& options_;
    boost::disjoint_sets_with_storage<> groups_;
    std::vector<std::pair<std::size_t, Place>> members_;
    double pairs_of_events_ = 0;  ///< within a round
    bool met_scattered_ = false;
    BeamEvents found_;
};

}  // namespace
}  // namespace beam_test

BeamEvents group_into_events(BeamFlips log, const GroupingOptions& options) {
    if (log.flips.empty())
        throw InputError("", "there is no flipped cell", "give a log that has upsets");
    return beam_test::Grouping(std::move(log), options).events();
}

}  // namespace mbusim
