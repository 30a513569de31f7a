#include "recording.hpp"

#include <fmt/format.h>

#include <cmath>
#include <limits>
#include <numeric>
#include <set>

#include <mbusim/process/fork_each.hpp>
#include <mbusim/testbench/results.hpp>
#include <mbusim/text/line_reader.hpp>
#include <mbusim/workloads/randomness.hpp>

#include "bench.hpp"
#include "run_warnings.hpp"

namespace mbusim::testbench {
namespace {

using Access = AccessHistory::Access;

/// Repeats beyond this would take minutes, and gigabytes of disk.
constexpr double most_repeated_requests = 4e7;

/// How long a sample the random workloads need.
class SamplePlan {
public:
    SamplePlan(const Experiment& experiment, const AccessHistory::Setup& rules, double precision)
        : least_requests(experiment.masters.size()), in_addresses(experiment.masters.size()) {
        // Their error is then half the precision, at most.
        const double cleanings = 100 / (precision * precision);
        constexpr double most_for_precision = 4e6;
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
            const double writes = 1 - workload.read_fraction;
            const double cleans = rules.reads_clean || writes == 0 ? 1 : writes;
            std::uint64_t end = 0;
            for (const auto& [slots, share] : randomness->regions) {
                borders_.insert(end += slots * bytes);
                if (share == 0) continue;
                const double requests = std::min(cleanings / cleans / share, most_for_precision);
                least_requests[master] = std::max(least_requests[master], requests);
                sample_size = std::min(sample_size.value_or(cleanings), requests * cleans * share);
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

/// Finds a stretch of the masters' requests that can stand for the whole mission, when it is
/// repeated: one in which each has run a whole number of passes, as nearly as can be afforded.
class Stretch {
public:
    explicit Stretch(const std::vector<double>& least_requests) {
        for (const double least : least_requests) masters_.push_back({least});
    }

    /// Takes in the requests in order. False for the first that lies beyond. Throws InputError.
    bool add(unsigned number, const Request& request, std::uint64_t cycle) {
        if (requests == 0) first_cycle = cycle;
        Master& master = masters_[number];
        if (std::exchange(master.pass, request.pass) != request.pass) {
            if (request.pass == 1) master.pass_requests = master.requests;
            if (ends_with_pass_of(master, cycle)) return false;
        }
        ++master.requests;
        ++requests;
        repeated_ += request.pass != 0 ? 1 : 0;
        if (repeated_ > 2 * most_repeated_requests &&
            repeated_ > 0.99 * static_cast<double>(requests)) {
            throw InputError("mission.load",
                             "one master would make billions of accesses while another runs once",
                             "give their workloads lengths and gaps that are more alike");
        }
        return true;
    }

    /// The largest share of a master's requests that makes no whole pass.
    double seam() const {
        double largest = 0;
        for (const Master& master : masters_) {
            const double passes = master.passes();
            if (passes > 0)
                largest = std::max(largest, std::abs(passes - std::round(passes)) / passes);
        }
        return largest;
    }

    std::uint64_t requests = 0;  ///< so far
    std::uint64_t first_request = 0;
    std::uint64_t first_cycle = 0;

private:
    struct Master {
        double least_requests = 0;
        double requests = 0;  ///< within the stretch
        double pass_requests = 0;
        std::uint64_t pass = 0;

        double passes() const { return pass_requests == 0 ? 0 : requests / pass_requests; }
    };

    bool ends_with_pass_of(const Master& ended, std::uint64_t cycle) {
        constexpr std::uint64_t few_requests = 20'000;
        constexpr std::uint64_t many_requests = 500'000;
        for (const Master& master : masters_) {
            if (master.passes() < ended.passes() || master.requests < master.least_requests)
                return false;
        }
        if (requests < few_requests && first_request == 0) {
            // A short first pass finds the memory idle, and the others do not.
            first_request = requests;
            first_cycle = cycle;
            for (Master& master : masters_) master.requests = 0;
            return false;
        }
        if (requests < few_requests && ended.passes() < 16) return false;
        return seam() < 0.005 || requests >= many_requests;
    }

    std::vector<Master> masters_;
    double repeated_ = 0;
};

Experiment without_faults(Experiment experiment, const SamplePlan& sample) {
    MemoryConfig& memory = experiment.memory;
    memory.faults.rate_per_bit_second = 0;
    memory.upsets.clear();
    memory.initial = InitialContents::zero;
    memory.image.clear();
    memory.image_segments.clear();
    if (memory.scrub_policy == ScrubPolicy::idle) {
        // It delays nothing, so at full speed it shows what any period would get.
        memory.scrub_period_seconds.reset();
        const MemoryPlan plan(memory);
        memory.scrub_period_seconds =
            static_cast<double>(plan.shortest_scrub_period_cycles()) * plan.clock_period_seconds();
    }
    for (std::size_t master = 0; master < experiment.masters.size(); ++master) {
        WorkloadConfig& workload = experiment.masters[master].workload;
        workload.repeat = 1;
        if (sample.in_addresses[master]) workload.accesses = 1;  // any access ends a pass
        if (experiment.masters.size() > 1 && !workload.file.empty() && is_stream(workload.file)) {
            throw InputError(concat("workload.", master, ".file"),
                             "it must repeat beside the other masters, and can be read only once",
                             "save the trace to a file, and name that");
        }
    }
    return experiment;
}

/// Runs in the child. Says which of the accesses make the stretch, and what else the run found.
Json simulate(const Experiment& experiment, const SamplePlan& sample, Spool<Access>& accesses) {
    // The parent may have a simulation of its own, and SystemC elaborates only once.
    sc_core::sc_curr_simcontext = nullptr;
    const RunOptions options;
    Bench bench("bench", experiment, options, /*endless=*/true);
    Stretch stretch(sample.least_requests);
    std::uint64_t cycle = 0;
    std::optional<std::uint64_t> end_cycle;
    bench.scoreboard().on_request(
        [&](unsigned master, const Request& request, const auto& response) {
            if (end_cycle) return;
            cycle = std::max(cycle, response.issue_cycle);
            if (stretch.add(master, request, cycle)) {
                return accesses.push_back(
                    {cycle, request.address, request.size, request.operation == Operation::write});
            }
            end_cycle = cycle;
            bench.stop();
        });
    start_kernel();

    std::vector<std::string> warnings;
    for (std::size_t master = 0; master < experiment.masters.size(); ++master) {
        const std::uint64_t last_response = bench.tally(master).cycles;
        if (!end_cycle) cycle = last_response;
        add_once(warnings, bench.workload(master).warnings());
    }
    if (stretch.seam() > 0.02) {
        warnings.push_back(
            fmt::format("the masters' workloads differ in length, and {:.0f}% of one's accesses "
                        "had to be taken "
                        "from a part of a pass; the intervals do not allow for that",
                        100 * stretch.seam()));
    }
    accesses.share();
    const bool scrubbed = bench.memory().counters().scrub.words != 0;
    return {{"first_request", stretch.first_request},
            {"first_cycle", stretch.first_cycle},
            {"end_cycle", std::max(cycle, stretch.first_cycle + 1)},
            {"scrub_period",
             scrubbed ? or_null(bench.memory().achieved_scrub_period_seconds()) : Json()},
            {"trace_pages", experiment.masters.size() == 1 ? Json(bench.workload(0).trace_pages())
                                                           : Json::array()},
            {"warnings", warnings}};
}

/// What `work` returns in a child process, or the error that it throws there.
Json in_child(const std::function<Json()>& work) {
    const ScratchFile answer;
    const auto run = [&](std::size_t) {
        Json message;
        try {
            message["result"] = work();
        } catch (const InputError& error) {
            message["error"] = {error.place(), error.cause(), error.cure()};
        }
        const std::vector<std::uint8_t> bytes = Json::to_cbor(message);
        answer.write(0, bytes.data(), bytes.size());
    };
    fork_each(1, 1, run, [](const ChildEnd& end) {
        if (end.exception) throw std::runtime_error(*end.exception);
        if (end.crash)
            throw std::runtime_error("the workload could not be simulated: " + *end.crash);
    });
    std::vector<std::uint8_t> bytes(answer.size());
    answer.read(0, bytes.data(), bytes.size());
    const Json message = Json::from_cbor(bytes);
    if (const auto error = message.find("error"); error != message.end()) {
        throw InputError(error->at(0), error->at(1), error->at(2));
    }
    return message.at("result");
}

}  // namespace

Recording record_workloads(const Experiment& experiment, AccessHistory::Setup rules,
                           double precision) {
    const SamplePlan sample(experiment, rules, precision);
    const Experiment fault_free = without_faults(experiment, sample);
    Spool<Access> accesses;
    accesses.share();
    const Json found = in_child([&] { return simulate(fault_free, sample, accesses); });
    accesses.share();

    const std::uint64_t first_cycle = found.at("first_cycle");
    rules.pass_cycles = found.at("end_cycle").get<std::uint64_t>() - first_cycle;
    rules.zones = sample.zones;
    rules.sample_size = sample.sample_size;
    Spool<Access>::Reader reader(accesses);
    std::uint64_t next = found.at("first_request");
    Recording recording{std::make_shared<AccessHistory>(std::move(rules),
                                                        [&](Access& access) {
                                                            if (next == accesses.size())
                                                                return false;
                                                            access = reader[next++];
                                                            access.cycle -= first_cycle;
                                                            return true;
                                                        }),
                        std::nullopt, found.at("trace_pages"), found.at("warnings")};
    if (experiment.memory.scrub_policy == ScrubPolicy::idle) {
        const Json& period = found.at("scrub_period");
        recording.shortest_scrub_period_seconds =
            period.is_null() ? std::numeric_limits<double>::infinity() : period.get<double>();
    }
    for (std::size_t master = 0; master < experiment.masters.size(); ++master) {
        add_once(recording.warnings, master_warnings(experiment, master));
    }
    return recording;
}

}  // namespace mbusim::testbench
