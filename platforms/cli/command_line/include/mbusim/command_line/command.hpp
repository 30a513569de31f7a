#pragma once

#include <limits>
#include <string>
#include <vector>

#include <mbusim/codes/catalogue.hpp>
#include <mbusim/config/settings.hpp>

namespace mbusim::commands {

class Invocation;

struct Option {
    std::string name;   ///< without the dashes
    std::string value;  ///< what help calls its value; empty for a switch
    std::string help;
    bool repeatable = false;
};

/// The words after the command that are no options.
struct Operands {
    static constexpr unsigned any_number = std::numeric_limits<unsigned>::max();

    std::string usage;  ///< "CODE...", "[CONFIG]"
    unsigned least = 0;
    unsigned most = 0;
};

/// One command of a program. Each gets --help and --json.
struct Command {
    std::string name;
    std::string summary;
    Operands operands;
    std::vector<Option> options;
    std::vector<std::string> examples;
    /// Returns the exit status. Bad input is an InputError.
    int (*run)(const Invocation&) = nullptr;
    std::string program = "mbusim";
};

/// For the commands that read a configuration.
inline Option set_option() {
    return {"set", "KEY=VALUE", "override a configuration key; repeatable", true};
}

inline Option jobs_option() {
    return {"jobs", "N", "how many cores to use (default: all); results do not depend on it"};
}

/// A program that is a set of commands.
struct CommandSet {
    std::string program;
    std::string summary;
    std::vector<Command> commands;
};

/// Runs the command that the arguments name, and turns what it throws into an exit status.
int run_command_line(const CommandSet& set, int argc, const char* const* argv,
                     const Catalogue& catalogue);
int run_command_line(const CommandSet& set, int argc, const char* const* argv,
                     const Catalogue& catalogue, const Policies& policies);

}  // namespace mbusim::commands
