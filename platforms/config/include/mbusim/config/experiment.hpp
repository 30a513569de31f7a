#pragma once

#include <string>
#include <vector>

#include <mbusim/base/input_error.hpp>
#include <mbusim/config/config_value.hpp>
#include <mbusim/memory/memory_config.hpp>
#include <mbusim/traffic/master_config.hpp>
#include <mbusim/workloads/workload.hpp>

namespace mbusim {

enum class ImageFormat { automatic, binary, elf, ihex, srec, vmem };

/// All that a configuration says, as the plain structs that the libraries take.
struct Experiment {
    struct Master {
        WorkloadConfig workload;
        MasterConfig issue;
    };

    /// The files whose contents `memory` already holds. A path is empty where there is no file.
    struct Sources {
        std::string code_file;
        std::string image;
        std::string script;
        std::string beam_log;
        unsigned beam_word_bits = 8;
        double beam_round_seconds = 1e-6;
        ImageFormat image_format = ImageFormat::automatic;
    };

    MemoryConfig memory;
    std::vector<Master> masters{1};
    Mission mission;
    Sources sources;
    std::vector<std::string> warnings;     ///< about how keys and those files were read
    std::string policy_name = "standard";  ///< of `memory.policy`
};

/// Every key, with defaults and derived values filled in and each quantity in one spelling.
/// "workload" is a table for one master and a list for several.
ConfigValue resolved_config(const Experiment& experiment);

/// Throws InputError, with a key such as "workload.1.accesses" as its place.
void check_masters(const Experiment& experiment);

/// A workload's error, with the master's number in the key that it blames.
InputError of_master(const InputError& error, unsigned master);

/// The paths of the files that the experiment reads, "-" for standard input among them.
std::vector<std::string> input_files(const Experiment& experiment);

}  // namespace mbusim
