#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include <mbusim/analysis/access_history.hpp>
#include <mbusim/config/experiment.hpp>
#include <mbusim/workloads/randomness.hpp>

namespace mbusim::testbench {

/// Repeats beyond this would take minutes, and gigabytes of disk.
constexpr double most_repeated_requests = 4e7;

/// How long a sample the random workloads need.
class SamplePlan {
public:
    SamplePlan(const Experiment& experiment, const AccessHistory::Setup& rules, double precision)
        : least_requests(experiment.masters.size()), in_addresses(experiment.masters.size()) {
        // Their error is then half the precision, at most.
        const double wanted = 100 / (precision * precision);
        constexpr double most_for_precision = 4e6;
        const double fewest_telling = std::min(wanted, 300.0);
        const WorkloadContext context{experiment.memory.size_bytes, rules.format.word_bytes()};
        std::vector<double> to_reach_all(least_requests.size());
        for (std::size_t master = 0; master < least_requests.size(); ++master) {
            const WorkloadConfig& workload = experiment.masters[master].workload;
            const std::optional<Randomness> randomness = randomness_of(workload, context);
            if (!randomness) continue;
            in_addresses[master] = randomness->in_addresses;
            const std::uint64_t bytes = access_bytes_of(workload, context);
            slot_bytes_ = std::min(std::lcm(std::lcm(slot_bytes_, bytes), context.word_bytes),
                                   context.memory_bytes);
            const double reads = workload.read_fraction;
            const double cleans = rules.reads_clean || reads == 1 ? 1 : 1 - reads;
            // The sample's error comes from the rarer of the two.
            const double telling = reads == 0 ? cleans : std::min(cleans, reads);
            std::uint64_t end = 0;
            for (const auto& [slots, share] : randomness->regions) {
                borders_.insert(end += slots * bytes);
                if (share == 0) continue;
                const double requests = std::min(wanted / telling / share, most_for_precision);
                least_requests[master] = std::max(least_requests[master], requests);
                sample_size = std::min(sample_size.value_or(wanted), requests * telling * share);
                if (sample_size < fewest_telling) refuse_rarity(master, share < telling);
                // A slot that the sample never cleans would seem to pile up strikes for ever.
                const double odds_against = std::log(slots) + 5;
                const double visits = randomness->in_addresses
                                          ? odds_against / cleans
                                          : std::max(1.0, odds_against / -std::log1p(-cleans));
                to_reach_all[master] =
                    std::max(to_reach_all[master], visits * static_cast<double>(slots) / share);
            }
        }
        constexpr std::uint64_t fewest_slots = 1024;  // the zones leave out a part of one
        if (std::count(in_addresses.begin(), in_addresses.end(), false) == 0) {
            if (context.memory_bytes / slot_bytes_ >= fewest_slots) {
                lay_out_zones(context.word_bytes);
                return;
            }
            zones.push_back({0, context.memory_bytes / context.word_bytes, 1});
        }
        for (std::size_t master = 0; master < least_requests.size(); ++master) {
            least_requests[master] = std::max(least_requests[master], to_reach_all[master]);
            if (least_requests[master] <= most_repeated_requests) continue;
            throw InputError(
                concat("workload.", master, ".kind"),
                fmt::format(
                    "under mission.load = \"workload\", it would take {:.1e} of its accesses to "
                    "show what it does to every word",
                    least_requests[master]),
                "estimate a smaller memory.size and scale its FIT, or make all masters random");
        }
    }

    std::vector<double> least_requests;  ///< by master
    std::vector<bool> in_addresses;      ///< likewise
    std::vector<AccessHistory::Zone> zones;
    std::optional<double> sample_size;

private:
    [[noreturn]] static void refuse_rarity(std::size_t master, bool of_region) {
        throw InputError(
            concat("workload.", master, of_region ? ".hotspot_share" : ".read_fraction"),
            "under mission.load = \"workload\", some of its accesses are too rare to sample",
            "move it further from 0 and from 1, or make it exactly one of them");
    }

    void lay_out_zones(std::uint64_t word_bytes) {
        const std::uint64_t all_slots = *borders_.rbegin() / slot_bytes_;
        std::uint64_t first = 0;
        for (const std::uint64_t border : borders_) {
            const std::uint64_t end = std::min(divide_rounding_up(border, slot_bytes_), all_slots);
            if (end == first) continue;
            zones.push_back(
                {first * slot_bytes_ / word_bytes, slot_bytes_ / word_bytes, end - first});
            first = end;
        }
    }

    std::uint64_t slot_bytes_ = 1;
    std::set<std::uint64_t> borders_;
};

}  // namespace mbusim::testbench
