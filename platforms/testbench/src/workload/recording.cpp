#include "recording.hpp"

#include <fmt/format.h>

#include <limits>

#include <mbusim/faults/strike_source.hpp>
#include <mbusim/process/fork_each.hpp>
#include <mbusim/testbench/results.hpp>
#include <mbusim/text/line_reader.hpp>

#include "bench.hpp"
#include "run_warnings.hpp"
#include "stretch.hpp"

namespace mbusim::testbench {
namespace {

using Access = AccessHistory::Access;

Experiment without_faults(Experiment experiment, const SamplePlan& sample) {
    MemoryConfig& memory = experiment.memory;
    stop_strikes(memory.faults);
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
        if (experiment.masters.size() > 1 && is_stream(workload.file)) {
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
    Stretch stretch(sample);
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
    if (!stretch.has_all_alignments()) {
        warnings.emplace_back(
            "masters that may share words drift against each other, and only some of their "
            "alignments could be "
            "simulated; if one reads what another writes, FIT may lie far outside its interval");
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
