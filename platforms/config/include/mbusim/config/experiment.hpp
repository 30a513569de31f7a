#pragma once

#include <optional>
#include <string>
#include <vector>

#include <mbusim/base/input_error.hpp>
#include <mbusim/config/config_value.hpp>
#include <mbusim/memory/memory_config.hpp>
#include <mbusim/traffic/master_config.hpp>
#include <mbusim/workloads/workload.hpp>

namespace mbusim {

enum class ImageFormat { automatic, binary, elf, ihex, srec, vmem };

/// What the array of all banks costs, from its data sheet.
struct ArrayCosts {
    struct Figure {
        double for_cells(double cells) const { return per_cell ? value * cells : value; }

        double value = 0;
        bool per_cell = false;
    };

    std::optional<Figure> area_mm2;
    std::optional<Figure> read_energy_pj;  ///< of a word
    std::optional<Figure> write_energy_pj;
    std::optional<Figure> leakage_mw;
};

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
        std::vector<std::string> radiation_files;  ///< shapes, spectra and cross-sections
        std::string matrix_file;                   ///< that the code file names
    };

    MemoryConfig memory;
    std::vector<Master> masters{1};
    Mission mission;
    Sources sources;
    std::vector<std::string> warnings;     ///< about how keys and those files were read
    std::string policy_name = "standard";  ///< of `memory.policy`
    ArrayCosts array;
    bool auto_scrub_period = false;  ///< it is still to be found from the mission's budgets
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
