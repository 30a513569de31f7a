#include "given.hpp"

#include <algorithm>
#include <utility>

#include <mbusim/text/words.hpp>

#include "formats.hpp"
#include "key_names.hpp"

namespace mbusim::config {
namespace {

constexpr std::size_t most_extends = 16;
constexpr std::size_t most_tables = 256;
constexpr int default_layer = 0;

bool says_auto(const Given& given) {
    const auto* word = std::get_if<std::string>(&given.value.content);
    return word != nullptr && same_word(*word, "auto");
}

}  // namespace

std::string Source::place_of(const Node& node) const {
    return node.line == 0 ? label : concat(label, ":", node.line);
}

void GivenValues::add_file(const std::string& path) {
    add_file(path, "", {});
}

void GivenValues::add_file(const std::filesystem::path& path, const std::string& named_at,
                           std::vector<std::filesystem::path> extending) {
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
    Node document;
    try {
        document = read_document(path.string());
    } catch (const InputError& error) {
        throw error.within(named_at);
    }
    Source source{path.string(), path.parent_path()};
    extending.push_back(path);
    files_.push_back(path.string());
    bool has_base = false;
    for (const Node& node : document.children) {
        if (node.name != "extends") continue;
        const auto* base = std::get_if<std::string>(&node.scalar.content);
        if (base == nullptr || base->empty() || std::exchange(has_base, true)) {
            throw InputError(source.place_of(node), "\"extends\" is not one path",
                             "name one file, as extends = \"base.toml\"");
        }
        std::string base_path;
        try {
            base_path = path_from(source.folder, *base);
        } catch (const InputError& error) {
            throw error.within(source.place_of(node));
        }
        add_file(base_path, source.place_of(node), extending);
    }
    source.layer = ++layers_;
    for (const Node& node : document.children) {
        if (node.name != "extends") assign(node.name, node, source);
    }
}

void GivenValues::add_overrides(const std::vector<std::string>& assignments) {
    ++layers_;
    for (const std::string& assignment : assignments) add_override(assignment, layers_);
}

void GivenValues::add_default(const std::string& assignment) {
    add_override(assignment, default_layer);
}

void GivenValues::add_override(const std::string& assignment, int layer) {
    const std::size_t equals = assignment.find('=');
    const std::string key = dotted_key(assignment.substr(0, equals));
    if (equals == std::string::npos || key.empty()) {
        throw InputError("--set", quote(assignment) + " is no KEY=VALUE",
                         "write it as --set memory.interleave=4");
    }
    const Source source{"--set " + key, {}, layer};
    Node node;
    try {
        node = read_override_value(assignment.substr(equals + 1));
    } catch (const InputError& error) {
        throw error.within(source.label);
    }
    assign(key, node, source);
}

void GivenValues::add_sweep_point(const std::vector<std::size_t>& choices) {
    ++layers_;
    const auto axes = std::exchange(axes_, {});
    for (std::size_t index = 0; index < axes.size(); ++index) {
        Source source = axes[index]->source;
        source.layer = layers_;
        const auto fixed = fixed_after(*axes[index]);
        assign(axes[index]->key, axes[index]->values.at(choices.at(index)), source);
        for (const auto& [key, given] : fixed) {
            if (find(key) == given.get()) continue;
            throw InputError(given->place,
                             concat("the list of ", quote(axes[index]->key), " at ",
                                    source.place_of(axes[index]->values.front()), " would undo it"),
                             "put it into that list, or replace the list");
        }
    }
}

/// What layers between the axis's and the sweep point's have set.
GivenValues::Values GivenValues::fixed_after(const GivenAxis& axis) const {
    Values fixed;
    for (const auto& [key, given] : values_) {
        if (given->layer > axis.source.layer && given->layer < layers_) fixed.emplace(key, given);
    }
    return fixed;
}

void GivenValues::assign(const std::string& key, const Node& node, const Source& source) {
    const std::string place = source.place_of(node);
    if (starts_with(key, "sweep.")) return assign_axis(key.substr(6), node, source);
    if (key != "sweep") check_key(key, place);
    if (key != "sweep" && !is_table(key)) return assign_value(key, node, source);
    if (node.kind == Node::Kind::list && table_counts_.count(key) != 0) {
        return assign_tables(key, node, source);
    }
    if (node.kind != Node::Kind::table) {
        throw InputError(place, quote(key) + " must be one table",
                         concat("write [", without_number(key), "] with its keys below it"));
    }
    for (const Node& member : node.children) assign(key + "." + member.name, member, source);
}

void GivenValues::assign_value(const std::string& key, const Node& node, const Source& source) {
    const auto given = std::make_shared<const Given>(
        Given{node.value(), source.place_of(node), source.folder, source.layer});
    for (const std::string& numbered : numbered_keys(key, given->place)) {
        auto& slot = values_[numbered];
        // Letter case or quotes can hide a repeated key from the TOML parser.
        if (slot && slot->layer == source.layer && node.line != 0) {
            throw InputError(given->place, concat(quote(key), " is already set at ", slot->place),
                             "keep one");
        }
        if (!slot || slot->layer <= source.layer || says_auto(*slot)) slot = given;
    }
    // Who fixes a key that an earlier layer sweeps wants that one value.
    const auto overridden = [&](const auto& axis) {
        return axis->key == key && axis->source.layer < source.layer;
    };
    axes_.erase(std::remove_if(axes_.begin(), axes_.end(), overridden), axes_.end());
}

void GivenValues::assign_tables(const std::string& key, const Node& list, const Source& source) {
    const std::size_t count = list.children.size();
    const std::size_t least = key == "workload" ? 1 : 0;
    if (count < least || count > most_tables) {
        throw InputError(source.place_of(list), concat(count, " [[", key, "]] tables"),
                         concat("use ", least, " to ", most_tables));
    }
    // '/' follows '.', so these bounds hold exactly the keys below `key`.
    values_.erase(values_.lower_bound(key + '.'), values_.lower_bound(key + '/'));
    table_counts_[key] = count;
    for (std::size_t number = 0; number < count; ++number) {
        assign(concat(key, ".", number), list.children[number], source);
    }
}

void GivenValues::assign_axis(const std::string& key, const Node& node, const Source& source) {
    check_key(key, source.place_of(node));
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
    auto axis = std::make_shared<const GivenAxis>(GivenAxis{key, node.children, source});
    const auto same = std::find_if(axes_.begin(), axes_.end(),
                                   [&](const auto& other) { return other->key == key; });
    if (same != axes_.end() && (*same)->source.layer == source.layer && node.line != 0) {
        throw InputError(
            source.place_of(node),
            concat(quote(key), " is already swept at ", source.place_of((*same)->values.front())),
            "keep one list");
    }
    (same != axes_.end() ? *same : axes_.emplace_back()) = std::move(axis);
}

/// A key without a number stands for that key in every one of the tables.
std::vector<std::string> GivenValues::numbered_keys(const std::string& key,
                                                    const std::string& place) const {
    for (const auto& [table, count] : table_counts_) {
        if (!starts_with(key, table + ".")) continue;
        const std::string name = key.substr(key.rfind('.'));
        std::vector<std::string> keys;
        for (std::size_t number = 0; number < count; ++number) {
            std::string numbered = table + '.';
            numbered.append(std::to_string(number)).append(name);
            if (key == numbered || key == table + name) keys.push_back(numbered);
        }
        if (!keys.empty()) return keys;
        throw InputError(place, concat("there is no [[", table, "]] table for ", quote(key)),
                         count == 0 ? "add one, with double brackets"
                                    : concat("they are numbered 0 to ", count - 1));
    }
    return {key};
}

const Given* GivenValues::find(const std::string& key) const {
    const auto found = values_.find(key);
    return found == values_.end() ? nullptr : found->second.get();
}

const Given* GivenValues::find_in_any_table(const std::string& key) const {
    for (const auto& [numbered, given] : values_) {
        if (numbered == key || without_number(numbered) == key) return given.get();
    }
    return nullptr;
}

int GivenValues::layer_of(const std::string& key) const {
    const Given* given = find(key);
    return given != nullptr ? given->layer : -1;
}

InputError GivenValues::locate(const InputError& error) const {
    const std::string key = error.place().substr(0, error.place().find(':'));
    if (!is_key(key)) return error;
    const Given* given = find_in_any_table(key);
    const bool lone_master = masters() == 1 && starts_with(key, "workload.");
    const std::string shown = lone_master ? without_number(key) : key;
    const InputError named(shown + error.place().substr(key.size()), error.cause(), error.cure());
    if (given == nullptr) return files_.empty() ? named : named.within(files_.front());
    if (given->place != "--set " + shown) return named.within(given->place);
    return {"--set " + named.place(), error.cause(), error.cure()};
}

}  // namespace mbusim::config
