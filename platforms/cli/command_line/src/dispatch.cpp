#include <fmt/format.h>

#include <algorithm>
#include <cstdio>

#include <mbusim/base/version.hpp>
#include <mbusim/command_line/invocation.hpp>
#include <mbusim/command_line/terminal.hpp>

namespace mbusim::commands {
namespace {

constexpr int exit_failure = 1;
constexpr int exit_bad_input = 2;

void print_overview(const CommandSet& set) {
    fmt::print("{0} {1}\n\nusage: {0} COMMAND [OPTION...]\n\n", set.program, set.summary);
    TextTable table;
    for (const Command& command : set.commands) table.add({"  " + command.name, command.summary});
    table.print();
    fmt::print("\n\"{} COMMAND --help\" gives a command's options and an example.\n", set.program);
}

void print_help(const Command& command) {
    const std::string& operands = command.operands.usage;
    fmt::print("{0}: {1}\n\nusage: {0} {2}[OPTION...]\n\n", command.program + " " + command.name,
               command.summary, operands.empty() ? "" : operands + " ");
    TextTable table;
    for (const Option& option : command.options) {
        table.add({"  --" + option.name + " " + option.value, option.help});
    }
    table.print();
    fmt::print("\nexample{}:\n", command.examples.size() > 1 ? "s" : "");
    for (const std::string& example : command.examples) fmt::print("  {}\n", example);
}

bool asks_for_help(const std::string& word) {
    return word == "--help" || word == "-h";
}

Command find_command(const CommandSet& set, const std::string& name) {
    std::vector<std::string> names;
    for (const Command& command : set.commands) {
        if (command.name == name) return command;
        names.push_back(command.name);
    }
    throw InputError(set.program, "unknown command " + quote(name), suggest(name, names));
}

int dispatch(const CommandSet& set, std::vector<std::string> words, const Catalogue& catalogue,
             const Policies& policies) {
    if (words.empty())
        throw InputError(set.program, "no command given", "see \"" + set.program + " --help\"");
    if (words[0] == "help" && words.size() > 1) words = {words[1], "--help"};
    if (asks_for_help(words[0]) || words[0] == "help") {
        print_overview(set);
        return 0;
    }
    if (words[0] == "--version") {
        fmt::print("{} {}\n", set.program, version());
        return 0;
    }
    Command command = find_command(set, words[0]);
    command.program = set.program;
    command.options.push_back({"json", "", "print one JSON document instead of tables"});
    if (std::any_of(words.begin(), std::find(words.begin(), words.end(), "--"), asks_for_help)) {
        print_help(command);
        return 0;
    }
    return command.run(Invocation(command, {words.begin() + 1, words.end()}, catalogue, policies));
}

}  // namespace

int run_command_line(const CommandSet& set, int argc, const char* const* argv,
                     const Catalogue& catalogue) {
    return run_command_line(set, argc, argv, catalogue, {});
}

int run_command_line(const CommandSet& set, int argc, const char* const* argv,
                     const Catalogue& catalogue, const Policies& policies) {
    try {
        const int status =
            dispatch(set, {argv + std::min(argc, 1), argv + argc}, catalogue, policies);
        flush_results();
        return status;
    } catch (const InputError& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return exit_bad_input;
    } catch (const std::bad_alloc&) {
        std::fprintf(stderr,
                     "%s: the host ran out of memory; try a smaller memory.size, or fewer --jobs\n",
                     set.program.c_str());
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s: %s\n", set.program.c_str(), error.what());
    }
    return exit_failure;
}

}  // namespace mbusim::commands
