#include <mbusim/sweep/space.hpp>

#include <algorithm>

#include <mbusim/config/keys.hpp>
#include <mbusim/text/quantity.hpp>

namespace mbusim::sweep {
namespace {

/// A value may be a whole table of keys.
bool sets_condition(const std::string& key, const ConfigValue& value) {
    if (config::is_condition(key)) return true;
    const auto* table = std::get_if<ConfigValue::Table>(&value.content);
    return table != nullptr && std::any_of(table->begin(), table->end(), [&](const auto& member) {
               return sets_condition(key + "." + member.first, member.second);
           });
}

}  // namespace

Space::Space(std::vector<Axis> axes) : axes_(std::move(axes)) {
    for (const Axis& axis : axes_) {
        size_ *= axis.values.size();
        if (size_ <= most_points) continue;
        throw InputError("[sweep]",
                         concat("the lists make more than ", format_count(most_points), " points"),
                         "shorten them, or split the sweep");
    }
}

Space Space::of(const std::vector<SweepAxis>& lists) {
    std::vector<Axis> axes;
    for (const SweepAxis& list : lists) {
        Axis& axis = axes.emplace_back(Axis{list.key});
        for (const ConfigValue& value : list.values) {
            axis.values.push_back(to_text(value));
            axis.condition |=
                list.key == "extends" ? list.files_set_conditions : sets_condition(list.key, value);
        }
    }
    return Space(std::move(axes));
}

bool Space::sweeps(const std::string& key) const {
    return std::any_of(axes_.begin(), axes_.end(),
                       [&](const Axis& axis) { return axis.key == key; });
}

std::vector<std::size_t> Space::choices(std::size_t point) const {
    std::vector<std::size_t> chosen(axes_.size());
    for (std::size_t axis = axes_.size(); axis-- > 0; point /= axes_[axis].values.size()) {
        chosen[axis] = point % axes_[axis].values.size();
    }
    return chosen;
}

std::vector<std::string> Space::values(std::size_t point) const {
    std::vector<std::string> chosen;
    for (const std::size_t choice : choices(point)) {
        chosen.push_back(axes_[chosen.size()].values[choice]);
    }
    return chosen;
}

std::size_t Space::conditions_of(std::size_t point) const {
    const std::vector<std::size_t> chosen = choices(point);
    std::size_t first = 0;
    for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
        first = first * axes_[axis].values.size() + (axes_[axis].condition ? chosen[axis] : 0);
    }
    return first;
}

std::string Space::describe(std::size_t point) const {
    std::string text = concat("point ", point);
    const std::vector<std::string> chosen = values(point);
    for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
        text += concat(axis == 0 ? ": " : ", ", axes_[axis].key, " = ", quote(chosen[axis]));
    }
    return text;
}

}  // namespace mbusim::sweep
