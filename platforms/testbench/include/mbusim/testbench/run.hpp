#pragma once

#include <cstdint>
#include <functional>
#include <iosfwd>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <vector>

#include <mbusim/config/experiment.hpp>
#include <mbusim/memory/counters.hpp>
#include <mbusim/traffic/tally.hpp>

namespace mbusim {

/// What the protection costs. docs/results.md defines each figure.
struct RunCost {
    /// Where the figures of both circuits come from.
    std::string source() const;

    std::uint64_t cells = 0;  ///< check cells included
    double codec_area_um2 =
        0;  ///< an encoder and a decoder for each codeword of a word, in each bank
    double codec_energy_pj = 0;  ///< always an estimate: power times delay for each use
    CodecCost circuits;          ///< one encoder and one decoder, with their sources

    /// Means over the run. Each needs its figure of the array.
    struct Power {
        std::optional<double> total() const;

        std::optional<double> reads;
        std::optional<double> writes;
        std::optional<double> scrubbing;
        std::optional<double> leakage;
        double codec = 0;
    };
    std::optional<double> area_mm2;  ///< array and codecs; nothing without the array's
    Power power_mw;
};

struct RunResult {
    double seconds(std::uint64_t cycles) const;
    double bytes_per_second(const Tally& tally) const;

    std::uint64_t clock_period_ps = 0;
    Tally total;  ///< as the scoreboard judged it
    std::vector<Tally> masters;
    MemoryCounters memory;
    double utilisation = 0;    ///< the share of cycles in which the array was busy
    bool upper_bound = false;  ///< the decoder is a bound on what the cells allow, with no circuit
    RunCost cost;
    std::vector<std::string> warnings;
    std::optional<double> achieved_scrub_period_seconds;
    bool scrubber_starved = false;  ///< an idle one that does not keep its period
};

struct RunOptions {
    /// Gets each strike and each non-clean access, as CSV.
    std::ostream* events = nullptr;
    /// Called now and then with the requests so far and, where known, their share of the whole.
    std::function<void(std::uint64_t requests, std::optional<double> share)> on_progress;
};

/// Refuses, without simulating, a run whose strikes would take hours. Throws InputError.
void check_run(const Experiment& experiment);

/// Simulates an experiment to its end, and prints nothing. SystemC elaborates only once, so this
/// needs a process in which nothing else uses SystemC. Throws InputError.
RunResult run_experiment(const Experiment& experiment, const RunOptions& options = {});

/// The counts that only the memory has, and no scoreboard.
nlohmann::ordered_json json_of_activity(const MemoryCounters& memory);

/// The fields of `mbusim run --json` that follow "config".
nlohmann::ordered_json json_of(const RunResult& result);

}  // namespace mbusim
