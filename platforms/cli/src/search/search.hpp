#pragma once

#include <optional>
#include <string>

#include <mbusim/analysis/search/matrix_search.hpp>
#include <mbusim/command_line/invocation.hpp>
#include <mbusim/config/code_file.hpp>

namespace mbusim::commands {

/// A search's best matrix, as its code file has it.
struct SavedSearch {
    SystematicMatrix matrix;
    std::string chosen_name;  ///< empty for burst-n-k
    /// The search that gives this matrix; none if it was brought from elsewhere.
    std::optional<SearchRecord> record;

    std::string name() const;
    std::shared_ptr<SyndromeCode> code(const SearchGoal& goal) const;
    /// The command that gives the matrix again; there must be a record.
    std::string command(const SearchGoal& goal) const;
    std::string text(const SearchGoal& goal) const;
};

/// "ones" or "row".
std::string criterion_word(SearchCriterion criterion);

/// Any code file whose matrix meets the goal. Throws InputError.
SavedSearch read_saved_search(const std::string& path, const SearchGoal& goal);

/// The file of --out. It replaces nothing but an earlier state of the same search.
class SearchFile {
public:
    /// Throws InputError if the path cannot be written, or holds anything else.
    SearchFile(std::string path, SearchGoal goal);

    const std::string& path() const { return path_; }
    /// What the file held at first.
    const std::optional<SavedSearch>& earlier() const { return earlier_; }

    /// Returns false, and writes nothing, if something else has changed the file meanwhile.
    bool save(const SavedSearch& search);

private:
    std::string present_text() const;

    std::string path_;
    SearchGoal goal_;
    std::string known_text_;
    std::optional<SavedSearch> earlier_;
};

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
