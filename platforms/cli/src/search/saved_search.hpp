// A search as its code file keeps it.
#pragma once

#include <fmt/ranges.h>

#include <mbusim/analysis/tailoring.hpp>
#include <mbusim/codes/bursts.hpp>
#include <mbusim/config/code_file.hpp>
#include <mbusim/text/atomic_file.hpp>
#include <mbusim/text/line_reader.hpp>

#include "../commands.hpp"

namespace mbusim::commands {

/// In the order of SearchCriterion.
inline const std::vector<std::string> criterion_words{"ones", "row", "silent", "failures"};

inline const std::string& criterion_word(SearchCriterion criterion) {
    return criterion_words[static_cast<std::size_t>(criterion)];
}

struct CommandedGoal : SearchGoal {
    std::string config_options;  ///< as a shell takes them; empty unless the goal has upsets
    std::string upsets_checksum;
};

/// What a matrix cannot keep of `detect`; empty if it keeps all.
inline std::string broken_promise(const Detection& detection) {
    if (detection.miscorrected == 0) return "";
    return fmt::format(
        "{} of the {} patterns to flag ({:.1f}%) are miscorrected, each as a corrected burst of as "
        "many flips",
        detection.miscorrected, detection.patterns,
        100 * static_cast<double>(detection.miscorrected) /
            static_cast<double>(detection.patterns));
}

/// A search's best matrix, as its code file has it.
struct SavedSearch {
    SystematicMatrix matrix;
    std::string chosen_name;  ///< empty for the usual one
    /// The search that gives this matrix; none if it was brought from elsewhere.
    std::optional<SearchRecord> record;

    std::string usual_name(const std::string& family) const {
        return concat(family, '-', matrix.columns.size(), '-',
                      matrix.columns.size() - matrix.check_bits);
    }
    std::string name(const SearchGoal& goal) const {
        return chosen_name.empty() ? usual_name(goal.upsets ? "tailored" : "burst") : chosen_name;
    }

    std::shared_ptr<SyndromeCode> code(const SearchGoal& goal) const {
        const auto of_bursts = make_burst_code("burst", matrix.columns, goal.bursts);
        std::vector<SyndromeCode::Pattern> patterns = of_bursts->correctable();
        for (const auto& further : further_corrections(matrix, goal)) patterns.push_back(further);
        return std::make_shared<SyndromeCode>(Code::Description{name(goal)}, of_bursts->grid(),
                                              of_bursts->parity_checks(), patterns);
    }

    /// The command that gives the matrix again; there must be a record.
    std::string command(const CommandedGoal& goal) const {
        const SearchRecord& search = record.value();
        return fmt::format(
            "mbusim search --data-bits {} --correct {}{}{} --check-bits {} --minimise {} --seed {} "
            "--steps {}{}",
            goal.data_bits, fmt::join(goal.bursts, ","), goal.detect.empty() ? "" : " --detect ",
            fmt::join(goal.detect, ","), matrix.check_bits, search.minimise, search.seed,
            search.steps, goal.config_options);
    }

    /// The items of `detect` that hold without exception.
    std::vector<std::string> flagged(const SearchGoal& goal) const {
        std::vector<std::string> items;
        SearchGoal one{goal.data_bits, goal.bursts};
        for (const std::string& item : goal.detect) {
            one.detect = {item};
            if (detection_of(matrix, one).miscorrected == 0) items.push_back(item);
        }
        return items;
    }

