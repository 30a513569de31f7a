#include <mbusim/json/json.hpp>
#include <mbusim/testbench/run.hpp>

namespace mbusim {
namespace {

Json latency_json(const Latencies& latencies) {
    const LatencySummary summary = latencies.summary();
    return {
        {"mean", summary.mean}, {"p50", summary.p50}, {"p99", summary.p99}, {"max", summary.max}};
}

/// The fields that the whole run and each master have alike.
Json tally_json(const RunResult& result, const Tally& tally) {
    Json first_failure;
    if (tally.first_failure_cycle) first_failure = result.seconds(*tally.first_failure_cycle);
    return {{"cycles", tally.cycles},
            {"seconds", result.seconds(tally.cycles)},
            {"reads", tally.reads},
            {"writes", tally.writes},
            {"bytes", tally.bytes},
            {"bytes_per_second", result.bytes_per_second(tally)},
            {"read_latency", latency_json(tally.read_latencies)},
            {"write_latency", latency_json(tally.write_latencies)},
            {"outcomes",
             {{"clean", tally.outcomes.clean},
              {"corrected", tally.outcomes.corrected},
              {"uncorrectable", tally.outcomes.uncorrectable},
              {"silent", tally.outcomes.silent}}},
            {"failed_writes", tally.failed_writes},
            {"first_failure_seconds", first_failure}};
}

}  // namespace

std::string RunCost::source() const {
    const std::string& encoder = circuits.encoder.source;
    const std::string& decoder = circuits.decoder.source;
    return encoder == decoder ? encoder : "encoder: " + encoder + "; decoder: " + decoder;
}

double RunResult::seconds(std::uint64_t cycles) const {
    return static_cast<double>(cycles) * static_cast<double>(clock_period_ps) / 1e12;
}

double RunResult::bytes_per_second(const Tally& tally) const {
    return tally.cycles == 0 ? 0 : static_cast<double>(tally.bytes) / seconds(tally.cycles);
}

Json json_of_activity(const MemoryCounters& memory) {
    return {{"failed_words", memory.failed_words},
            {"strikes", memory.strikes},
            {"piled_up_strikes", memory.piled_up_strikes},
            {"flipped_cells", memory.flipped_cells},
            {"second_passes", memory.second_passes},
            {"read_modify_writes", memory.read_modify_writes},
            {"write_backs", memory.write_backs},
            {"scrub",
             {{"words", memory.scrub.words},
              {"corrected", memory.scrub.corrected},
              {"uncorrectable", memory.scrub.uncorrectable}}}};
}

Json json_of(const RunResult& result) {
    Json fields = tally_json(result, result.total);
    fields["utilisation"] = result.utilisation;
    fields.update(json_of_activity(result.memory));
    fields["cost"] = {{"cells", result.cost.cells},
                      {"codec_area_um2", result.cost.codec_area_um2},
                      {"codec_energy_pj", result.cost.codec_energy_pj},
                      {"source", result.cost.source()}};
    fields["upper_bound"] = result.upper_bound;
    for (const Tally& master : result.masters)
        fields["masters"].push_back(tally_json(result, master));
    fields["warnings"] = result.warnings;
    return fields;
}

}  // namespace mbusim
