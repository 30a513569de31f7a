#include <algorithm>
#include <limits>

#include <mbusim/text/line_reader.hpp>
#include <mbusim/text/quantity.hpp>

#include "search.hpp"

namespace mbusim::commands {
namespace {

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
