// files/ holds inputs that release 0.1.0 read or wrote, and results/ what its programs printed.

#include <array>
#include <boost/algorithm/string/replace.hpp>
#include <boost/locale/encoding_utf.hpp>
#include <boost/tokenizer.hpp>
#include <cmath>
#include <functional>
#include <map>
#include <set>

#include <mbusim/base/input_error.hpp>

#include "harness/command.hpp"
#include "harness/saved_ways.hpp"

namespace mbusim::test {
namespace {

namespace fs = std::filesystem;
using Document = nlohmann::json;
using FieldNames = std::set<std::string>;

/// Fields that must stay, but whose text may be reworded.
const FieldNames prose{"version",     "warnings", "guarantee", "source",
                       "cost.source", "notes",    "steps"};
/// For runs whose timing the release had wrong.
const FieldNames timing{"cycles",        "seconds",     "bytes_per_second",     "read_latency",
                        "write_latency", "utilisation", "first_failure_seconds"};

/// The release's count of gates ranked decoders wrongly. Only figures that say so come from it.
const FieldNames estimated{"area_um2", "power_mw", "delay_ns", "codec_area_um2", "codec_energy_pj"};

/// The release's estimates of piling up were wrong for some designs, and the method that mends
/// them draws other samples. These must therefore agree within their intervals, and not exactly.
const FieldNames sampled{"failure_probability", "interval", "mttf_hours", "mttf_interval", "fit",
                         "fit_interval",        "samples"};
constexpr std::array fit_parts{"total", "uncorrectable", "silent", "single_strikes", "pile_up"};

/// Each is a value and its interval. They may lie as far apart as both intervals are wide.
void expect_same_estimate(const std::array<double, 3>& then, const std::array<double, 3>& now) {
    EXPECT_NEAR(now[0], then[0], std::hypot(then[2] - then[1], now[2] - now[1]) + 1e-9 * then[0]);
}

std::string released(const std::string& file) {
    return contents_of(source_path("tests/release/" + file));
}

/// Adds a line for each field of `then` that `now` lacks or gives otherwise.
void compare(const Document& then, const Document& now, const FieldNames& free,
             const std::string& path, std::string& differences) {
    if (then.is_object() && now.is_object()) {
        const bool is_estimate =
            then.value("source", Document()).dump().find("estimate (gate count)") !=
            std::string::npos;
        for (const auto& [name, value] : then.items()) {
            const std::string field = concat(path, '/', name);
            if (!now.contains(name)) {
                differences += field + " is gone\n";
            } else if (prose.count(name) == 0 && free.count(name) == 0 &&
                       !(is_estimate && estimated.count(name) != 0)) {
                compare(value, now[name], free, field, differences);
            }
        }
    } else if (then.is_array() && now.is_array() && then.size() == now.size()) {
        for (std::size_t i = 0; i < then.size(); ++i) {
            compare(then[i], now[i], free, concat(path, '/', i), differences);
        }
    } else if (then.is_number_float() && now.is_number()) {
        // Mathematical libraries differ in their last digits.
        if (std::abs(now.get<double>() - then.get<double>()) >
            1e-9 * std::abs(then.get<double>())) {
            differences += concat(path, " was ", then.dump(), " and is ", now.dump(), '\n');
        }
    } else if (then != now) {
        differences += concat(path, " was ", then.dump(), " and is ", now.dump(), '\n');
    }
}

std::string differences(const Document& then, const Document& now, const FieldNames& free = {}) {
    std::string lines;
    compare(then, now, free, "", lines);
    return lines;
}

/// A CSV file as a list of objects, since columns are read by name.
Document rows_of(const std::string& csv) {
    const boost::escaped_list_separator<char> commas("", ",", "\"");
    Document rows = Document::array();
    std::vector<std::string> header;
    std::istringstream lines(csv);
    for (std::string line; std::getline(lines, line);) {
        const boost::tokenizer<boost::escaped_list_separator<char>> cells(line, commas);
        if (header.empty()) {
            header.assign(cells.begin(), cells.end());
            continue;
        }
        Document& row = rows.emplace_back();
        std::size_t column = 0;
        for (const std::string& cell : cells) {
            row[header.at(column++)] =
                Document::accept(cell) ? Document::parse(cell) : Document(cell);
        }
    }
    return rows;
}

class Released : public CommandTest {
protected:
    Released() {
        fs::copy(source_path("tests/release/files"), folder.path(), fs::copy_options::recursive);
    }

    void expect_result(const std::string& name, const std::string& line,
                       const FieldNames& free = {}) const {
        const Document then = Document::parse(released("results/" + name + ".json"));
        EXPECT_EQ(differences(then, json_of(line), free), "");
    }

    void expect_table(const std::string& file, const std::string& csv) const {
        EXPECT_EQ(differences(rows_of(released(file)), rows_of(csv)), "");
    }

