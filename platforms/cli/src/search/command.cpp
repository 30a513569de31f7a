#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <csignal>
#include <limits>
#include <optional>
#include <stdexcept>
#include <string>

#include <mbusim/base/parsing.hpp>
#include <mbusim/text/words.hpp>

#include "saved_search.hpp"
#include "tailoring.hpp"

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

/// The goal that the file of --resume was made for, as far as it says, or what suits --config.
CommandedGoal default_goal(const Invocation& call, const std::optional<Tailoring>& tailoring) {
    CommandedGoal goal;
    if (tailoring) goal.criterion = SearchCriterion::silent_fit;
    const std::optional<std::string> path = call.text("resume");
    if (path && !is_stream(*path)) {
        const CodeFile file = read_code_file(*path);
        goal.data_bits = file.code->k();
        goal.bursts = file.bursts;
        if (goal.bursts.empty() && file.code->description().corrects_any == 1) goal.bursts = {"1"};
        goal.detect = file.detect;
        if (file.search) {
            goal.criterion = static_cast<SearchCriterion>(
                index_of_name(criterion_words, file.search->minimise, "criterion"));
            if (!file.search->to_flag.empty()) goal.detect = file.search->to_flag;
            // Fewer would be found, and would replace the file's code with a weaker one.
            if (is_tailored(goal) || !file.search->to_flag.empty())
                goal.check_bits = file.code->n() - file.code->k();
        }
    } else if (tailoring) {
        goal.data_bits = tailoring->data_bits();
        goal.bursts = {"1"};
    } else {
        for (const char* option : {"data-bits", "correct"}) call.required(option);
    }
    return goal;
}

CommandedGoal search_goal_of(const Invocation& call, const std::optional<Tailoring>& tailoring) {
    CommandedGoal goal = default_goal(call, tailoring);
    goal.data_bits = static_cast<unsigned>(
        call.count("data-bits", 1, Bits::capacity - 1).value_or(goal.data_bits));
    goal.bursts = call.parsed("correct", list_items).value_or(goal.bursts);
    goal.detect = call.parsed("detect", list_items).value_or(goal.detect);
    // In one order, so that the same set gives the same file.
    for (std::vector<std::string>* items : {&goal.bursts, &goal.detect}) {
        std::sort(items->begin(), items->end(), [](const auto& left, const auto& right) {
            return std::pair(left.size(), left) < std::pair(right.size(), right);
        });
    }
    if (const auto checks = call.count("check-bits", 1, most_searched_check_bits)) {
        goal.check_bits = static_cast<unsigned>(*checks);
    }
    goal.criterion =
        call.choice<SearchCriterion>("minimise", criterion_words).value_or(goal.criterion);
    try {
        fewest_check_bits(goal);
    } catch (const InputError& error) {
        std::string option = error.place() == "bursts" ? "correct" : error.place();
        std::replace(option.begin(), option.end(), '_', '-');
        throw InputError("--" + option, error.cause(), error.cure());
    }
    if (!is_tailored(goal)) return goal;
    if (!tailoring) {
        throw InputError(
            "--minimise",
            quote(criterion_word(goal.criterion)) + " needs the radiation and the memory",
            "name their configuration with --config");
    }
    tailoring->complete(goal);
    return goal;
}

/// The options of `mbusim search`, checked, with the files that they name.
struct SearchRequest {
    /// Throws InputError.
    explicit SearchRequest(const Invocation& call)
        : tailoring(Tailoring::asked_by(call)),
          goal(search_goal_of(call, tailoring)),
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
        if (start && is_tailored(goal)) goal.check_bits = start->matrix.check_bits;

        if (start && start->record) seed = start->record->seed;
        seed = call.count("seed", 0, largest_recorded).value_or(seed);
        const auto checked_name = [](const std::string& name) {
            check_code_name(name);
            return name;
        };
        chosen_name = call.parsed("name", checked_name).value_or(start ? start->chosen_name : "");
    }

    /// Whether `start` is an earlier state of this very search, whose steps need no repeating.
    bool continues() const {
        return start && start->record && start->record->seed == seed &&
               start->record->minimise == criterion_word(goal.criterion);
    }

    std::optional<Tailoring> tailoring;
    CommandedGoal goal;
    std::optional<std::uint64_t> steps;
    std::optional<double> seconds;
    std::optional<SearchFile> out;
    std::optional<SavedSearch> start;
    std::uint64_t seed = 1;
    std::string chosen_name;
};

/// A signal handler can reach nothing but a global.
std::atomic<bool> search_interrupted = false;

