#pragma once

#include <optional>
#include <string>
#include <vector>

#include <mbusim/codes/word_format.hpp>
#include <mbusim/config/experiment.hpp>
#include <mbusim/faults/upset_rate.hpp>

namespace mbusim {

/// For a width that the user left to `auto`: what unused data cells cost, and the cure.
std::optional<std::string> spare_bits_warning(const WordFormat& format);

/// If an estimated delay decides the cycles of the encoder or the decoder.
std::optional<std::string> estimated_cycles_warning(const MemoryConfig& memory);

namespace config {

enum class Role {
    design,     ///< the designer chooses it
    condition,  ///< given to the designer: only points that agree in it compete
};

/// The results of a sweep's point, as bits.
namespace results {
constexpr unsigned run = 1;
constexpr unsigned baseline = 2;  ///< the run again, with no ECC
constexpr unsigned lifetime = 4;
constexpr unsigned coverage = 8;
constexpr unsigned all = run | baseline | lifetime | coverage;
}  // namespace results

/// What the table of keys says of one.
struct KeyDescription {
    std::string name;  ///< dotted
    std::string takes;
    std::string default_value;  ///< empty if there is none
    std::string help;
    Role role;
    unsigned affects;  ///< bits of `results`
    std::string kind;  ///< of its value, as "time", whatever words such as "off" it also takes
};

const std::vector<KeyDescription>& describe_keys();

/// Whether a name without numbers is that of a [[table]].
bool is_repeated_table(const std::string& name);

/// "workload.kind" for "workload.1.kind".
std::string without_number(const std::string& key);

/// Whether a dotted key is `group`, or lies within that table.
bool lies_in(const std::string& key, const std::string& group);

/// Whether the key is a condition; for a table, whether all its keys are.
bool is_condition(const std::string& key);
/// The results that depend on the key, or on any key of the table.
unsigned results_affected_by(const std::string& key);

/// Gives their defaults to the keys that `result` must not depend on. Loaded files stay.
void reset_keys_not_affecting(unsigned result, Experiment& experiment);

class RawSettings;

/// What a [[faults.source]] says.
struct SourceSettings {
    std::string name;
    FaultConfig faults;
    RateOrigin origin;
};

// Each sets the members whose keys `raw` has after `prefix`. Throws InputError at the key.
void read_keys(Experiment& experiment, const RawSettings& raw);
void read_keys(MissionPhase& phase, const std::string& prefix, const RawSettings& raw,
               std::vector<std::string>& warnings);
void read_keys(SourceSettings& source, const std::string& prefix, const RawSettings& raw,
               std::vector<std::string>& warnings);
void read_keys(Experiment::Master& master, const std::string& prefix, const RawSettings& raw,
               std::vector<std::string>& warnings);

}  // namespace config
}  // namespace mbusim
