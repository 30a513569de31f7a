#include <algorithm>
#include <limits>
#include <set>

#include <mbusim/analysis/coverage/array_coverage.hpp>
#include <mbusim/config/keys.hpp>
#include <mbusim/faults/strike_source.hpp>
#include <mbusim/text/atomic_file.hpp>
#include <mbusim/text/words.hpp>

#include "coverage.hpp"

namespace mbusim::commands {
namespace {

std::vector<unsigned> parse_flip_counts(const std::string& text) {
    const auto refusal = [&] {
        return InputError(
            "", quote(text) + " is no list of flip counts",
            concat("write 3, 1-7 or 1,2,5-7, with counts from 1 to ", Bits::capacity));
    };
    const auto count_in = [&](const std::string& digits) {
        const bool is_number = !digits.empty() && digits.size() < 10 &&
                               std::all_of(digits.begin(), digits.end(), is_digit);
        const unsigned long count = is_number ? std::stoul(digits) : 0;
        if (count == 0 || count > Bits::capacity) throw refusal();
        return static_cast<unsigned>(count);
    };
    std::set<unsigned> counts;
    for (const std::string& item : list_items(text)) {
        const std::size_t dash = item.find('-');
        const unsigned first = count_in(item.substr(0, dash));
        const unsigned last = dash == std::string::npos ? first : count_in(item.substr(dash + 1));
        if (last < first) throw refusal();
        for (unsigned count = first; count <= last; ++count) counts.insert(count);
    }
    if (counts.empty()) throw refusal();
    return {counts.begin(), counts.end()};
}

double parse_positive(const std::string& text) {
    const double number = parse_number(text);
    if (number <= 0) throw InputError("", quote(text) + " is not above zero", "raise it");
    return number;
}

std::vector<double> parse_reliability_times(const std::string& text) {
    std::vector<double> times;
    for (const std::string& item : list_items(text)) {
        times.push_back(parse_number(item));
        if (times.back() < 0) throw InputError("", quote(item) + " is negative", "use 0 or more");
    }
    if (times.empty()) throw InputError("", "no time is given", "write 100,500,1000");
    return times;
}

/// R(t) sums over every number of flips from 1 up, each anywhere in the codeword.
std::optional<ReliabilityRequest> reliability_of(const Invocation& call,
                                                 const CoverageRequest& request) {
    if (request.model != PatternModel::any || request.flips.back() != request.flips.size()) {
        for (const std::string option : {"lambda", "times", "codewords"}) {
            if (!call.has(option)) continue;
            throw InputError("--" + option, "R(t) needs the rates of any 1, 2, 3... flips",
                             "use --model any with a range from 1, as --flips 1-5");
        }
        return std::nullopt;
    }
    ReliabilityRequest asked;
    asked.lambda = call.parsed("lambda", parse_positive).value_or(asked.lambda);
    asked.times = call.parsed("times", parse_reliability_times).value_or(asked.times);
    asked.codewords = call.count("codewords", 1, most_patterns).value_or(asked.codewords);
    return asked;
}

bool asks_for_array(const Invocation& call, const Settings& settings) {
    const std::vector<std::string> keys{
        "memory.size",  "memory.word_bits", "memory.layout",      "memory.interleave",
        "faults.shape", "faults.sizes",     "faults.patterns",    "memory.codewords_per_row",
        "faults.steps", "faults.shapes",    "faults.source.rate", "faults.source.cross_section"};
    return call.has("config") || std::any_of(keys.begin(), keys.end(), [&](const std::string& key) {
               return settings.gives(key);
           });
}

/// 1 to 4, as far as every code has so many cells.
std::vector<unsigned> default_flips(const std::vector<CoverageSubject>& subjects) {
    std::vector<unsigned> flips{1, 2, 3, 4};
    for (const CoverageSubject& subject : subjects) {
        flips.resize(std::min<std::size_t>(flips.size(), subject.code->n()));
    }
    return flips;
}

/// Results tell codes apart by name alone.
void check_names_differ(const std::vector<CoverageSubject>& subjects) {
    std::set<std::string> names;
    for (const CoverageSubject& subject : subjects) {
        if (names.insert(subject.code->name()).second) continue;
        throw InputError("mbusim coverage", "two codes are named " + quote(subject.code->name()),
                         "list each once, and give each code file a name of its own");
    }
}

void check_patterns_fit(const CoverageRequest& request, const Code& code) {
    for (const unsigned flips : request.flips) {
        if (flips > code.n()) {
            throw InputError("--flips", concat(code.name(), " has only ", code.n(), " cells"),
                             concat("use at most ", code.n(), " flips"));
        }
        if (!request.options.samples && !pattern_count(code, request.model.value(), flips)) {
            throw InputError("--flips",
                             concat("clusters of more than ", largest_listed_cluster,
                                    " cells are too many to list"),
                             "draw some with --samples 1e6");
        }
    }
}

/// Applies --model and --flips to the configuration's strikes, and notes what these then are.
void choose_strikes(CoverageRequest& request, FaultConfig& faults) {
    if (request.model == PatternModel::any) {
        throw InputError("--model", "a strike on an array flips neighbouring cells, not any",
                         "use burst or cluster, or omit --model for the configuration's shapes");
    }
    const std::vector<unsigned> own_sizes = strike_sizes(StrikeModel(faults));
    request.with_mix = request.flips.empty() && own_sizes.size() > 1;
    if (request.flips.empty()) request.flips = own_sizes;

    const std::vector<StrikeSource> sources = StrikeModel(faults).sources();
    std::set<ShapeKind> kinds;
    for (const StrikeSource& source : sources) kinds.insert(source.shape);
    const bool listed = kinds.count(ShapeKind::patterns) != 0;
    const std::optional<PatternModel> asked = request.model;
    if (!asked && !listed && kinds.size() == 1) {
        request.model =
            *kinds.begin() == ShapeKind::burst ? PatternModel::burst : PatternModel::cluster;
    }
    // The sizes of several sources decide how they mix, so they stay if they can.
    const bool has_sizes = std::includes(own_sizes.begin(), own_sizes.end(), request.flips.begin(),
                                         request.flips.end());
    if (!asked && (listed || (sources.size() > 1 && has_sizes))) {
        try {
            for (const unsigned cells : request.flips) strikes_of_size(StrikeModel(faults), cells);
        } catch (const InputError& error) {
            throw InputError("--flips", error.cause(), error.cure());
        }
        return;
    }
    request.with_mix = request.with_mix && !listed;
    const auto reshape = [&](FaultConfig& strikes) {
        if (asked)
            strikes.shape = asked == PatternModel::burst ? ShapeKind::burst : ShapeKind::cluster;
        if (request.with_mix) return;
        strikes.sizes.assign(request.flips.back(), 0);
        for (const unsigned cells : request.flips) strikes.sizes[cells - 1] = 1;
    };
    reshape(faults);
    for (FaultSource& source : faults.sources) reshape(source.faults);
}

/// The configuration's array with another code. What else the file says suits its own code only.
MemoryPlan array_for(const CodePtr& code, const MemoryConfig& memory, const Settings& settings) {
    MemoryConfig array;
    array.code = code;
    array.size_bytes = memory.size_bytes;
    array.word_bits = memory.word_bits;
    array.layout = memory.layout;
    array.interleave = memory.interleave;
    array.codewords_per_row = memory.codewords_per_row;
    array.faults = memory.faults;
    try {
        return MemoryPlan(array);
    } catch (const InputError& error) {
        throw settings.locate(error).within(code->name());
    }
}

int run_coverage_command(const Invocation& call) {
    const CoverageRequest request(call);
    const bool csv_alone = request.csv_path && is_standard_output(*request.csv_path);
    if (!call.has("force")) refuse_long_study(request);
    std::optional<AtomicFile> csv;
    if (request.csv_path) csv.emplace(*request.csv_path);

    const CoverageStudy study = run_coverage_study(request);
    if (csv_alone) {
        for (const std::string& note : study.notes) warn(note);
    } else {
        (call.json() ? print_coverage_json : print_coverage_tables)(request, study);
    }
    if (csv) {
        write_coverage_csv(csv->stream(), request, study);
        csv->commit();
    }
    return 0;
}

}  // namespace

CoverageRequest::CoverageRequest(const Invocation& call)
    : model(call.choice<PatternModel>("model", {"any", "burst", "cluster"})),
      flips(call.parsed("flips", parse_flip_counts).value_or(std::vector<unsigned>{})) {
    const Settings settings = call.settings(call.text("config"));
    std::vector<std::string> warnings;
    MemoryConfig memory = settings.with("scrub.period=off").memory(&warnings);
    for (const std::string& warning : warnings) warn(warning);
    options.samples = call.count("samples", 1, most_patterns);
    options.seed =
        call.count("seed", 0, std::numeric_limits<std::uint64_t>::max()).value_or(memory.seed);
    options.jobs = call.jobs();
    costs = costs_asked(call).value_or(memory.costs);

    for (const std::string& name : call.operands()) subjects.push_back({call.code(name)});
    if (subjects.empty()) {
        if (!call.has("config") && !settings.gives("ecc.code")) {
            throw InputError("mbusim coverage", "CODE is missing",
                             "name one from \"mbusim codes\", or give --config");
        }
        subjects.push_back({memory.code.resolve()});
    }

    check_names_differ(subjects);

    if (asks_for_array(call, settings)) {
        choose_strikes(*this, memory.faults);
        for (auto& [code, array] : subjects) {
            const auto spare =
                spare_bits_warning(array.emplace(array_for(code, memory, settings)).format);
            if (spare && !memory.word_bits) warn(*spare);
        }
        if (!options.samples) options.samples = default_array_samples;
    } else {
        if (!model) model = PatternModel::cluster;
        if (flips.empty()) flips = default_flips(subjects);
        for (const CoverageSubject& subject : subjects) check_patterns_fit(*this, *subject.code);
    }
    reliability = reliability_of(call, *this);
    csv_path = call.output_path("csv", settings.files());
}

const char* CoverageRequest::model_name() const {
    if (!model) return "patterns";
    return model == PatternModel::any ? "any" : model == PatternModel::burst ? "burst" : "cluster";
}

Command coverage_command() {
    return {
        "coverage",
        "count what codes make of every pattern of flips, or of samples",
        {"CODE...", 0, Operands::any_number},
        {{"model", "any|burst|cluster", "which cells flip together (default: cluster)"},
         {"flips", "COUNTS", "how many, as 3, 1-7 or 1,2,5-7 (default: 1-4)"},
         {"samples", "N", "draw N patterns for each row instead of trying all"},
         {"seed", "N", "for samples and random data (default: the configuration's, or 1)"},
         {"config", "FILE", "strike this file's array with its shapes, and by default its code"},
         set_option(),
         {"lambda", "RATE",
          "R(t), with --model any: flips a cell in a unit of time (default: 1e-5)"},
         {"times", "LIST", "R(t): its times, in that unit (default: 100,500,1000)"},
         {"codewords", "M", "R(t): the memory's codewords (default: 1000)"},
         costs_option(),
         {"csv", "FILE", "write the rows there too; - prints them instead of the tables"},
         {"force", "", "start work that would take hours"},
         jobs_option()},
        {"mbusim coverage clc-s-65-32 clc-a-65-32 clc-e-65-32 --model cluster --flips 1-8",
         "mbusim coverage pcosa-64-16 rm-32-16 --model any --flips 1-7 --samples 1e6",
         "mbusim coverage secded-39-32 clc-a-65-32 --config configs/gzip.toml --set "
         "memory.interleave=4"},
        run_coverage_command};
}

}  // namespace mbusim::commands