/// What ends a search early: its time, Ctrl-C or SIGTERM. While this lives, those signals leave the
/// process running, so that it can save and report its best.
class SearchLimits {
public:
    explicit SearchLimits(std::optional<double> seconds) : seconds_(seconds) {
        search_interrupted = false;
        struct sigaction action {};
        action.sa_handler = [](int) { search_interrupted = true; };
        action.sa_flags = SA_RESTART;
        for (std::size_t i = 0; i < signals.size(); ++i)
            sigaction(signals[i], &action, &previous_[i]);
    }
    SearchLimits(const SearchLimits&) = delete;
    SearchLimits& operator=(const SearchLimits&) = delete;
    ~SearchLimits() {
        for (std::size_t i = 0; i < signals.size(); ++i)
            sigaction(signals[i], &previous_[i], nullptr);
    }

    /// Any thread may ask.
    bool reached() const {
        return search_interrupted || (seconds_ && elapsed_seconds() >= *seconds_);
    }
    double elapsed_seconds() const {
        return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
    }

private:
    static constexpr std::array<int, 2> signals{SIGINT, SIGTERM};

    std::optional<double> seconds_;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    std::array<struct sigaction, signals.size()> previous_{};
};

struct SearchOutcome {
    std::optional<SavedSearch> best;
    std::uint64_t steps = 0;
    std::string stopped_by;
    bool saved = false;
};

std::string search_progress_of(const SearchState& state) {
    if (!state.best) return fmt::format("step {}, no matrix yet", state.steps);
    return fmt::format("step {}, {} check bits, {} ones, heaviest row {}", state.steps,
                       state.best->check_bits, state.best->total_ones(),
                       state.best->heaviest_row());
}

std::string reason_for_stop(const SearchRequest& request, const SearchState& state) {
    if (state.best && is_proven_lightest(*state.best, request.goal)) return "lightest";
    if (request.steps && state.steps >= *request.steps) return "steps";
    return search_interrupted ? "interrupt" : "time";
}

SearchOutcome search_and_save(SearchRequest& request, unsigned jobs) {
    const SearchLimits limits(request.seconds);
    Progress progress("searching");
    SearchOutcome outcome{request.start};
    SearchState start;
    if (outcome.best) {
        outcome.best->chosen_name = request.chosen_name;
        start.best = outcome.best->matrix;
    }
    // A matrix from another search keeps that search's record until this one beats it.
    bool is_ours = request.continues();
    if (is_ours) start.steps = request.start.value().record.value().steps;

    double last_save = 0;
    const auto save = [&] {
        outcome.saved = request.out && outcome.best && request.out->save(*outcome.best);
        last_save = limits.elapsed_seconds();
    };
    const auto on_step = [&](const SearchState& state, bool improved) {
        constexpr double seconds_between_saves = 10;
        is_ours = is_ours || improved;
        if (is_ours) {
            outcome.best = {
                state.best.value(), request.chosen_name,
                SearchRecord{criterion_word(request.goal.criterion), request.seed, state.steps}};
        }
        if (improved || limits.elapsed_seconds() > last_save + seconds_between_saves) save();
        progress.show(search_progress_of(state));
    };
    const SearchState end = search_matrix(
        request.goal,
        {request.seed, request.steps, jobs, [&] { return limits.reached(); }, on_step}, start);
    save();
    outcome.steps = end.steps;
    outcome.stopped_by = reason_for_stop(request, end);
    return outcome;
}

void print_search_json(const SearchRequest& request, const SearchOutcome& outcome,
                       const std::vector<Verdict>& verdicts) {
    const SavedSearch& best = outcome.best.value();
    const std::shared_ptr<SyndromeCode> code = best.code(request.goal);
    Json document = new_document();
    document.update({{"name", best.name(request.goal)},
                     {"n", code->n()},
                     {"k", code->k()},
                     {"total_ones", best.matrix.total_ones()},
                     {"heaviest_row", best.matrix.heaviest_row()},
                     {"correct", request.goal.bursts},
                     {"correct_cells", further_corrections(best.matrix, request.goal)},
                     {"detect", best.flagged(request.goal)},
                     {"miscorrected", detection_of(best.matrix, request.goal).miscorrected},
                     {"steps", outcome.steps},
                     {"resumed", request.start.has_value()},
                     {"stopped_by", outcome.stopped_by},
                     {"command", best.record ? Json(best.command(request.goal)) : Json()}});
    for (const Bits& row : code->parity_checks()) document["h"].push_back(row.binary(code->n()));
    document["lifetime"] = json_of(verdicts);
    print_json(document);
}