    std::string text(const CommandedGoal& goal) const {
        std::string comment =
            concat(matrix.total_ones(), " ones, ", matrix.heaviest_row(), " in the heaviest row",
                   record ? ", from\n" + command(goal) : "");
        if (goal.upsets)
            comment +=
                "\nThe upsets that it is fitted to have the checksum " + goal.upsets_checksum + '.';
        std::optional<SearchRecord> search = record;
        const std::string broken = broken_promise(detection_of(matrix, goal));
        if (!broken.empty()) comment += '\n' + broken + '.';
        if (search) search->to_flag = broken.empty() ? std::vector<std::string>{} : goal.detect;
        return code_file_text(*code(goal), {name(goal), goal.bursts, comment, search, flagged(goal),
                                            further_corrections(matrix, goal)});
    }
};

/// Throws InputError, with no place, unless the code is one that the search could have found.
inline SystematicMatrix matrix_meeting(const SearchGoal& goal, const SyndromeCode& code) {
    const unsigned checks = code.n() - code.k();
    if (code.k() != goal.data_bits || checks != goal.check_bits.value_or(checks) ||
        checks > most_searched_check_bits) {
        throw InputError("", concat("it has ", code.k(), " data bits and ", checks, " check bits"),
                         "");
    }
    SystematicMatrix matrix{checks, std::vector<std::uint64_t>(code.n())};
    for (unsigned cell = 0; cell < code.n(); ++cell) {
        matrix.columns[cell] = code.syndrome(Bits::at({cell})).limb(0);
    }
    make_burst_code("burst", matrix.columns, goal.bursts);
    if (!detection_of(matrix, goal).meets_goal)
        throw InputError("", "it does not flag all that --detect asks", "");
    return matrix;
}

/// Where the tables start that `mbusim cost --write` has added, or else the text's end. They are no
/// edit of the search, and their fingerprints retire them if it finds a better matrix.
inline std::size_t start_of_costs(std::string_view text) {
    const std::size_t start = text.find("\n[encoder]\n");
    const bool added = start != text.npos && text.find("\nfingerprint = ", start) != text.npos &&
                       text.find("[search]", start) == text.npos;
    return added ? start : text.size();
}

inline bool is_unedited(const std::string& text, const SavedSearch& search,
                        const CommandedGoal& goal) {
    return search.text(goal) == text.substr(0, start_of_costs(text));
}

/// Any code file whose matrix meets the goal. Throws InputError.
inline SavedSearch read_saved_search(const std::string& path, const CommandedGoal& goal) {
    const CodeFile file = read_code_file(path);
    SavedSearch saved{{}, "", file.search};
    try {
        saved.matrix = matrix_meeting(goal, *file.code);
    } catch (const InputError& error) {
        throw InputError(path, "this code does not fit the search (" + error.cause() + ")",
                         "resume with the --data-bits, --check-bits, --correct and --detect that "
                         "it was made for");
    }
    if (const std::string& name = file.code->name();
        name != saved.usual_name("burst") && name != saved.usual_name("tailored"))
        saved.chosen_name = name;
    // After an edit, the record may no longer lead to this matrix.
    if (is_stream(path) || !is_unedited(read_text_file(path), saved, goal)) saved.record.reset();
    return saved;
}

/// The file of --out. It replaces nothing but an earlier state of the same search.
class SearchFile {
public:
    /// Throws InputError if the path cannot be written, or holds anything else.
    SearchFile(std::string path, CommandedGoal goal)
        : path_(std::move(path)), goal_(std::move(goal)) {
        if (is_written_directly(path_)) {
            throw InputError("--out",
                             quote(path_) + " is no regular file, so it cannot be kept current",
                             "name a file, or omit --out to have the code file printed");
        }
        const AtomicFile can_be_written(path_);
        try {
            known_text_ = present_text();
            if (known_text_.empty()) return;
            earlier_ = read_saved_search(path_, goal_);
        } catch (const InputError& error) {
            throw InputError("--out", quote(path_) + " would be lost: " + error.cause(),
                             "choose another file, or remove that one");
        }
        const auto& record = earlier_->record;
        if (!is_unedited(known_text_, *earlier_, goal_) ||
            (record && record->minimise != criterion_word(goal_.criterion))) {
            throw InputError(
                "--out",
                quote(path_) +
                    " would be lost: it was edited, or made for another goal or configuration",
                "to go on, repeat the options of the command at its top; to start from its matrix, "
                "give it to --resume and another file to --out");
        }
    }

    const std::string& path() const { return path_; }
    /// What the file held at first.
    const std::optional<SavedSearch>& earlier() const { return earlier_; }

    /// Returns false, and writes nothing, if something else has changed the file meanwhile.
    bool save(const SavedSearch& search) {
        const std::string present = present_text();
        if (!present.empty() && present != known_text_) return false;
        known_text_ = search.text(goal_) + known_text_.substr(start_of_costs(known_text_));
        if (known_text_ != present) write_file(path_, known_text_);
        return true;
    }

private:
    std::string present_text() const {
        return std::filesystem::exists(path_) ? read_text_file(path_) : "";
    }

    std::string path_;
    CommandedGoal goal_;
    std::string known_text_;
    std::optional<SavedSearch> earlier_;
};

}  // namespace mbusim::commands
