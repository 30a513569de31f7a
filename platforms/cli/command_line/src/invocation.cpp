#include <mbusim/command_line/invocation.hpp>

#include <sched.h>

#include <algorithm>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <boost/program_options/value_semantic.hpp>
#include <filesystem>
#include <sstream>

#include <mbusim/base/parsing.hpp>
#include <mbusim/command_line/terminal.hpp>
#include <mbusim/config/code_file.hpp>
#include <mbusim/text/atomic_file.hpp>
#include <mbusim/text/quantity.hpp>
#include <mbusim/text/words.hpp>

namespace mbusim::commands {

namespace po = boost::program_options;

namespace {

/// Boost takes whatever follows an option for its value, even the next option.
void check_has_value(const po::option& option) {
    if (option.original_tokens.size() != 2) return;
    const std::string& flag = option.original_tokens[0];
    const std::string& value = option.original_tokens[1];
    if (value.size() < 2 || value[0] != '-' || is_digit(value[1]) || value[1] == '.') return;
    throw InputError(flag, "its value is missing, since " + quote(value) + " is an option",
                     concat("give one after it, or write ", flag, '=', value, " if that is meant"));
}

}  // namespace

Invocation::Invocation(const Command& command, const std::vector<std::string>& words,
                       const Catalogue& catalogue, Policies policies)
    : command_name_(command.program + " " + command.name),
      catalogue_(catalogue),
      policies_(std::move(policies)) {
    po::options_description described;
    std::vector<std::string> flags;
    for (const Option& option : command.options) {
        described.add_options()(option.name.c_str(), new po::untyped_value(option.value.empty()));
        flags.push_back("--" + option.name);
    }
    std::vector<po::option> given;
    try {
        // An abbreviation that works today would break when a later option shares it.
        const int style =
            po::command_line_style::unix_style ^ po::command_line_style::allow_guessing;
        given = po::command_line_parser(words).options(described).style(style).run().options;
    } catch (const po::unknown_option& error) {
        throw InputError(command_name_, "unknown option " + quote(error.get_option_name()),
                         suggest(error.get_option_name(), flags, usage_hint()));
    } catch (const po::error& error) {
        throw InputError(command_name_, error.what(), usage_hint());
    }
    for (const po::option& word : given) {
        check_has_value(word);
        auto& values = word.position_key >= 0 ? operands_ : values_[word.string_key];
        values.insert(values.end(), word.value.begin(), word.value.end());
    }
    for (const Option& option : command.options) {
        if (!option.repeatable && texts(option.name).size() > 1) {
            throw InputError("--" + option.name, "given more than once", "keep one");
        }
    }
    if (operands_.size() < command.operands.least) {
        throw InputError(command_name_, command.operands.usage + " is missing", usage_hint());
    }
    if (operands_.size() > command.operands.most) {
        throw InputError(command_name_, "unexpected " + quote(operands_[command.operands.most]),
                         usage_hint());
    }
}

std::size_t Invocation::index_among(const std::vector<std::string>& words,
                                    const std::string& word) {
    return index_of_name(words, word, "value");
}

std::string Invocation::usage_hint() const {
    return "see \"" + command_name_ + " --help\"";
}

std::optional<std::string> Invocation::text(const std::string& option) const {
    const std::vector<std::string> values = texts(option);
    return values.empty() ? std::nullopt : std::optional(values.front());
}

std::vector<std::string> Invocation::texts(const std::string& option) const {
    return has(option) ? values_.at(option) : std::vector<std::string>{};
}

std::string Invocation::required(const std::string& option) const {
    if (const auto value = text(option)) return *value;
    throw InputError(command_name_, "--" + option + " is missing", usage_hint());
}

std::optional<std::uint64_t> Invocation::count(const std::string& option, std::uint64_t least,
                                               std::uint64_t most) const {
    return parsed(option, [&](const std::string& value) {
        const std::uint64_t number = parse_count(value);
        if (number < least || number > most) {
            throw InputError("", concat(number, " is out of range"),
                             concat("use ", least, " to ", most));
        }
        return number;
    });
}

std::optional<std::string> Invocation::output_path(const std::string& option,
                                                   std::vector<std::string> inputs) const {
    inputs.insert(inputs.end(), operands_.begin(), operands_.end());
    return parsed(option, [&](const std::string& path) {
        if (json() && is_standard_output(path)) {
            throw InputError("", "--json needs standard output for itself", "name a file");
        }
        for (const std::string& input : inputs) {
            std::error_code missing;
            if (std::filesystem::equivalent(path, input, missing)) {
                throw InputError("", quote(path) + " is an input, and would be lost",
                                 "name another file");
            }
        }
        return path;
    });
}

unsigned Invocation::jobs() const {
    if (const auto asked = count("jobs", 1, 4096)) return static_cast<unsigned>(*asked);
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

CodePtr Invocation::code(const std::string& name_or_path) const {
    return at_place_by_default(command_name_, [&] { return load_code(name_or_path, catalogue_); });
}

Settings Invocation::settings(const std::optional<std::string>& path) const {
    return Settings(path, texts("set"), catalogue_, policies_);
}

Settings Invocation::settings() const {
    return settings(operands_.empty() ? std::nullopt : std::optional(operands_.front()));
}

void warn_of_unused_sweep(const Settings& settings) {
    if (!settings.sweep_axes().empty()) warn("[sweep] is left aside; \"mbusim sweep\" runs it");
}

std::vector<std::string> list_items(const std::string& list) {
    std::string spaced = list;
    std::replace(spaced.begin(), spaced.end(), ',', ' ');
    std::istringstream words(spaced);
    std::vector<std::string> items;
    for (std::string item; words >> item;) items.push_back(item);
    return items;
}

}  // namespace mbusim::commands
