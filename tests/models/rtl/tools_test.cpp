#include <gmock/gmock.h>

#include <boost/algorithm/string/replace.hpp>

#include <mbusim/base/input_error.hpp>
#include <mbusim/rtl/test_bench.hpp>

#include "codes.hpp"
#include "harness/program.hpp"

namespace mbusim::test {
namespace {

using testing::HasSubstr;

/// Writes the encoders and decoders, and adds their files to a command.
std::vector<std::string> with_codecs(std::vector<std::string> command,
                                     const std::vector<CodePtr>& codes,
                                     const ScratchFolder& folder) {
    for (const CodePtr& code : codes) {
        const CodecVerilog codec = codec_verilog(*code);
        command.push_back(folder.write(codec.encoder.file_name(), codec.encoder.text));
        command.push_back(folder.write(codec.decoder.file_name(), codec.decoder.text));
    }
    return command;
}

/// The shipped benches of many codes in one Verilator model, since each model takes seconds to
/// compile. None may end the simulation, and each reads the vectors given as +its_name=FILE.
class Benches {
public:
    explicit Benches(const std::vector<CodePtr>& codes) {
        // Unrolled loops and optimisation would take longer to compile than they save.
        std::vector<std::string> command =
            with_codecs({"verilator", "--binary", "-Wall", "--top-module", "benches", "--Mdir",
                         "model", "--unroll-count", "1", "-fno-expand", "-MAKEFLAGS",
                         "VM_PARALLEL_BUILDS=0 OPT_FAST=-O0 OPT_GLOBAL=-O0"},
                        codes, folder_);
        std::string instances;
        for (const CodePtr& code : codes) {
            VerilogModule bench = test_bench(*code);
            boost::replace_first(bench.text, "$finish;", "");
            boost::replace_first(bench.text, "\"vectors=%s\"", '"' + bench.name + "=%s\"");
            command.push_back(folder_.write(bench.file_name(), bench.text));
            instances += concat(bench.name, " the_", bench.name, "();\n");
        }
        command.push_back(
            folder_.write("benches.v", "module benches;\n" + instances + "endmodule\n"));
        compilation_ = run_program(command, "", folder_.path());
    }

    const ProgramResult& compilation() const { return compilation_; }

    std::string argument_for(const std::string& bench, const std::string& vectors) const {
        return concat('+', bench, '=', folder_.write(bench + ".txt", vectors));
    }

