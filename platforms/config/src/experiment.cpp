#include <mbusim/config/experiment.hpp>

#include <algorithm>

#include <mbusim/memory/memory_plan.hpp>

#include "keys.hpp"

namespace mbusim {
namespace {

/// The member with this dotted name, added if need be.
ConfigValue& entry(ConfigValue& tree, const std::string& name) {
    if (!std::holds_alternative<ConfigValue::Table>(tree.content)) {
        tree.content = ConfigValue::Table{};
    }
    auto& table = std::get<ConfigValue::Table>(tree.content);
    const std::size_t dot = name.find('.');
    const std::string head = name.substr(0, dot);
    const auto found = std::find_if(table.begin(), table.end(),
                                    [&](const auto& member) { return member.first == head; });
    ConfigValue& member =
        (found != table.end() ? *found : table.emplace_back(head, ConfigValue{})).second;
    return dot == std::string::npos ? member : entry(member, name.substr(dot + 1));
}

template <class Target>
ConfigValue tree_of(const Target& target, const std::vector<config::Key<Target>>& keys) {
    ConfigValue tree;
    for (const auto& key : keys) entry(tree, key.name) = key.show(target);
    return tree;
}

template <class Target>
ConfigValue trees_of(const std::vector<Target>& targets,
                     const std::vector<config::Key<Target>>& keys) {
    ConfigValue::List trees;
    for (const Target& target : targets) trees.push_back(tree_of(target, keys));
    return {trees};
}

Experiment with_derived_values(Experiment experiment) {
    MemoryConfig& memory = experiment.memory;
    const MemoryPlan plan(memory);
    memory.word_bits = plan.format.word_bits();
    memory.read_cycles = plan.cycles.read;
    memory.codewords_per_row = plan.geometry.codewords_per_row();
    memory.encode_cycles = plan.cycles.encode;
    memory.decode_cycles = plan.cycles.decode;
    if (!experiment.sources.code_file.empty()) memory.code = experiment.sources.code_file;
    for (Experiment::Master& master : experiment.masters) {
        if (!master.workload.access_bytes) master.workload.access_bytes = plan.format.word_bytes();
    }
    return experiment;
}

}  // namespace

ConfigValue resolved_config(const Experiment& experiment) {
    const Experiment full = with_derived_values(experiment);
    ConfigValue tree = tree_of(full, config::experiment_keys());
    entry(tree, "mission.phase") = trees_of(full.mission.phases, config::phase_keys());
    entry(tree, "workload") = full.masters.size() == 1
                                  ? tree_of(full.masters.front(), config::master_keys())
                                  : trees_of(full.masters, config::master_keys());
    return tree;
}

std::vector<std::string> input_files(const Experiment& experiment) {
    const Experiment::Sources& sources = experiment.sources;
    std::vector<std::string> paths{sources.code_file, sources.image, sources.script,
                                   sources.beam_log};
    for (const Experiment::Master& master : experiment.masters)
        paths.push_back(master.workload.file);
    paths.erase(std::remove(paths.begin(), paths.end(), ""), paths.end());
    return paths;
}

}  // namespace mbusim
