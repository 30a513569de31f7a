#include <mbusim/codes/catalogue.hpp>

#include <algorithm>

#include <mbusim/base/input_error.hpp>

namespace mbusim {

void Catalogue::add(CodePtr code) {
    std::string name = code->name();
    if (contains(name)) {
        throw InputError("", "the catalogue already has a code " + quote(name),
                         "give yours another name");
    }
    entries_.push_back({std::move(name), [code = std::move(code)] { return code; }});
}

bool Catalogue::contains(std::string_view name) const {
    return std::any_of(entries_.begin(), entries_.end(),
                       [&](const Entry& entry) { return same_word(entry.name, name); });
}

CodePtr Catalogue::find(std::string_view name) const {
    for (const Entry& entry : entries_) {
        if (same_word(entry.name, name)) return entry.build();
    }
    throw InputError("", "unknown code " + quote(name),
                     suggest(name, names(), "\"mbusim codes\" lists the catalogue"));
}

std::vector<std::string> Catalogue::names() const {
    std::vector<std::string> all;
    all.reserve(entries_.size());
    for (const Entry& entry : entries_) all.push_back(entry.name);
    return all;
}

}  // namespace mbusim
