#include "key_names.hpp"

#include <algorithm>
#include <set>

#include <mbusim/text/words.hpp>

#include "keys.hpp"

namespace mbusim::config {
namespace {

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
            if (name_part(known) == name) {
                return home.empty() ? "it belongs at the top, before any table"
                                    : concat("it belongs in [", home, "], as ", known);
            }
            if (home == table) siblings.push_back(name_part(known));
        }
    }
    return name == "extends" ? "it belongs at the top of a file" : suggest(name, siblings);
}

}  // namespace

std::string without_number(const std::string& key) {
    for (const std::string_view table : {"workload.", "mission.phase."}) {
        if (!starts_with(key, table)) continue;
        const std::size_t end =
            std::min(key.find_first_not_of("0123456789", table.size()), key.size());
        if (end > table.size() && (end == key.size() || key[end] == '.')) {
            return key.substr(0, table.size() - 1) + key.substr(end);
        }
    }
    return key;
}

bool is_key(const std::string& key) {
    return known_names().keys.count(without_number(key)) != 0;
}

bool is_table(const std::string& key) {
    return known_names().tables.count(without_number(key)) != 0;
}

void check_key(const std::string& key, const std::string& place) {
    if (is_key(key) || is_table(key)) return;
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

}  // namespace mbusim::config
