#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <limits>

#include <mbusim/base/input_error.hpp>
#include <mbusim/codes/bursts.hpp>
#include <mbusim/text/atomic_file.hpp>
#include <mbusim/text/line_reader.hpp>
#include <mbusim/text/quantity.hpp>
#include <mbusim/text/words.hpp>

#include "search.hpp"

namespace mbusim::commands {
namespace {

/// Throws InputError, with no place, unless the code is one that the search could have found.
SystematicMatrix matrix_meeting(const SearchGoal& goal, const SyndromeCode& code) {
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
    return matrix;
}

/// Where the tables start that `mbusim cost --write` has added, or else the text's end. They are no
/// edit of the search, and their fingerprints retire them if it finds a better matrix.
std::size_t start_of_costs(std::string_view text) {
    const std::size_t start = text.find("\n[encoder]\n");
    const bool added = start != text.npos && text.find("\nfingerprint = ", start) != text.npos &&
                       text.find("[search]", start) == text.npos;
    return added ? start : text.size();
}

bool is_unedited(const std::string& text, const SavedSearch& search, const SearchGoal& goal) {
    return search.text(goal) == text.substr(0, start_of_costs(text));
}

/// TOML's integers are signed, and the code file records these.
constexpr std::uint64_t largest_recorded = std::numeric_limits<std::int64_t>::max();
constexpr double default_search_seconds = 30;

double parse_search_time(const std::string& text) {
    const double seconds = parse_seconds(text);
    if (seconds == 0) throw InputError("", "no time to search", "give a time such as 30s");
    return seconds;
}

/// The goal that the file of --resume was made for, as far as it says.
SearchGoal resumed_goal(const Invocation& call) {
    SearchGoal goal;
    const std::optional<std::string> path = call.text("resume");
    if (!path || is_stream(*path)) {
        for (const char* option : {"data-bits", "correct"}) call.required(option);
        return goal;
    }
    const CodeFile file = read_code_file(*path);
    goal.data_bits = file.code->k();
    goal.bursts = file.bursts;
    if (file.search && file.search->minimise == criterion_word(SearchCriterion::heaviest_row)) {
        goal.criterion = SearchCriterion::heaviest_row;
    }
    return goal;
}

SearchGoal search_goal_of(const Invocation& call) {
    SearchGoal goal = resumed_goal(call);
    goal.data_bits = static_cast<unsigned>(
        call.count("data-bits", 1, Bits::capacity - 1).value_or(goal.data_bits));
    goal.bursts = call.parsed("correct", list_items).value_or(goal.bursts);
    // In one order, so that the same set gives the same file.
    std::sort(goal.bursts.begin(), goal.bursts.end(), [](const auto& left, const auto& right) {
        return std::pair(left.size(), left) < std::pair(right.size(), right);
    });
    if (const auto checks = call.count("check-bits", 1, most_searched_check_bits)) {
        goal.check_bits = static_cast<unsigned>(*checks);
    }
    goal.criterion =
        call.choice<SearchCriterion>("minimise", {"ones", "row"}).value_or(goal.criterion);
    try {
        fewest_check_bits(goal);
    } catch (const InputError& error) {
        std::string option = error.place() == "bursts" ? "correct" : error.place();
        std::replace(option.begin(), option.end(), '_', '-');
        throw InputError("--" + option, error.cause(), error.cure());
    }
    return goal;
}

}  // namespace

std::string criterion_word(SearchCriterion criterion) {
    return criterion == SearchCriterion::total_ones ? "ones" : "row";
}

std::string SavedSearch::name() const {
    const std::size_t cells = matrix.columns.size();
    return chosen_name.empty() ? concat("burst-", cells, '-', cells - matrix.check_bits)
                               : chosen_name;
}

std::shared_ptr<SyndromeCode> SavedSearch::code(const SearchGoal& goal) const {
    return make_burst_code("burst", matrix.columns, goal.bursts);
}

std::string SavedSearch::command(const SearchGoal& goal) const {
    const SearchRecord& search = record.value();
    return fmt::format(
        "mbusim search --data-bits {} --correct {} --check-bits {} --minimise {} --seed {} "
        "--steps {}",
        goal.data_bits, fmt::join(goal.bursts, ","), matrix.check_bits, search.minimise,
        search.seed, search.steps);
}

std::string SavedSearch::text(const SearchGoal& goal) const {
    const std::string comment =
        concat(matrix.total_ones(), " ones, ", matrix.heaviest_row(), " in the heaviest row",
               record ? ", from\n" + command(goal) : "");
    return code_file_text(*code(goal), {name(), goal.bursts, comment, record});
}

SavedSearch read_saved_search(const std::string& path, const SearchGoal& goal) {
    const CodeFile file = read_code_file(path);
    SavedSearch saved{{}, "", file.search};
    try {
        saved.matrix = matrix_meeting(goal, *file.code);
    } catch (const InputError& error) {
        throw InputError(
            path, "this code does not fit the search (" + error.cause() + ")",
            "resume with the --data-bits, --check-bits and --correct that it was made for");
    }
    if (file.code->name() != saved.name()) saved.chosen_name = file.code->name();
    // After an edit, the record may no longer lead to this matrix.
    if (is_stream(path) || !is_unedited(read_text_file(path), saved, goal)) saved.record.reset();
    return saved;
}

SearchFile::SearchFile(std::string path, SearchGoal goal)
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
        throw InputError("--out",
                         quote(path_) + " would be lost: it was edited, or made for another goal",
                         "to start from its matrix, give it to --resume and another file to --out");
    }
}

std::string SearchFile::present_text() const {
    return std::filesystem::exists(path_) ? read_text_file(path_) : "";
}

bool SearchFile::save(const SavedSearch& search) {
    const std::string present = present_text();
    if (!present.empty() && present != known_text_) return false;
    known_text_ = search.text(goal_) + known_text_.substr(start_of_costs(known_text_));
    if (known_text_ != present) write_file(path_, known_text_);
    return true;
}

SearchRequest::SearchRequest(const Invocation& call)
    : goal(search_goal_of(call)),
      steps(call.count("steps", 1, largest_recorded)),
      seconds(call.parsed("time", parse_search_time)) {
    if (!steps && !seconds) seconds = default_search_seconds;

    const std::optional<std::string> resume = call.text("resume");
    if (resume) start = read_saved_search(*resume, goal);
    if (const auto path = call.has("out") ? call.text("out") : resume) out.emplace(*path, goal);
    if (out && out->earlier()) {
        if (resume && !std::filesystem::equivalent(*resume, out->path())) {
            throw InputError("--out", quote(out->path()) + " holds a search of its own",
                             "choose another file, or omit --resume to go on from this one");
        }
        start = out->earlier();
    }

    if (start && start->record) seed = start->record->seed;
    seed = call.count("seed", 0, largest_recorded).value_or(seed);
    const auto checked_name = [](const std::string& name) {
        check_code_name(name);
        return name;
    };
    chosen_name = call.parsed("name", checked_name).value_or(start ? start->chosen_name : "");
}

bool SearchRequest::continues() const {
    return start && start->record && start->record->seed == seed &&
           start->record->minimise == criterion_word(goal.criterion);
}

}  // namespace mbusim::commands
