#pragma once

#include <map>
#include <string>

#include <mbusim/codes/catalogue.hpp>
#include <mbusim/codes/word_format.hpp>
#include <mbusim/config/experiment.hpp>

#include "given.hpp"

namespace mbusim::config {

/// Builds each code once, however many points of a sweep name it.
class CodeShelf {
public:
    struct Entry {
        CodePtr code;
        std::string file;  ///< empty for a code of the catalogue
    };

    explicit CodeShelf(Catalogue catalogue) : catalogue_(std::move(catalogue)) {}

    const Entry& find(const std::string& name_or_path, const std::filesystem::path& folder);

private:
    Catalogue catalogue_;
    std::map<std::pair<std::string, std::string>, Entry> entries_;
};

// From given values to checked structs, in steps that each build on the one before. They throw
// InputError with a numbered key as its place, or a line of one of the files that the keys name.

/// Reads every key, and looks the code up.
Experiment read_experiment(const GivenValues& given, CodeShelf& codes);
/// Checks the memory, and loads its image and its chosen upsets.
void complete_memory(Experiment& experiment);
void check_mission(const Mission& mission);

}  // namespace mbusim::config
