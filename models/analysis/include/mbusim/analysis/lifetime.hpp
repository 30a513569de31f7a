#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <mbusim/codes/word_format.hpp>
#include <mbusim/faults/fault_config.hpp>
#include <mbusim/faults/geometry.hpp>

namespace mbusim {

/// FIT counts failures in this many hours.
constexpr double fit_hours = 1e9;

/// Crowded arrays need no allowance; this stays for programs that name it.
constexpr double crowding_allowance = 0;

class AccessHistory;

/// A figure with its 95% interval. A `value` of zero means that no failure was seen; only a `high`
/// of zero means that there can be none.
struct Estimate {
    double value = 0;
    double low = 0;
    double high = 0;
};

/// A memory full of random data, on a mission. docs/lifetime.md gives the method.
struct LifetimeProblem {
    WordFormat format;
    Geometry geometry;
    FaultConfig faults;  ///< for the time that the mission's phases leave over
    Mission mission;
    std::optional<double> scrub_period_seconds;
    std::uint64_t seed = 1;
    Banks banks;  ///< each with this geometry, and a scrubber of its own
    /// Without one the memory is idle. The testbench records it, if the mission's load asks.
    std::shared_ptr<const AccessHistory> workload;
};

/// How much work an estimate may take. A sample is one strike or one pattern of flips.
struct LifetimeEffort {
    /// The half-width of total FIT's interval, as a share of it, at which sampling stops.
    double precision = 0.05;
    /// The parts of FIT share this many, unless they reach a tenth of that half-width sooner.
    std::uint64_t least_samples = 45'000;
    /// No round of sampling starts beyond this count.
    std::uint64_t most_samples = 4'000'000;
    /// A set of shapes or patterns is counted exactly from the start if it has at most this many
    /// distinct placements. A larger one is counted once sampling it has cost as much.
    std::uint64_t most_placements = 60'000;

    unsigned jobs = 1;  ///< results do not depend on it, and 1 starts no thread
    std::function<void(std::uint64_t samples)> on_progress;  ///< called after each round
    bool silent_too = false;  ///< the precision holds for silent FIT as well
};

/// Failures in a billion hours: -ln(1 - P) over the mission's length.
struct FailureRates {
    Estimate total;
    Estimate uncorrectable;
    Estimate silent;
    Estimate single_strikes;  ///< one strike was enough: interleaving is the cure
    Estimate pile_up;         ///< it took several between two cleanings: scrubbing is the cure
};

/// Whether any configured shape breaks a codeword on its own.
enum class SingleStrikes { defeat, none_seen, harmless };
using LoneStrikes = SingleStrikes;

/// What one source of strikes adds to a mission.
struct SourceFailures {
    std::string name;
    std::optional<std::uint64_t> observed;
    double strike_fit = 0;
    double fit = 0;  ///< strikes that pile up have equal parts in their failure
    double single_strike_fit = 0;
    double silent_single_strike_fit = 0;
    bool modelled_shapes = false;  ///< its events of several cells are known only by size
};

/// What the test events behind the shapes prove, as one-sided 95% limits.
struct Evidence {
    double fit = 0;  ///< total FIT is below this
    double least_fit = 0;
    double single_strike_fit = 0;
    double silent_fit = 0;
    double share_of_strikes = 0;  ///< that have events behind them; the others count as configured
    std::optional<bool> proves_budget;
    /// The fewest events of each source that would, if failures were as common among them. Nothing
    /// without a budget, or if no number would.
    std::optional<double> events_needed;
    bool by_model = false;  ///< a model, and no count, says how many events defeat the design
};

struct LifetimeEstimate {
    struct Point {
        double seconds = 0;
        Estimate failure_probability;
    };

    /// Words in which failures show.
    struct AddressRange {
        std::uint64_t first = 0;
        std::uint64_t last = 0;
        double share = 0;  ///< of total FIT
    };

    Estimate failure_probability;
    FailureRates fit;
    /// For missions that end earlier, in even steps up to the whole one.
    std::vector<Point> curve;
    SingleStrikes lone_strikes = SingleStrikes::harmless;
    std::uint64_t samples = 0;
    bool converged = true;   ///< total FIT is as precise as was asked, and each budget is decided
    bool saturated = false;  ///< at times a codeword more likely fails than not between two scrubs
    bool crowded = false;    ///< never set; see crowding_allowance
    double strike_fit = 0;   ///< all strikes on the array
    std::optional<bool> meets_budget;      ///< each of the mission's, by the interval's upper end
    std::vector<AddressRange> vulnerable;  ///< under a workload; the largest share first
    std::vector<SourceFailures> sources;
    std::optional<Evidence> evidence;  ///< if any source has `observed`
};

/// Throws InputError.
LifetimeEstimate estimate_lifetime(const LifetimeProblem& problem,
                                   const LifetimeEffort& effort = {});

/// What scrubbing can do for a failure budget, judged by the upper end of the interval.
struct ScrubAdvice {
    enum class Verdict {
        no_scrubbing_needed,
        met,
        undecided,    ///< at the shortest period, the interval lies on both sides of the target
        unreachable,  ///< even the shortest period misses it
    };
    double target = 0;
    Verdict verdict = Verdict::unreachable;
    /// The longest that meets the target; if none does, the shortest that there is.
    std::optional<double> period_seconds;
    Estimate failure_probability;  ///< with that period
    FailureRates fit;              ///< likewise
    std::optional<Evidence> evidence;
};

/// The problem's own period is ignored. Throws InputError.
ScrubAdvice longest_scrub_period(const LifetimeProblem& problem, double target_probability,
                                 double shortest_period_seconds, const LifetimeEffort& effort = {});

/// The same for the mission's budgets, of which it must have one. The shortest period is infinite
/// where the scrubber can do nothing. Throws InputError.
ScrubAdvice scrub_period_for_budgets(const LifetimeProblem& problem, double shortest_period_seconds,
                                     const LifetimeEffort& effort = {});

/// A budget as a rate, in a mission of this length.
double fit_of(const Budget& budget, double mission_seconds);

struct DefeatingShape {
    Shape shape;
    bool proven_smallest = false;  ///< every shape of fewer cells is known to be harmless
};

/// The shape of fewest cells that breaks a codeword on its own, with gaps or without, and of those
/// the most compact. Gives nothing if none was found.
std::optional<DefeatingShape> smallest_defeating_shape(const WordFormat& format,
                                                       const Geometry& geometry);

}  // namespace mbusim
