#include <mbusim/memory/register_map.hpp>

#include "commands.hpp"

namespace mbusim::commands {
namespace {

int list_registers(const Invocation& call) {
    if (call.has("header") && !call.json()) {
        fmt::print("{}", register_c_header());
        return 0;
    }
    Json document = new_document();
    TextTable table({"offset", "register", ">words", "access", "meaning"});
    for (const RegisterInfo& info : register_table) {
        const auto offset = static_cast<std::uint32_t>(info.offset);
        table.add({fmt::format("{:#05x}", offset), info.name, std::to_string(info.words),
                   info.writable ? "rw" : "r", info.meaning});
        document["registers"].push_back({{"offset", offset},
                                         {"name", info.name},
                                         {"words", info.words},
                                         {"writable", info.writable},
                                         {"meaning", info.meaning}});
    }
    call.json() ? print_json(document) : table.print();
    return 0;
}

}  // namespace

Command registers_command() {
    return {"registers",
            "list the memory's control registers",
            {},
            {{"header", "", "print them as a C header for firmware"}},
            {"mbusim registers --header > mbusim_registers.h"},
            list_registers};
}

}  // namespace mbusim::commands
