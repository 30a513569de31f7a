#pragma once

#include <mbusim/command_line/invocation.hpp>

#include "file.hpp"

namespace mbusim::commands {

/// The options of `mbusim search`, checked, with the files that they name.
struct SearchRequest {
    /// Throws InputError.
    explicit SearchRequest(const Invocation& call);

    /// Whether `start` is an earlier state of this very search, whose steps need no repeating.
    bool continues() const;

    SearchGoal goal;
    std::optional<std::uint64_t> steps;
    std::optional<double> seconds;
    std::optional<SearchFile> out;
    std::optional<SavedSearch> start;
    std::uint64_t seed = 1;
    std::string chosen_name;
};

}  // namespace mbusim::commands
