#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include <mbusim/base/input_error.hpp>

#include "toml/document.hpp"

namespace mbusim::config {

/// A path as the working folder sees it.
std::string path_from(const std::filesystem::path& folder, const std::string& path);

/// Whether a configuration has a key or a table of this dotted name.
bool is_known(const std::string& key);

/// A file or an override.
struct Source {
    std::string label;             ///< "configs/leo.toml", "--set memory.size"
    std::filesystem::path folder;  ///< that its paths are relative to
    int layer = 0;                 ///< a higher one overrides a lower one
    bool is_resolved = false;      ///< as --json prints it, with every key, needed or not
    bool is_override = false;

    std::string place_of(const Node& node) const;
};

/// A value as the user wrote it, and where.
struct RawSetting {
    ConfigValue value;
    std::string place;
    std::filesystem::path folder;
    int layer = 0;
    bool is_resolved = false;
};

/// A file that has been read.
struct ConfigFile {
    Node document;
    Source source;  ///< with no layer yet
};
/// Files to lay over each other, in this order.
using ConfigFiles = std::vector<ConfigFile>;

struct RawAxis {
    bool files_differ_in_conditions() const;

    std::string key;
    std::vector<Node> values;
    Source source;
    std::vector<ConfigFiles> files;  ///< for each value, if the key is "extends"
};

/// What files and overrides say, laid over each other. Keys are checked here, values later.
class RawSettings {
public:
    /// Is given each resolved configuration that is read, and may change it.
    std::function<void(ConfigFile&)> on_resolved_file = [](ConfigFile&) {};

    /// The file, on top of those that it extends.
    void add_file(const std::filesystem::path& path);
    void add_files(const ConfigFiles& files);
    /// These count as one layer.
    void add_overrides(const std::vector<std::string>& assignments);
    /// `assignment` fills only the gaps, of which "auto" is one.
    void add_default(const std::string& assignment);
    /// For each axis, its value with that index.
    void add_sweep_point(const std::vector<std::size_t>& choices);

    /// Tables that may repeat have their number in the key, as in "workload.0.kind".
    const RawSetting* find(const std::string& key) const;
    /// Under any number.
    const RawSetting* find_in_any_table(const std::string& key) const;
    /// -1 if nothing gives the key.
    int layer_of(const std::string& key) const;

    /// How many there are of a table that repeats, as "mission.phase.0.source"; nothing if no list
    /// is given.
    std::optional<std::size_t> table_count(const std::string& table) const;
    std::size_t masters() const { return table_count("workload").value_or(1); }
    /// Whether one resolved configuration gives both keys, which is then no contradiction.
    bool are_resolved_together(const std::string& key, const std::string& other) const;
    /// Of two keys that contradict each other, the later layer wins; one layer must not hold both.
    bool prevails(const std::string& key, const std::string& rival, const std::string& cure) const;

    const std::vector<std::shared_ptr<const RawAxis>>& axes() const { return axes_; }

    /// The main file and those that it extends.
    const std::vector<std::string>& files() const { return files_; }

    /// The error, whose place starts with a key, with the place that gave that key before it.
    InputError locate(const InputError& error) const;

private:
    friend struct RawAxis;
    using Values = std::map<std::string, std::shared_ptr<const RawSetting>>;

    /// Appends the file, after those that it extends. `extending` led to it, last at `named_at`.
    void read_file(const std::filesystem::path& path, const std::string& named_at,
                   std::vector<std::filesystem::path> extending, ConfigFiles& files);
    /// The same for each file that a value of "extends" names.
    void read_extended(const Node& node, const Source& source,
                       const std::vector<std::filesystem::path>& extending, ConfigFiles& files);
    void assign_file(const ConfigFile& file, int layer);
    void remove_axis_below(const std::string& key, int layer);
    void add_override(const std::string& assignment, int layer);
    void assign(const std::string& key, const Node& node, const Source& source);
    void assign_value(const std::string& key, const Node& node, const Source& source);
    void assign_tables(const std::string& key, const Node& list, const Source& source);
    void assign_axis(const std::string& key, const Node& node, const Source& source);
    std::vector<std::string> numbered_keys(const std::string& key, const std::string& place) const;
    Values fixed_between(int layer, int higher_layer) const;

    std::vector<std::string> files_;
    int layers_ = 0;
    std::set<int> layers_under_lists_;  ///< of files from --set, which leave a sweep's lists alone
    Values values_;
    std::map<std::string, std::size_t> table_counts_{{"workload", 1}};
    std::vector<std::shared_ptr<const RawAxis>> axes_;
};

}  // namespace mbusim::config
