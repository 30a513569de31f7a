#include <filesystem>
#include <list>

#include <mbusim/rtl/test_bench.hpp>
#include <mbusim/text/atomic_file.hpp>

#include "commands.hpp"

namespace mbusim::commands {
namespace {

int write_rtl(const Invocation& call) {
    const CodePtr code = call.code(call.operands().front());
    const std::filesystem::path folder = call.required("out");
    for (const std::string& caveat : code->caveats()) warn(caveat);
    CodecVerilog codec;
    try {
        codec = codec_verilog(*code);
    } catch (const InputError& error) {
        throw error.within("mbusim rtl");
    }
    const VerilogModule bench = test_bench(*code);

    if (std::error_code error; !create_directories(folder, error) && error) {
        throw InputError(
            "--out",
            concat("cannot make the folder ", quote(folder.string()), ": ", error.message()),
            "name a folder in which you may write");
    }
    // No file appears before all are written.
    std::list<AtomicFile> files;
    Json paths;
    const auto add_file = [&](const char* role, const std::string& name) -> std::ostream& {
        paths[role] = (folder / name).string();
        return files.emplace_back(folder / name).stream();
    };

    Json document = new_document();
    document["code"] = code->name();
    document["clocked"] = has_clocked_decoder(*code);
    for (const auto& [role, module] :
         {std::pair{"encoder", codec.encoder}, {"decoder", codec.decoder}, {"test_bench", bench}}) {
        add_file(role, module.file_name()) << module.text;
        document["modules"][role] = module.name;
    }
    document["vectors"] = nullptr;
    if (call.has("vectors")) {
        const std::string stem = bench.name.substr(0, bench.name.rfind('_'));
        document["vectors"] = write_test_vectors(*code, add_file("vectors", stem + "_vectors.txt"));
    }
    for (AtomicFile& file : files) file.commit();
    document["files"] = paths;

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
