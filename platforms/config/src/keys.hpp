#pragma once

#include <functional>
#include <string>
#include <vector>

#include <mbusim/config/experiment.hpp>

#include "given.hpp"

namespace mbusim::config {

/// One key of the configuration, and the member of `Target` that it sets.
template <class Target>
struct Key {
    std::string name;
    std::string takes;
    std::string help;
    std::function<void(Target&, const Given&)> read;  ///< throws InputError with no place
    std::function<ConfigValue(const Target&)> show;
};

/// The keys of the tables that stand once, by their dotted names.
const std::vector<Key<Experiment>>& experiment_keys();
/// The keys of a [[mission.phase]] and of a [[workload]], by their names within it.
const std::vector<Key<MissionPhase>>& phase_keys();
const std::vector<Key<Experiment::Master>>& master_keys();

/// A row of the reference page.
struct KeyDescription {
    std::string name;  ///< dotted
    std::string takes;
    std::string default_value;  ///< empty if there is none
    std::string help;
};

std::vector<KeyDescription> describe_keys();

}  // namespace mbusim::config
