#include "unresolve.hpp"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include <mbusim/config/keys.hpp>

namespace mbusim::config {
namespace {

Node* member_named(Node& table, const std::string& name) {
    const auto found = std::find_if(table.children.begin(), table.children.end(),
                                    [&](const Node& member) { return member.name == name; });
    return found == table.children.end() ? nullptr : &*found;
}

/// A value that may follow from the others, and what stands in its place once it is taken back. A
/// node with no name is left out.
struct Derived {
    Node* node;
    Node other;
};

bool same(const Node* inherited, const Node& member) {
    return inherited != nullptr && to_text(inherited->value()) == to_text(member.value());
}

/// Whether the table's file of shapes, or its cross-section, may have given the member.
bool may_come_from_input(const Node& member, Node& table, Node* parent) {
    if (member.name == "rate") return member_named(table, "cross_section") != nullptr;
    constexpr std::array keys{"shape", "sizes", "steps", "patterns", "observed"};
    const Node* const file = member_named(table, "shapes");
    return file != nullptr &&
           (parent == nullptr || !same(member_named(*parent, "shapes"), *file)) &&
           std::find(keys.begin(), keys.end(), member.name) != keys.end();
}

/// Null unless the key's default is worked out from others.
const KeyDescription* derived_row(const std::string& key) {
    const bool follows_time = key == "memory.read_cycles" || key == "memory.write_cycles";
    for (const KeyDescription& row : describe_keys()) {
        if (row.name == key && (follows_time || row.default_value == "auto")) return &row;
    }
    return nullptr;
}

/// `parent` is the table from which this one inherits.
void list_derived(Node& table, const std::string& path, Node* parent,
                  std::vector<Derived>& values) {
    for (Node& member : table.children) {
        const std::string key = path + member.name;
        const Node* inherited = parent != nullptr ? member_named(*parent, member.name) : nullptr;
        if (same(inherited, member) || may_come_from_input(member, table, parent)) {
            values.push_back({&member, {}});
        } else if (member.kind == Node::Kind::table) {
            list_derived(member, key + '.', nullptr, values);
        } else if (is_repeated_table(key)) {
            for (Node& item : member.children)
                list_derived(item, key + '.', key == "workload" ? nullptr : &table, values);
        } else if (const KeyDescription* row = derived_row(key)) {
            values.push_back(
                {&member, {Node::Kind::scalar, member.name, 0, {row->default_value}, {}}});
        }
    }
}

Node without_nameless(Node node) {
    std::vector<Node> kept;
    for (Node& child : node.children) {
        if (node.kind == Node::Kind::list || !child.name.empty())
            kept.push_back(without_nameless(std::move(child)));
    }
    node.children = std::move(kept);
    return node;
}

/// Nearly all can be taken back, so it tries them together, and halves only a group that fails.
/// Gives those that must stay.
std::vector<Derived> take_back(std::vector<Derived> values,
                               const std::function<bool()>& is_unchanged) {
    const auto toggle = [&] {
        for (Derived& value : values) std::swap(*value.node, value.other);
    };
    toggle();
    if (values.empty() || is_unchanged()) return {};
    toggle();
    if (values.size() == 1) return values;
    const auto middle = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
    std::vector<Derived> staying = take_back({values.begin(), middle}, is_unchanged);
    for (Derived& value : take_back({middle, values.end()}, is_unchanged))
        staying.push_back(std::move(value));
    return staying;
}

}  // namespace

bool is_resolved(const Node& document) {
    constexpr std::array tables{"memory", "ecc", "scrub", "faults", "mission", "workload"};
    return std::all_of(tables.begin(), tables.end(), [&](const char* name) {
        return std::any_of(document.children.begin(), document.children.end(),
                           [&](const Node& member) { return member.name == name; });
    });
}

void unresolve(Node& document, const Resolve& resolve) {
    const auto unresolve_table = [&](Node& table, const char* path, Node* parent) {
        const std::optional<std::string> resolved = resolve(document);
        if (!resolved) return;  // reading it for good will say why
        std::vector<Derived> values;
        list_derived(table, path, parent, values);
        // One may have to wait until another has gone, as `observed` must for `sizes`.
        for (std::size_t tried = 0; std::exchange(tried, values.size()) != values.size();) {
            values = take_back(std::move(values),
                               [&] { return resolve(without_nameless(document)) == resolved; });
        }
    };
    // Phases do not depend on each other. Tried one at a time, many of them still take little time.
    Node no_phases;
    Node* const listed = member_named(*member_named(document, "mission"), "phase");
    Node& phases = listed != nullptr && listed->kind == Node::Kind::list ? *listed : no_phases;
    std::vector<Node> all = std::exchange(phases.children, {});
    for (Node& phase : all) {
        phases.children = {phase};
        unresolve_table(phases.children.front(), "mission.phase.",
                        member_named(document, "faults"));
        phase = std::move(phases.children.front());
    }
    phases.children.clear();
    unresolve_table(document, "", nullptr);
    phases.children = std::move(all);
    document = without_nameless(std::move(document));
}

}  // namespace mbusim::config
