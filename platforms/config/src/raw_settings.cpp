#include "raw_settings.hpp"

#include <algorithm>
#include <cstdlib>
#include <set>
#include <utility>

#include <mbusim/config/keys.hpp>
#include <mbusim/text/line_reader.hpp>
#include <mbusim/text/words.hpp>

#include "json_config.hpp"
#include "unresolve.hpp"

namespace mbusim::config {
namespace {

constexpr std::size_t most_extends = 16;
constexpr std::size_t most_files = 256;
constexpr std::size_t most_tables = 256;
constexpr int default_layer = 0;
constexpr const char* extends_example =
    R"(write extends = "base.toml", or ["part.toml", "pulp.toml"])";

std::string table_part(const std::string& key) {
    const std::size_t dot = key.rfind('.');
    return dot == std::string::npos ? "" : key.substr(0, dot);
}

std::string name_part(const std::string& key) {
    return key.substr(key.rfind('.') + 1);
}

struct KnownNames {
    KnownNames() {
        for (const KeyDescription& key : describe_keys()) {
            keys.insert(key.name);
            if (key.name != name_part(key.name)) tables.insert(table_part(key.name));
        }
    }
    std::set<std::string> keys;
    std::set<std::string> tables;
};

const KnownNames& known_names() {
    static const KnownNames names;
    return names;
}

std::string cure_for_key(const std::string& table, const std::string& name) {
    if (table == "mission.phase" && name == "duration") {
        return "give the phase's share of the mission, as share = \"0.1%\"";
    }
    std::vector<std::string> siblings;
    if (table.empty()) siblings = {"extends", "sweep"};
    for (const auto* names : {&known_names().keys, &known_names().tables}) {
        for (const std::string& known : *names) {
            const std::string home = table_part(known);
            // A name that several tables share is likeliest meant for the one that stands once.
            if (name_part(known) == name &&
                !(home == "faults.source" && is_known("faults." + name))) {
                return home.empty() ? "it belongs at the top, before any table"
                                    : concat("it belongs in [", home, "], as ", known);
            }
            if (home == table) siblings.push_back(name_part(known));
        }
    }
    return name == "extends" ? "it belongs at the top of a file" : suggest(name, siblings);
}

bool is_key(const std::string& key) {
    return known_names().keys.count(without_number(key)) != 0;
}

bool is_table(const std::string& key) {
    return known_names().tables.count(without_number(key)) != 0;
}

/// Throws InputError, at `place`, unless this is a key or a table.
void check_key(const std::string& key, const std::string& place) {
    if (is_known(key)) return;
    // Blame the first part of the dotted key that is unknown.
    std::string unknown = without_number(key);
    while (!table_part(unknown).empty() && !is_table(table_part(unknown))) {
        unknown = table_part(unknown);
    }
    if (is_key(unknown)) {
        throw InputError(place, quote(unknown) + " is no table", "give it one whole value");
    }
    const std::string table = table_part(unknown);
    const std::string name = name_part(unknown);
    throw InputError(place,
                     "unknown key " + quote(name) + (table.empty() ? "" : " in [" + table + "]"),
                     cure_for_key(table, name));
}

/// Refuses a code file as a whole, whose keys would otherwise be refused one by one.
ConfigFile read_configuration(const std::filesystem::path& file) {
    const std::string path = file.string();
    // The patterns of a long beam test take megabytes.
    const std::string text = read_text_file(path, 32 * longest_line_bytes);
    // --json gives paths as the working folder sees them, wherever its output is then saved.
    if (file.extension() == ".json" || is_json(text)) {
        const Node document = read_json_configuration(text, path);
        return {document, {path, {}, 0, is_resolved(document)}};
    }
    ConfigFile toml{read_document(text, path), {path, file.parent_path()}};
    bool has_matrix = false;
    for (const Node& node : toml.document.children) {
        if (is_known(node.name)) return toml;
        has_matrix |= node.name == "h" || node.name == "h_file" || node.name == "masks" ||
                      node.name == "correct";
    }
    if (!has_matrix) return toml;
    throw InputError(path, "this is a code file, not a configuration",
                     "name it as the code, with --set ecc.code=" + path);
}

bool says_auto(const RawSetting& setting) {
    const auto* word = std::get_if<std::string>(&setting.value.content);
    return word != nullptr && same_word(*word, "auto");
}

}  // namespace

bool is_known(const std::string& key) {
    return is_key(key) || is_table(key);
}

std::string path_from(const std::filesystem::path& folder, const std::string& path) {
    if (path.find('\0') != std::string::npos) {
        throw InputError("", quote(path) + " is no path", "remove the NUL character");
    }
    // No shell expands the ~ in --set workload.file=~/trace.
    if (const char* home = starts_with(path, "~/") ? std::getenv("HOME") : nullptr) {
        return home + path.substr(1);
    }
    // Not normalised: "a/../b" is not "b" where "a" is a symbolic link.
    return path.empty() || path == "-" ? path : (folder / path).string();
}

std::string Source::place_of(const Node& node) const {
    return node.line == 0 ? label : concat(label, ":", node.line);
}

bool RawAxis::files_differ_in_conditions() const {
    const auto is_default = [](const std::string& name, const std::string& text) {
        return std::any_of(describe_keys().begin(), describe_keys().end(), [&](const auto& row) {
            return row.name == without_number(name) && row.default_value == text;
        });
    };
    std::set<std::map<std::string, std::string>> kinds;
    for (const ConfigFiles& value : files) {
        RawSettings alone;
        alone.add_files(value);
        std::map<std::string, std::string> conditions;
        for (const auto& [name, setting] : alone.values_) {
            const std::string text = to_text(setting->value);
            if (is_condition(name) && !is_default(name, text)) conditions[name] = text;
        }
        kinds.insert(conditions);
    }
    return kinds.size() > 1;
}

void RawSettings::add_file(const std::filesystem::path& path) {
    ConfigFiles files;
    read_file(path, "", {}, files);
    add_files(files);
}

void RawSettings::read_file(const std::filesystem::path& path, const std::string& named_at,
                            std::vector<std::filesystem::path> extending, ConfigFiles& files) {
    for (const std::filesystem::path& other : extending) {
        std::error_code unreadable;
        if (std::filesystem::equivalent(path, other, unreadable)) {
            throw InputError(named_at, quote(path.string()) + " ends up extending itself",
                             "remove one \"extends\" from the cycle");
        }
    }
    if (extending.size() > most_extends) {
        throw InputError(named_at, concat("more than ", most_extends, " levels of \"extends\""),
                         "merge some of the files");
    }
    if (files.size() >= most_files) {
        throw InputError(named_at, concat("\"extends\" brings in more than ", most_files, " files"),
                         "merge some of them");
    }
    ConfigFile file = at_place(named_at, [&] { return read_configuration(path); });
    if (file.source.is_resolved) on_resolved_file(file);
    extending.push_back(path);
    files_.push_back(path.string());
    bool has_base = false;
    for (const Node& node : file.document.children) {
        if (node.name != "extends") continue;
        if (std::exchange(has_base, true)) {
            throw InputError(file.source.place_of(node), "\"extends\" is given twice",
                             extends_example);
        }
        read_extended(node, file.source, extending, files);
    }
    files.push_back(std::move(file));
}

void RawSettings::read_extended(const Node& node, const Source& source,
                                const std::vector<std::filesystem::path>& extending,
                                ConfigFiles& files) {
    for (const Node& item : node.kind == Node::Kind::list ? node.children : std::vector{node}) {
        const std::string place = source.place_of(item);
        const auto* path = std::get_if<std::string>(&item.scalar.content);
        if (path == nullptr || path->empty()) {
            throw InputError(place, "\"extends\" is neither a path nor a list of paths",
                             extends_example);
        }
        read_file(at_place(place, [&] { return path_from(source.folder, *path); }), place,
                  extending, files);
    }
}

void RawSettings::add_files(const ConfigFiles& files) {
    for (const ConfigFile& file : files) assign_file(file, ++layers_);
}

void RawSettings::assign_file(const ConfigFile& file, int layer) {
    Source source = file.source;
    source.layer = layer;
    for (const Node& node : file.document.children) {
        if (node.name != "extends") assign(node.name, node, source);
    }
}

void RawSettings::add_overrides(const std::vector<std::string>& assignments) {
    // Files come first, since the other overrides lie over all files.
    for (const bool of_files : {true, false}) {
        ++layers_;
        for (const std::string& assignment : assignments) {
            const bool names_files =
                dotted_key(assignment.substr(0, assignment.find('='))) == "extends";
            if (names_files == of_files) add_override(assignment, layers_);
        }
    }
}

void RawSettings::add_default(const std::string& assignment) {
    add_override(assignment, default_layer);
}

void RawSettings::add_override(const std::string& assignment, int layer) {
    const std::size_t equals = assignment.find('=');
    const std::string key = dotted_key(assignment.substr(0, equals));
    if (equals == std::string::npos || key.empty()) {
        throw InputError("--set", quote(assignment) + " is no KEY=VALUE",
                         "write it as --set memory.interleave=4");
    }
    const Source source{"--set " + key, {}, layer, false, /*is_override=*/true};
    const std::string value = assignment.substr(equals + 1);
    const Node node = at_place(source.label, [&] { return read_override_value(value); });
    if (key != "extends") return assign(key, node, source);
    ConfigFiles files;
    read_extended(node, source, {}, files);
    remove_axis_below(key, layer);
    for (const ConfigFile& file : files) {
        layers_under_lists_.insert(++layers_);
        assign_file(file, layers_);
    }
}

void RawSettings::add_sweep_point(const std::vector<std::size_t>& choices) {
    ++layers_;
    const auto axes = std::exchange(axes_, {});
    // Swept files lie just above the layer that lists them, and so below the other swept keys.
    for (const bool of_files : {false, true}) {
        for (std::size_t index = 0; index < axes.size(); ++index) {
            const RawAxis& axis = *axes[index];
            if (axis.files.empty() == of_files) continue;
            Source source = axis.source;
            const Values fixed = fixed_between(source.layer, layers_ + (of_files ? 1 : 0));
            if (of_files) {
                for (const ConfigFile& file : axis.files.at(choices.at(index)))
                    assign_file(file, ++source.layer);
            } else {
                source.layer = layers_;
                assign(axis.key, axis.values.at(choices.at(index)), source);
            }
            for (const auto& [key, setting] : fixed) {
                if (find(key) == setting.get()) continue;
                throw InputError(setting->place,
                                 concat("the list of ", quote(axis.key), " at ",
                                        source.place_of(axis.values.front()), " would undo it"),
                                 "put it into that list, or replace the list");
            }
        }
    }
    if (axes_.empty()) return;
    throw InputError(axes_.front()->source.place_of(axes_.front()->values.front()),
                     "a file that is itself swept has a [sweep]",
                     "move its lists to the outer file");
}

RawSettings::Values RawSettings::fixed_between(int layer, int higher_layer) const {
    Values fixed;
    for (const auto& [key, setting] : values_) {
        if (setting->layer > layer && setting->layer < higher_layer &&
            layers_under_lists_.count(setting->layer) == 0)
            fixed.emplace(key, setting);
    }
    return fixed;
}

void RawSettings::assign(const std::string& key, const Node& node, const Source& source) {
    const std::string place = source.place_of(node);
    if (starts_with(key, "sweep.")) return assign_axis(key.substr(6), node, source);
    if (key != "sweep") check_key(key, place);
    if (key != "sweep" && !is_table(key)) return assign_value(key, node, source);
    if (node.kind == Node::Kind::list && is_repeated_table(without_number(key)) &&
        name_part(key) == name_part(without_number(key))) {
        for (const std::string& table : numbered_keys(key, place))
            assign_tables(table, node, source);
        return;
    }
    if (node.kind != Node::Kind::table) {
        throw InputError(place, quote(key) + " must be one table",
                         concat("write [", without_number(key), "] with its keys below it"));
    }
    for (const Node& member : node.children) assign(key + "." + member.name, member, source);
}

void RawSettings::assign_value(const std::string& key, const Node& node, const Source& source) {
    const auto setting = std::make_shared<const RawSetting>(RawSetting{
        node.value(), source.place_of(node), source.folder, source.layer, source.is_resolved});
    for (const std::string& numbered : numbered_keys(key, setting->place)) {
        auto& slot = values_[numbered];
        // Letter case or quotes can hide a repeated key from the TOML parser.
        if (slot && slot->layer == source.layer && !source.is_override) {
            throw InputError(setting->place, concat(quote(key), " is already set at ", slot->place),
                             "keep one");
        }
        const bool is_gap = !slot || (source.layer == default_layer && says_auto(*slot));
        if (is_gap || slot->layer <= source.layer) slot = setting;
    }
    remove_axis_below(key, source.layer);
}

/// Who fixes a key that an earlier layer sweeps wants that one value.
void RawSettings::remove_axis_below(const std::string& key, int layer) {
    if (layers_under_lists_.count(layer) != 0) return;
    const auto overridden = [&](const auto& axis) {
        return axis->key == key && axis->source.layer < layer;
    };
    axes_.erase(std::remove_if(axes_.begin(), axes_.end(), overridden), axes_.end());
}

void RawSettings::assign_tables(const std::string& key, const Node& list, const Source& source) {
    const std::size_t count = list.children.size();
    const std::size_t least = key == "workload" ? 1 : 0;
    if (count < least || count > most_tables) {
        throw InputError(source.place_of(list), concat(count, " [[", key, "]] tables"),
                         concat("use ", least, " to ", most_tables));
    }
    // '/' follows '.', so these bounds hold exactly the keys below `key`.
    values_.erase(values_.lower_bound(key + '.'), values_.lower_bound(key + '/'));
    table_counts_.erase(table_counts_.lower_bound(key + '.'), table_counts_.lower_bound(key + '/'));
    table_counts_[key] = count;
    for (std::size_t number = 0; number < count; ++number) {
        assign(concat(key, ".", number), list.children[number], source);
    }
}

void RawSettings::assign_axis(const std::string& key, const Node& node, const Source& source) {
    if (key != "extends") check_key(key, source.place_of(node));
    if (node.kind == Node::Kind::table && is_table(key)) {
        for (const Node& member : node.children) {
            assign_axis(key + "." + member.name, member, source);
        }
        return;
    }
    if (node.kind != Node::Kind::list || node.children.empty()) {
        throw InputError(source.place_of(node), "the sweep has no list of values for " + quote(key),
                         "give one or more in brackets, as [1, 2, 4]");
    }
    auto axis = std::make_shared<RawAxis>(RawAxis{key, node.children, source});
    if (key == "extends") {
        for (const Node& value : node.children)
            read_extended(value, source, {}, axis->files.emplace_back());
        layers_ += most_files + most_extends + 1;  // room for them, below whatever comes next
    }
    const auto same = std::find_if(axes_.begin(), axes_.end(),
                                   [&](const auto& other) { return other->key == key; });
    if (same != axes_.end() && (*same)->source.layer == source.layer && !source.is_override) {
        throw InputError(
            source.place_of(node),
            concat(quote(key), " is already swept at ", source.place_of((*same)->values.front())),
            "keep one list");
    }
    (same != axes_.end() ? *same : axes_.emplace_back()) = std::move(axis);
}

/// A key without a number stands for that key in every one of the tables.
std::vector<std::string> RawSettings::numbered_keys(const std::string& key,
                                                    const std::string& place) const {
    for (std::size_t dot = key.find('.'); dot != std::string::npos; dot = key.find('.', dot + 1)) {
        const std::string table = key.substr(0, dot);
        if (is_digit(table.back()) || !is_repeated_table(without_number(table))) continue;
        const std::size_t count = table_count(table).value_or(0);
        const std::string next = key.substr(dot + 1, key.find('.', dot + 1) - dot - 1);
        std::vector<std::string> keys;
        bool exists = false;
        for (std::size_t number = 0; number < count; ++number) {
            exists |= next == std::to_string(number);
            if (is_digit(next.front())) continue;
            for (std::string& numbered :
                 numbered_keys(concat(table, '.', number, key.substr(dot)), place)) {
                keys.push_back(std::move(numbered));
            }
        }
        if (exists) continue;
        if (!keys.empty()) return keys;
        throw InputError(
            place, concat("there is no [[", without_number(table), "]] table for ", quote(key)),
            count == 0 ? "add one, with double brackets"
                       : concat("they are numbered 0 to ", count - 1));
    }
    return {key};
}

std::optional<std::size_t> RawSettings::table_count(const std::string& table) const {
    const auto found = table_counts_.find(table);
    return found != table_counts_.end() ? std::optional(found->second) : std::nullopt;
}

bool RawSettings::are_resolved_together(const std::string& key, const std::string& other) const {
    const RawSetting* setting = find(key);
    return setting != nullptr && setting->is_resolved && setting->layer == layer_of(other);
}

bool RawSettings::prevails(const std::string& key, const std::string& rival,
                           const std::string& cure) const {
    if (layer_of(key) == layer_of(rival)) {
        throw InputError(key, "it contradicts " + name_part(rival) + " at " + find(rival)->place,
                         cure);
    }
    return layer_of(key) > layer_of(rival);
}

const RawSetting* RawSettings::find(const std::string& key) const {
    const auto found = values_.find(key);
    return found == values_.end() ? nullptr : found->second.get();
}

const RawSetting* RawSettings::find_in_any_table(const std::string& key) const {
    for (const auto& [numbered, setting] : values_) {
        if (numbered == key || without_number(numbered) == key) return setting.get();
    }
    return nullptr;
}

int RawSettings::layer_of(const std::string& key) const {
    const RawSetting* setting = find(key);
    return setting != nullptr ? setting->layer : -1;
}

InputError RawSettings::locate(const InputError& error) const {
    const std::string key = error.place().substr(0, error.place().find(':'));
    if (!is_key(key)) return error;
    const RawSetting* setting = find_in_any_table(key);
    const bool lone_master = masters() == 1 && starts_with(key, "workload.");
    const std::string shown = lone_master ? without_number(key) : key;
    const InputError named(shown + error.place().substr(key.size()), error.cause(), error.cure());
    if (setting == nullptr) return files_.empty() ? named : named.within(files_.front());
    if (setting->place != "--set " + shown) return named.within(setting->place);
    return {"--set " + named.place(), error.cause(), error.cure()};
}

}  // namespace mbusim::config
