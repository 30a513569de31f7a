#pragma once

#include <algorithm>
#include <initializer_list>
#include <string_view>

#include <mbusim/text/words.hpp>

namespace mbusim::sweep {

/// Whether a dotted key is one of `groups`, or lies within one of them.
inline bool lies_in(std::string_view key, std::initializer_list<std::string_view> groups) {
    return std::any_of(groups.begin(), groups.end(), [&](std::string_view group) {
        return starts_with(key, group) && (key.size() == group.size() || key[group.size()] == '.');
    });
}

}  // namespace mbusim::sweep
