#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <mbusim/base/input_error.hpp>
#include <mbusim/codes/catalogue.hpp>
#include <mbusim/codes/word_format.hpp>
#include <mbusim/config/experiment.hpp>

namespace mbusim {

/// A program's own controller policies, by the names that `controller.policy` takes for them.
using Policies = std::map<std::string, std::shared_ptr<ControllerPolicy>>;

/// One list of the [sweep] table.
struct SweepAxis {
    std::string key;                  ///< "memory.interleave"
    std::vector<ConfigValue> values;  ///< as the user wrote them
    /// For the key "extends", whose values are files: they differ in a key that is a condition.
    bool files_set_conditions = false;
};

/// What a configuration file, the files that it extends and the overrides say, and where each of
/// them says it. Every function throws InputError, with the file and line or the override at fault.
/// Copies are cheap, and share the code objects already built; keep them on one thread.
class Settings {
public:
    /// Without a path, the defaults. An override is "key=value", as for --set.
    explicit Settings(const std::optional<std::string>& path = std::nullopt,
                      const std::vector<std::string>& overrides = {},
                      const Catalogue& catalogue = Catalogue::standard());
    Settings(const std::optional<std::string>& path, const std::vector<std::string>& overrides,
             const Catalogue& catalogue, const Policies& policies);

    /// These settings, with one more override.
    Settings with(const std::string& assignment) const;
    /// The same, but only where nothing else gives the key a value other than "auto".
    Settings with_default(const std::string& assignment) const;

    /// The whole configuration, checked.
    Experiment experiment() const;
    /// The memory alone, checked; the workload's files need not exist.
    MemoryConfig memory() const;
    /// The same, with the doubts about how its keys and files were read.
    MemoryConfig memory(std::vector<std::string>* warnings) const;

    /// The code and the word width, with nothing else checked.
    WordFormat word_format() const;

    /// Every file that is read: the configuration, what it extends, and what its keys name.
    std::vector<std::string> files() const;
    /// Whether a file or an override gives this dotted key a value.
    bool gives(const std::string& key) const;

    /// An error that has a key as its place, with the file and line that set the key added.
    InputError locate(const InputError& error) const;
    /// What `action` returns, with its InputError located.
    template <class Action>
    auto located(Action action) const {
        try {
            return action();
        } catch (const InputError& error) {
            throw locate(error);
        }
    }

    /// In the order of writing.
    std::vector<SweepAxis> sweep_axes() const;
    /// The settings of one point of the sweep: for each axis, the index of its value.
    Settings sweep_point(const std::vector<std::size_t>& choices) const;

private:
    struct State;
    explicit Settings(State state);

    std::shared_ptr<const State> state_;
};

/// The memory that a configuration file describes, for a platform of your own.
MemoryConfig load_memory_config(const std::string& path,
                                const std::vector<std::string>& overrides = {},
                                const Catalogue& catalogue = Catalogue::standard());

}  // namespace mbusim
