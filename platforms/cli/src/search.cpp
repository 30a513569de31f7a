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

#include <mbusim/analysis/search/matrix_search.hpp>
#include <mbusim/codes/bursts.hpp>
#include <mbusim/config/code_file.hpp>
#include <mbusim/text/atomic_file.hpp>
#include <mbusim/text/line_reader.hpp>
#include <mbusim/text/words.hpp>

#include "commands.hpp"

namespace mbusim::commands {
namespace {

std::string criterion_word(SearchCriterion criterion) {
    return criterion == SearchCriterion::total_ones ? "ones" : "row";
}

/// A search's best matrix, as its code file has it.
struct SavedSearch {
    SystematicMatrix matrix;
    std::string chosen_name;  ///< empty for burst-n-k
    /// The search that gives this matrix; none if it was brought from elsewhere.
    std::optional<SearchRecord> record;

    std::string name() const {
        const std::size_t cells = matrix.columns.size();
        return chosen_name.empty() ? concat("burst-", cells, '-', cells - matrix.check_bits)
                                   : chosen_name;
    }

    std::shared_ptr<SyndromeCode> code(const SearchGoal& goal) const {
        return make_burst_code("burst", matrix.columns, goal.bursts);
    }

    /// The command that gives the matrix again; there must be a record.
    std::string command(const SearchGoal& goal) const {
        const SearchRecord& search = record.value();
        return fmt::format(
            "mbusim search --data-bits {} --correct {} --check-bits {} --minimise {} --seed {} "
            "--steps {}",
            goal.data_bits, fmt::join(goal.bursts, ","), matrix.check_bits, search.minimise,
            search.seed, search.steps);
    }

    std::string text(const SearchGoal& goal) const {
        const std::string comment =
            concat(matrix.total_ones(), " ones, ", matrix.heaviest_row(), " in the heaviest row",
                   record ? ", from\n" + command(goal) : "");
        return code_file_text(*code(goal), {name(), goal.bursts, comment, record});
    }
};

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

/// Any code file whose matrix meets the goal. Throws InputError.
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

/// The file of --out. It replaces nothing but an earlier state of the same search.
class SearchFile {
public:
    /// Throws InputError if the path cannot be written, or holds anything else.
    SearchFile(std::string path, SearchGoal goal) : path_(std::move(path)), goal_(std::move(goal)) {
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
                "--out", quote(path_) + " would be lost: it was edited, or made for another goal",
                "to start from its matrix, give it to --resume and another file to --out");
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
    SearchGoal goal_;
    std::string known_text_;
    std::optional<SavedSearch> earlier_;
};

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

/// The options of `mbusim search`, checked, with the files that they name.
struct SearchRequest {
    /// Throws InputError.
    explicit SearchRequest(const Invocation& call)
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

    /// Whether `start` is an earlier state of this very search, whose steps need no repeating.
    bool continues() const {
        return start && start->record && start->record->seed == seed &&
               start->record->minimise == criterion_word(goal.criterion);
    }

    SearchGoal goal;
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

void print_search_json(const SearchRequest& request, const SearchOutcome& outcome) {
    const SavedSearch& best = outcome.best.value();
    const std::shared_ptr<SyndromeCode> code = best.code(request.goal);
    Json document = new_document();
    document.update({{"name", best.name()},
                     {"n", code->n()},
                     {"k", code->k()},
                     {"total_ones", best.matrix.total_ones()},
                     {"heaviest_row", best.matrix.heaviest_row()},
                     {"correct", request.goal.bursts},
                     {"steps", outcome.steps},
                     {"resumed", request.start.has_value()},
                     {"stopped_by", outcome.stopped_by},
                     {"command", best.record ? Json(best.command(request.goal)) : Json()}});
    for (const Bits& row : code->parity_checks()) document["h"].push_back(row.binary(code->n()));
    print_json(document);
}

void print_search_table(const SearchRequest& request, const SearchOutcome& outcome) {
    const SavedSearch& best = outcome.best.value();
    const bool lightest = outcome.stopped_by == "lightest";
    TextTable table;
    table.add({"code", best.name()});
    table.add({"n, k", concat(best.matrix.columns.size(), ", ", request.goal.data_bits)});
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
}

int run_search_command(const Invocation& call) {
    SearchRequest request(call);
    const SearchOutcome outcome = search_and_save(request, call.jobs());
    if (!outcome.best) {
        throw std::runtime_error(concat(
            "no matrix found in ", outcome.steps, " steps, which does not prove that none exists; ",
            request.goal.check_bits ? "raise or omit --check-bits" : "correct fewer bursts",
            ", or search longer with another --seed"));
    }
    const unsigned checks = outcome.best->matrix.check_bits;
    if (const unsigned fewest = fewest_check_bits(request.goal);
        !request.goal.check_bits && checks > fewest) {
        warn(concat("counting allows ", fewest,
                    " check bits, but no matrix was found with fewer than ", checks,
                    "; --check-bits spends all the time on one number"));
    }
    (call.json() ? print_search_json : print_search_table)(request, outcome);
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
        "find a light parity-check matrix that corrects a set of bursts",
        {},
        {{"data-bits", "K", "the width of the data"},
         {"correct", "BURSTS", "what to correct at every position, lowest cell first: 1,11,101"},
         {"check-bits", "R", "default: the fewest for which a matrix is found"},
         {"minimise", "ones|row", "all ones of the matrix (default), or its heaviest row"},
         {"time", "TIME", "stop after this long (default: 30s, or no limit with --steps)"},
         {"steps", "N", "stop at step N, with the same result on every machine"},
         {"seed", "N", "default: 1, or that of the resumed search"},
         {"out", "FILE", "keep the best in this code file; a repeated command resumes from it"},
         {"resume", "FILE", "go on from this code file's matrix and goal; it is the default --out"},
         {"name", "NAME", "the code's name (default: burst-n-k)"},
         jobs_option()},
        {"mbusim search --data-bits 16 --correct 1,11,101,111,1111 --time 30s --out qaec.toml",
         "mbusim search --data-bits 32 --correct 1,11,101,1001 --minimise row --steps 20"},
        run_search_command};
}

}  // namespace mbusim::commands
