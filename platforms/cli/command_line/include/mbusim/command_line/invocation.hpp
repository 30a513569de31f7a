#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include <mbusim/base/input_error.hpp>
#include <mbusim/codes/catalogue.hpp>
#include <mbusim/command_line/command.hpp>
#include <mbusim/config/settings.hpp>

namespace mbusim::commands {

/// What the user asked of one command. Its errors name the option at fault.
class Invocation {
public:
    /// `words` are those after the command's name. Throws InputError.
    Invocation(const Command& command, const std::vector<std::string>& words,
               const Catalogue& catalogue, Policies policies = {});

    const std::vector<std::string>& operands() const { return operands_; }
    const Catalogue& catalogue() const { return catalogue_; }

    bool has(const std::string& option) const { return values_.count(option) != 0; }
    bool json() const { return has("json"); }

    std::optional<std::string> text(const std::string& option) const;
    /// Every value of a repeatable option.
    std::vector<std::string> texts(const std::string& option) const;
    std::string required(const std::string& option) const;

    /// The option's value as `parse` reads it.
    template <class Parse>
    auto parsed(const std::string& option, Parse parse) const
        -> std::optional<decltype(parse(option))> {
        if (!has(option)) return std::nullopt;
        return at_place("--" + option, [&] { return parse(*text(option)); });
    }

    std::optional<std::uint64_t> count(const std::string& option, std::uint64_t least,
                                       std::uint64_t most) const;

    /// One of `words`, in any letter case. They are in the order of the enumerators.
    template <class Enum>
    std::optional<Enum> choice(const std::string& option,
                               const std::vector<std::string>& words) const {
        return parsed(option, [&](const std::string& word) {
            return static_cast<Enum>(index_among(words, word));
        });
    }

    /// An option that names a file to write. It may be no operand and none of `inputs`, nor
    /// standard output when that is for JSON.
    std::optional<std::string> output_path(const std::string& option,
                                           std::vector<std::string> inputs = {}) const;

    /// --jobs, or the number of cores that this process may use.
    unsigned jobs() const;

    /// A catalogue name, or the path of a code file.
    CodePtr code(const std::string& name_or_path) const;

    /// The file, or the defaults without one, and then every --set.
    Settings settings(const std::optional<std::string>& path) const;
    /// The same for a command whose operand is [CONFIG].
    Settings settings() const;

private:
    static std::size_t index_among(const std::vector<std::string>& words, const std::string& word);
    std::string usage_hint() const;

    std::string command_name_;
    const Catalogue& catalogue_;
    Policies policies_;
    std::vector<std::string> operands_;
    std::map<std::string, std::vector<std::string>> values_;
};

/// For a command that runs one experiment.
void warn_of_unused_sweep(const Settings& settings);

/// The items of a list such as "D3,4" or "D3 D4".
std::vector<std::string> list_items(const std::string& list);

}  // namespace mbusim::commands