    void expect_example(const std::string& name) {
        program = RELEASED_EXAMPLES "/released_" + name;
        const ProgramResult result = run("");
        EXPECT_EQ(result.status, 0) << result.err;
        EXPECT_THAT(result.out, testing::EndsWith(released("results/" + name + ".txt")));
    }
};

TEST(Comparison, AllowsNewFieldsAndNothingElse) {
    const auto against = [](const char* now) {
        return differences(R"({"a": [1, {"b": 0.5}], "warnings": []})"_json, Document::parse(now));
    };
    EXPECT_EQ(against(R"({"a": [1, {"b": 0.5, "c": 1}], "warnings": ["new"]})"), "");
    EXPECT_EQ(against(R"({"a": [2, {"b": 0.5}], "warnings": []})"), "/a/0 was 1 and is 2\n");
    EXPECT_EQ(against(R"({"a": [1, {"b": 0.500001}], "warnings": []})"),
              "/a/1/b was 0.5 and is 0.500001\n");
    EXPECT_EQ(against(R"({"a": [1, {}]})"), "/a/1/b is gone\n/warnings is gone\n");
    EXPECT_NE(against(R"({"a": [1], "warnings": []})"), "");
}

struct StoredResult {
    const char* name;
    const char* line;
    FieldNames corrected = {};  ///< the fields that the release had wrong
};

const std::vector<StoredResult> stored_results{
    {"defaults", "run"},
    {"gzip", "run gzip.toml"},
    {"scrubbed",
     "run riscv.toml --set faults.acceleration=2e13 --set scrub.period=50us --set "
     "memory.interleave=1"},
    {"bursts",
     "run leo.toml --set ecc.code=secded-72-64 --set faults.shape=burst --set "
     "faults.acceleration=1e13 --set workload.kind=hotspot --set workload.hotspot_size=0.2 --set "
     "workload.hotspot_share=0.8 --set memory.access_time=3ns"},
    {"partial_writes",
     "run leo.toml --set ecc.code=dected-45-32 --set faults.sizes=[3,1] --set "
     "faults.acceleration=1e13 --set workload.access_bytes=3 --set workload.kind=strided --set "
     "workload.stride_bytes=37 --set workload.quantum=10ns"},
    {"wide_words",
     "run leo.toml --set ecc.code=mrsc-32-16 --set memory.word_bits=128 --set "
     "faults.acceleration=1e14 --set workload.kind=march --set ecc.pipelined=true"},
    {"four_phases",
     "run leo.toml --set ecc.code=qaec-40-32 --set faults.acceleration=1e13 --set "
     "workload.protocol=at --set workload.outstanding=4 --set workload.gap_cycles=1"},
    {"blocking_masters", "run inputs/workloads.toml"},
    // The release timed several four-phase masters otherwise than blocking ones.
    {"four_phase_masters", "run inputs/workloads.toml --set workload.protocol=at", timing},
    {"upsets", "run inputs/upsets.toml"},
    {"beam_log", "run inputs/beam-log.toml"},
    {"every_key", "run every-key/memory.toml"},
    {"lackey",
     "run --set workload.file=inputs/traces/copy.lackey --set workload.cycles_per_instruction=2.5"},
    {"stl", "run --set workload.file=inputs/traces/copy.stl --set workload.map=wrap"},
    // The release summed the gaps, which count from the real issue of the request before.
    {"rstl", "run --set workload.file=inputs/traces/copy.rstl", timing},
    // With 32-bit words, for which the release had the size of an access right.
    {"din", "run --set workload.file=inputs/traces/copy.din"},
    {"dramsim3", "run --set workload.file=inputs/traces/copy.dramsim3"},
    {"ramulator", "run --set workload.file=inputs/traces/copy.ramulator"},
    {"ramulator2", "run --set workload.file=inputs/traces/copy.ramulator2"},
    {"ramulator_cpu", "run --set workload.file=inputs/traces/copy.ramulator-cpu"},
    {"coverage", "coverage secded-39-32 clc-a-65-32 codes/square-16-8.toml --flips 2-4"},
    {"coverage_sampled",
     "coverage pcosa-64-16 --model any --flips 1-5 --samples 2000 --seed 3 --lambda 1e-4 --times "
     "10,100 --codewords 64 --costs synthesised"},
    {"coverage_array", "coverage --config riscv.toml --samples 2000"},
    {"code_files", "codes codes/hamming-7-4.toml codes/searched.toml every-key/code.toml"},
    {"search_resumed", "search --resume codes/searched.toml --steps 4000"},
    {"explain", "explain clc-a-65-32 --data 0xc0ffee42 --flip D3,D4,D11"},
};

class ReleasedResult : public Released, public testing::WithParamInterface<StoredResult> {};

TEST_P(ReleasedResult, StaysFieldByField) {
    expect_result(GetParam().name, GetParam().line, GetParam().corrected);
}

INSTANTIATE_TEST_SUITE_P(, ReleasedResult, testing::ValuesIn(stored_results),
                         [](const auto& stored) { return stored.param.name; });

TEST_F(Released, LifetimeEstimatesStayWithinTheirIntervals) {
    for (const auto& [name, line] :
         {std::pair{"lifetime", "lifetime leo.toml --precision 20%"},
          {"lifetime_target",
           "lifetime mission.toml --target 1e-4 --precision 20% --max-samples 1e5"},
          {"lifetime_every_key", "lifetime every-key/memory.toml --precision 20% --jobs 1"}}) {
        SCOPED_TRACE(name);
        const Document then = Document::parse(released(concat("results/", name, ".json")));
        Document now = json_of(line);
        if (const Document& target = then.at("target"); !target.is_null()) {
            Document& period = now["target"]["scrub_period_seconds"];
            EXPECT_NEAR(period.get<double>() / target.at("scrub_period_seconds").get<double>(), 1,
                        0.02);
            period = target.at("scrub_period_seconds");
        }
        EXPECT_EQ(differences(then, now, sampled), "");
        for (const auto& [value, limits] :
             {std::pair{"failure_probability", "interval"}, {"mttf_hours", "mttf_interval"}}) {
            expect_same_estimate({then.at(value), then.at(limits).at(0), then.at(limits).at(1)},
                                 {now.at(value), now.at(limits).at(0), now.at(limits).at(1)});
        }
        for (std::size_t point = 0; point < then.at("curve").size(); ++point) {
            const auto estimate_in = [&](const Document& result) -> std::array<double, 3> {
                const Document& at = result.at("curve").at(point);
                return {at.at("failure_probability"), at.at("interval").at(0),
                        at.at("interval").at(1)};
            };
            expect_same_estimate(estimate_in(then), estimate_in(now));
        }
        for (const char* part : fit_parts) {
            const auto estimate_in = [&](const Document& result) -> std::array<double, 3> {
                const Document& limits = result.at("fit_interval").at(part);
                return {result.at("fit").at(part), limits.at(0), limits.at(1)};
            };
            expect_same_estimate(estimate_in(then), estimate_in(now));
        }
    }
}

TEST_F(Released, CodesKeepTheirNamesSizesAndCosts) {
    const Document then = Document::parse(released("results/codes.json"));
    std::string line = "codes";
    for (const Document& code : then.at("codes")) line += ' ' + code.at("name").get<std::string>();
    expect_result("codes", line);
}

TEST_F(Released, CsvFilesKeepTheirColumns) {
    expect_table("results/events.csv",
                 run("run every-key/memory.toml --set workload.repeat=3 --events -").out);
    expect_table("results/coverage.csv", run("coverage mrsc-32-16 --csv -").out);
}

TEST_F(Released, SweepFolderOpensWhole) {
    fs::remove(folder.path() / "study/results.csv");
    expect_result("collected", "sweep --collect --out study");
    expect_table("files/study/results.csv", contents_of(folder.path() / "study/results.csv"));
    EXPECT_THAT(contents_of(folder.path() / "study/report.html"),
                testing::HasSubstr("clc-a-65-32"));
}

TEST_F(Released, SweepGivesTheSameResultsAfresh) {
    EXPECT_EQ(run("sweep study.toml --out afresh").status, 0);
    const Document then = rows_of(released("files/study/results.csv"));
    const Document now = rows_of(contents_of(folder.path() / "afresh/results.csv"));
    FieldNames columns;
    for (const auto& column : then.front().items()) {
        if (sampled.count(column.key().substr(0, column.key().find('.'))) != 0)
            columns.insert(column.key());
    }
    EXPECT_EQ(differences(then, now, columns), "");
    for (std::size_t row = 0; row < then.size(); ++row) {
        for (const std::string part : fit_parts) {
            const auto estimate_in = [&](const Document& cells) -> std::array<double, 3> {
                return {cells.at("fit." + part), cells.at("fit_interval." + part + ".low"),
                        cells.at("fit_interval." + part + ".high")};
            };
            expect_same_estimate(estimate_in(then.at(row)), estimate_in(now.at(row)));
        }
    }
}

TEST_F(Released, CommandsKeepTheirFlags) {
    std::istringstream commands(released("results/flags.txt"));
    for (std::string command, flags; commands >> command && std::getline(commands, flags);) {
        const std::string help = run(command + " --help").out;
        std::istringstream words(flags);
        for (std::string flag; words >> flag;) {
            EXPECT_THAT(help, testing::HasSubstr(flag + ' ')) << command;
        }
    }
}

TEST_F(Released, ExamplesGiveTheirResults) {
    expect_example("platform");
    fs::copy(source_path("tests/release/examples/platform"), folder.path());
    expect_example("configured");
    expect_example("own_controller");
    expect_example("clc_a_waveform");
}

TEST_F(Released, OwnCodeHasTheCommands) {
    program = RELEASED_EXAMPLES "/released_own_code";
    expect_result("own_code_coverage", "coverage cross-25-16 --flips 2-3");
    expect_result("own_code_run",
                  "run leo.toml --set ecc.code=cross-25-16 --set faults.acceleration=1e13");
}

std::string in_utf16(const std::string& text, bool big_endian) {
    std::string bytes;
    for (const char16_t unit : boost::locale::conv::utf_to_utf<char16_t>(text)) {
        const auto high = static_cast<char>(unit >> 8);
        const auto low = static_cast<char>(unit);
        bytes += big_endian ? std::string{high, low} : std::string{low, high};
    }
    return bytes;
}

using Saving = std::function<std::string(const std::string&)>;

Saving swapping(const std::map<std::string, std::string>& swaps) {
    return [swaps](std::string text) {
        for (const auto& [old, fresh] : swaps) boost::replace_all(text, old, fresh);
        return text;
    };
}

TEST_F(Released, EveryKindOfFileOpensInEachEncodingAndPacking) {
    using Text = const std::string&;
    const std::string mark = "\ufeff";
    const Saving windows = swapping({{"\n", "\r\n"}});
    const Saving latin1 = swapping({{"é", "\xe9"}, {"µ", "\xb5"}, {"🛰", ""}});
    const std::map<std::string, Saving> ways{
        {"CRLF", windows},
        {"CR", swapping({{"\n", "\r"}})},
        {"no last newline", [](Text text) { return text.substr(0, text.size() - 1); }},
        {"Ctrl-Z", [&](Text text) { return windows(text) + '\x1a'; }},
        {"byte-order mark", [&](Text text) { return mark + text; }},
        {"marks of joined files", swapping({{"\n", '\n' + mark}})},
        {"UTF-16LE", [&](Text text) { return in_utf16(mark + windows(text), false); }},
        {"UTF-16BE", [&](Text text) { return in_utf16(mark + text, true); }},
        {"UTF-16LE, no mark", [](Text text) { return in_utf16(text, false); }},
        {"UTF-16BE, no mark", [](Text text) { return in_utf16(text, true); }},
        {"Latin-1", latin1},
        {"Latin-1 amid UTF-8", swapping({{"µ", "\xb5"}})},
        {"tabs", swapping({{" = ", "\t=\t"}})},
        {"no-break spaces", swapping({{" = ", "\u00a0=\u00a0"}})},
        {"capitals", swapping({{"true", "True"},
                               {"false", "FALSE"},
                               {"0x", "0X"},
                               {"0b", "0B"},
                               {"[memory]", "[Memory]"},
                               {"columns", "COLUMNS"},
                               {"zero", "Zero"}})},
        {"gzip", gzipped},
        {"joined gzip",
         [](Text text) { return gzipped(text.substr(0, 5)) + gzipped(text.substr(5)); }},
        {"gzip of UTF-16", [](Text text) { return gzipped(in_utf16(text, false)); }},
        {"gzip of Latin-1", [&](Text text) { return gzipped(latin1(text)); }},
    };
    for (const auto& [way, saved] : ways) {
        SCOPED_TRACE(way);
        for (const std::string name :
             {"memory.toml", "base.toml", "code.toml", "trace.csv", "upsets.csv", "beam.csv"}) {
            folder.write("every-key/" + name, saved(released("files/every-key/" + name)));
        }
        expect_result("every_key", "run every-key/memory.toml");
        EXPECT_EQ(json_of("codes every-key/code.toml")["codes"][0]["name"], "carré-16-8");
    }
}

TEST_F(Released, TablesOpenAsSpreadsheetsSaveThem) {
    for (const std::string name : {"every-key/trace.csv", "every-key/upsets.csv"}) {
        const std::string plain = released("files/" + name);
        for (const auto& [way, bytes] : ways_to_save_table(plain)) {
            SCOPED_TRACE(concat(name, ": ", way));
            folder.write(name, bytes);
            expect_result("every_key", "run every-key/memory.toml");
        }
        folder.write(name, plain);
    }
}

TEST_F(Released, APackedTraceComesThroughStandardInput) {
    const ProgramResult result =
        run_program({program, "run", "--json", "--set=workload.file=-"},
                    gzipped(released("files/inputs/traces/copy.ramulator2")));
    EXPECT_EQ(differences(Document::parse(released("results/ramulator2.json")),
                          Document::parse(result.out), {"file"}),
              "");
}

}  // namespace
}  // namespace mbusim::test