    ProgramResult run(std::vector<std::string> arguments) const {
        arguments.insert(arguments.begin(), folder_.path() / "model/Vbenches");
        return run_program(arguments, "", folder_.path());
    }

private:
    ScratchFolder folder_;
    ProgramResult compilation_;
};

/// Every tick evaluates the whole model, so the codes with a clock get a model of their own.
std::vector<CodePtr> codes_by_clock(bool clocked) {
    std::vector<CodePtr> codes;
    for (const CodePtr& code : codes_with_verilog()) {
        if (has_clocked_decoder(*code) == clocked) codes.push_back(code);
    }
    return codes;
}

void expect_all_vectors_to_pass(const Benches& benches, const std::vector<CodePtr>& codes) {
    ASSERT_EQ(benches.compilation().status, 0) << benches.compilation().err;

    std::vector<std::string> arguments;
    std::vector<std::pair<std::string, std::size_t>> least_counts;
    for (const CodePtr& code : codes) {
        std::ostringstream vectors;
        const std::string bench = test_bench(*code).name;
        least_counts.emplace_back(bench, write_test_vectors(*code, vectors));
        arguments.push_back(benches.argument_for(bench, vectors.str()));
    }
    const ProgramResult result = benches.run(arguments);
    ASSERT_EQ(result.status, 0) << result.out << result.err;
    for (const auto& [bench, least] : least_counts) {
        const std::string verdict = "PASS: " + bench + " checked ";
        const std::size_t start = result.out.find(verdict);
        ASSERT_NE(start, std::string::npos) << bench;
        EXPECT_GT(std::stoul(result.out.substr(start + verdict.size())), least) << bench;
    }
}

TEST(Verilator, FindsEveryCombinationalCircuitEqualToItsModel) {
    const std::vector<CodePtr> codes = codes_by_clock(false);
    const Benches benches(codes);
    ASSERT_NO_FATAL_FAILURE(expect_all_vectors_to_pass(benches, codes));

    // With the even-syndrome flag, the status of every triple is 1: corrected.
    const CodePtr hsiao = read_code_file(source_path("configs/codes/opentitan-39-32.toml")).code;
    std::ostringstream triples;
    for (unsigned high = 0; high < 39; ++high) {
        for (unsigned middle = 0; middle < high; ++middle) {
            for (unsigned low = 0; low < middle; ++low) {
                const Bits flips = Bits::at({high, middle, low});
                triples << std::hex << "0 2a00000000 " << flips.limb(0) << ' '
                        << hsiao->decode(hsiao->encode({}) ^ flips).data.limb(0) << " 1 0\n";
            }
        }
    }
    const std::string bench = test_bench(*hsiao).name;
    const auto checked = [&](const std::string& vectors) {
        const ProgramResult result = benches.run({benches.argument_for(bench, vectors)});
        EXPECT_EQ(result.status, 0) << result.out;
        const std::string verdict = "PASS: " + bench + " checked ";
        return std::stoi(result.out.substr(result.out.find(verdict) + verdict.size()));
    };
    EXPECT_EQ(checked(triples.str()) - checked("0 2a00000000 0 0 0 0\n"), 9139 - 1);
}

TEST(Verilator, FindsClcAEqualToItsModelAndFailsAnyWrongAnswer) {
    const std::vector<CodePtr> codes = codes_by_clock(true);
    ASSERT_EQ(codes.size(), 3U);
    const Benches benches(codes);
    ASSERT_NO_FATAL_FAILURE(expect_all_vectors_to_pass(benches, codes));

    const auto run = [&](const std::string& vector) {
        return benches.run({benches.argument_for("clc_a_65_32_tb", vector + '\n')});
    };
    EXPECT_EQ(run("0 0 0 0 0 1").status, 0);
    // That vector with a wrong codeword, data, status, status and count of cycles.
    for (const char* wrong :
         {"1 0 0 0 0 1", "0 0 0 1 0 1", "0 0 0 0 1 1", "0 0 0 0 2 1", "0 0 0 0 0 2", "no vector"}) {
        const ProgramResult result = run(wrong);
        EXPECT_NE(result.status, 0) << wrong;
        EXPECT_THAT(result.out, HasSubstr("FAIL")) << wrong;
    }
}

TEST(Verilator, HasNothingToSayOfAnyCircuitAsVerilog2005) {
    const ScratchFolder folder;
    const ProgramResult result = run_program(
        with_codecs({"verilator", "--lint-only", "-Wall", "--default-language", "1364-2005"},
                    codes_with_verilog(), folder));
    EXPECT_EQ(result.status, 0);
    EXPECT_EQ(result.err, "");  // a newer Verilator prints a report on standard output
}

TEST(Yosys, InfersNoLatchAndFlipFlopsOnlyInClcA) {
    const char* script =
        "proc; select -assert-none t:$*latch* t:$sr; "
        "select -assert-none t:$*ff* clc_a_*_decoder %d; "
        "select -assert-any clc_a_65_32_decoder/t:$*ff*";
    const ScratchFolder folder;
    const ProgramResult result = run_program(
        with_codecs({"yosys", "-q", "-f", "verilog", "-p", script}, codes_with_verilog(), folder));
    EXPECT_EQ(result.status, 0);
    EXPECT_EQ(result.out + result.err, "");
}

}  // namespace
}  // namespace mbusim::test