void print_search_table(const SearchRequest& request, const SearchOutcome& outcome) {
    const SavedSearch& best = outcome.best.value();
    const bool lightest = outcome.stopped_by == "lightest";
    TextTable table;
    table.add({"code", best.name(request.goal)});
    table.add({"n, k", concat(best.matrix.columns.size(), ", ", request.goal.data_bits)});
    const std::size_t further = further_corrections(best.matrix, request.goal).size();
    table.add(
        {"corrects", fmt::format("{}{}", fmt::join(request.goal.bursts, ", "),
                                 further == 0 ? "" : concat(" and ", further, " more patterns"))});
    if (const auto flagged = best.flagged(request.goal); !flagged.empty())
        table.add({"flags", fmt::format("{}", fmt::join(flagged, ", "))});
    table.add({"total ones", std::to_string(best.matrix.total_ones())});
    table.add({"heaviest row", std::to_string(best.matrix.heaviest_row())});
    if (request.start) {
        const SystematicMatrix& start = request.start->matrix;
        table.add({"resumed from",
                   concat(start.total_ones(), " ones, heaviest row ", start.heaviest_row())});
    }
    table.add({"steps", std::to_string(outcome.steps)});
    table.add({"stopped by", lightest ? "proof that no matrix is lighter" : outcome.stopped_by});
    if (outcome.saved) table.add({"saved in", request.out.value().path()});
    table.print();
    if (!outcome.saved) fmt::print("\n{}", best.text(request.goal));
    std::fflush(stdout);  // judging takes a while, and Ctrl-C would end it
}

int run_search_command(const Invocation& call) {
    SearchRequest request(call);
    const SearchOutcome outcome = search_and_save(request, call.jobs());
    if (!outcome.best && outcome.steps == 0) {
        throw std::runtime_error(
            "the search ended before its first step did; give it more --time, or fewer check bits");
    }
    if (!outcome.best) {
        throw std::runtime_error(concat("no matrix found in ", outcome.steps,
                                        " steps, which does not prove that none exists; ",
                                        request.goal.check_bits ? "raise or omit --check-bits"
                                                                : "correct or flag fewer patterns",
                                        ", or search longer with another --seed"));
    }
    const unsigned checks = outcome.best->matrix.check_bits;
    if (const unsigned fewest = fewest_check_bits(request.goal);
        !request.goal.check_bits && checks > fewest) {
        warn(concat("counting allows ", fewest,
                    " check bits, but no matrix was found with fewer than ", checks,
                    "; --check-bits spends all the time on one number"));
    }
    if (const std::string broken = broken_promise(detection_of(outcome.best->matrix, request.goal));
        !broken.empty()) {
        warn(
            concat("with ", checks, " check bits, ", broken,
                   "; the code file does not promise them. Without --check-bits, all are flagged"));
    }
    if (!call.json()) print_search_table(request, outcome);
    std::vector<Verdict> verdicts;
    if (request.tailoring && !search_interrupted)
        verdicts =
            request.tailoring->judge(outcome.best->code(request.goal), request.goal.criterion);
    if (call.json()) {
        print_search_json(request, outcome, verdicts);
    } else {
        print(verdicts);
    }
    if (request.out && !outcome.saved) {
        throw std::runtime_error(quote(request.out->path()) +
                                 " was changed during the search and is left as it is; the best "
                                 "matrix is on standard output");
    }
    return 0;
}

}  // namespace

Command search_command() {
    return {
        "search",
        "find a parity-check matrix for a set of bursts, or for your radiation",
        {},
        {{"data-bits", "K", "the width of the data"},
         {"correct", "BURSTS", "what to correct at every position, lowest cell first: 1,11,101"},
         {"detect", "PATTERNS", "what to flag: bursts, or any:2 for all else of up to two flips"},
         {"check-bits", "R",
          "default: the fewest for which a matrix is found, or the configured code's"},
         {"minimise", "WHAT", "ones (default), row; with --config, silent (default) or failures"},
         {"config", "FILE", "the radiation and the memory to fit the code to, and to judge it in"},
         set_option(),
         {"time", "TIME", "stop after this long (default: 30s, or no limit with --steps)"},
         {"steps", "N", "stop at step N, with the same result on every machine"},
         {"seed", "N", "default: 1, or that of the resumed search"},
         {"out", "FILE", "keep the best in this code file; a repeated command resumes from it"},
         {"resume", "FILE", "go on from this code file's matrix and goal; it is the default --out"},
         {"name", "NAME", "the code's name (default: burst-n-k, or tailored-n-k)"},
         jobs_option()},
        {"mbusim search --data-bits 16 --correct 1,11,101,111,1111 --time 30s --out qaec.toml",
         "mbusim search --data-bits 32 --correct 1,11,101,1001 --minimise row --steps 20",
         "mbusim search --data-bits 32 --correct 1 --detect any:2",
         "mbusim search --config configs/leo.toml --correct 1,11 --check-bits 8 --out mine.toml"},
        run_search_command};
}

}  // namespace mbusim::commands
