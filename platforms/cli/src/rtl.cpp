#include <fmt/format.h>

#include <filesystem>
#include <list>

#include <mbusim/command_line/invocation.hpp>
#include <mbusim/command_line/json_output.hpp>
#include <mbusim/command_line/terminal.hpp>
#include <mbusim/rtl/test_bench.hpp>
#include <mbusim/text/atomic_file.hpp>

#include "commands.hpp"

namespace mbusim::commands {
namespace {

/// Files in one folder, none of which appears before all are written.
class RtlFiles {
public:
    explicit RtlFiles(std::filesystem::path folder) : folder_(std::move(folder)) {
        std::error_code error;
        std::filesystem::create_directories(folder_, error);
        if (error) {
            throw InputError(
                "--out",
                concat("cannot make the folder ", quote(folder_.string()), ": ", error.message()),
                "name a folder in which you may write");
        }
    }

    std::ostream& add(const std::string& role, const std::string& name) {
        const std::string path = (folder_ / name).string();
        paths_[role] = path;
        return files_.emplace_back(path).stream();
    }

    /// Returns the path of each role's file.
    const Json& commit() {
        for (AtomicFile& file : files_) file.commit();
        return paths_;
    }

private:
    std::filesystem::path folder_;
    std::list<AtomicFile> files_;
    Json paths_;
};

int write_rtl(const Invocation& call) {
    const CodePtr code = call.code(call.operands().front());
    const std::string folder = call.required("out");
    CodecVerilog codec;
    try {
        codec = codec_verilog(*code);
    } catch (const InputError& error) {
        throw error.within("mbusim rtl");
    }
    const VerilogModule bench = test_bench(*code);

    Json document = new_document();
    document["code"] = code->name();
    document["clocked"] = has_clocked_decoder(*code);
    RtlFiles files(folder);
    for (const auto& [role, module] :
         {std::pair{"encoder", codec.encoder}, {"decoder", codec.decoder}, {"test_bench", bench}}) {
        files.add(role, module.file_name()) << module.text;
        document["modules"][role] = module.name;
    }
    document["vectors"] = nullptr;
    if (call.has("vectors")) {
        const std::string stem = bench.name.substr(0, bench.name.rfind('_'));
        document["vectors"] =
            write_test_vectors(*code, files.add("vectors", stem + "_vectors.txt"));
    }
    document["files"] = files.commit();

    TextTable table({"part", "file"});
    for (const auto& file : document["files"].items()) {
        table.add({file.key() == "test_bench" ? "test bench" : file.key(),
                   file.value().get<std::string>()});
    }
    call.json() ? print_json(document) : table.print();
    return 0;
}

}  // namespace

Command rtl_command() {
    return {"rtl",
            "write a code's encoder, decoder and test bench in Verilog",
            {"CODE", 1, 1},
            {{"out", "DIR", "the folder for the files (required)"},
             {"vectors", "", "also write some 12,000 vectors, for the bench's +vectors=FILE"}},
            {"mbusim rtl clc-a-65-32 --out rtl", "mbusim rtl mine.toml --out rtl --vectors"},
            write_rtl};
}

}  // namespace mbusim::commands
