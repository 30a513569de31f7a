#include <fmt/format.h>

#include <array>
#include <atomic>
#include <chrono>
#include <csignal>
#include <optional>
#include <stdexcept>

#include <mbusim/command_line/json_output.hpp>
#include <mbusim/command_line/terminal.hpp>

#include "commands.hpp"
#include "search.hpp"

namespace mbusim::commands {
namespace {

/// What ends a search early: its time, Ctrl-C or SIGTERM. While this lives, those signals leave the
/// process running, so that it can save and report its best.
class SearchLimits {
public:
    explicit SearchLimits(std::optional<double> seconds);
    SearchLimits(const SearchLimits&) = delete;
    SearchLimits& operator=(const SearchLimits&) = delete;
    ~SearchLimits();

    /// Any thread may ask.
    static bool interrupted();
    bool reached() const { return interrupted() || (seconds_ && elapsed_seconds() >= *seconds_); }
    double elapsed_seconds() const;

private:
    static constexpr std::array<int, 2> signals{SIGINT, SIGTERM};

    std::optional<double> seconds_;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    std::array<struct sigaction, signals.size()> previous_{};
};

/// A signal handler can reach nothing but a global.
std::atomic<bool> search_interrupted = false;

SearchLimits::SearchLimits(std::optional<double> seconds) : seconds_(seconds) {
    search_interrupted = false;
    struct sigaction action {};
    action.sa_handler = [](int) { search_interrupted = true; };
    action.sa_flags = SA_RESTART;
    for (std::size_t i = 0; i < signals.size(); ++i) sigaction(signals[i], &action, &previous_[i]);
}

SearchLimits::~SearchLimits() {
    for (std::size_t i = 0; i < signals.size(); ++i) sigaction(signals[i], &previous_[i], nullptr);
}

bool SearchLimits::interrupted() {
    return search_interrupted;
}

double SearchLimits::elapsed_seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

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
    return SearchLimits::interrupted() ? "interrupt" : "time";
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
