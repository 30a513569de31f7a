#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace mbusim::reproduce {

enum class Verdict {
    holds,          ///< ours agrees, to the digits that the paper prints
    holds_in_part,  ///< a ranking that we find for some numbers of flips only
    differs,        ///< ours is another figure, and the paper leaves room for both
    does_not_hold,  ///< ours contradicts the paper
    not_checked,
    undecided,  ///< a sample agrees, but is too small to tell
};

const char* to_string(Verdict verdict);

/// One thing that a paper says, beside what mbusim finds.
struct Finding {
    std::string claim;
    std::string published;
    std::string ours;
    Verdict verdict = Verdict::not_checked;
    std::string reason;  ///< for a difference; empty if the claim holds

    // Where the two are numbers, in the claim's unit.
    std::optional<double> published_value;
    std::optional<double> our_value;
};

struct Curve {
    std::string code;
    std::vector<double> values;  ///< shares of 1, for each x
};

/// Our version of one of a paper's plots.
struct Plot {
    std::string name;  ///< fixed, for scripts
    std::string title;
    std::string x_name;
    std::vector<double> x;
    std::vector<Curve> curves;
    bool in_percent = true;  ///< or else relative to the best curve at each x
};

struct PaperReport {
    std::string name;
    std::string title;
    std::vector<Finding> findings;
    std::vector<Plot> plots;
    std::vector<std::string> caveats = {};  ///< those of the paper's own code
};

struct Options {
    /// Of a set with more patterns than this, draw so many. By default, try every pattern.
    std::optional<std::uint64_t> samples;
    std::uint64_t seed = 1;
    unsigned jobs = 1;
    /// Hears what is being counted, and the share of that which is done. Any thread may call it.
    std::function<void(const std::string&, double)> progress;
};

std::vector<std::string> paper_names();

/// Computes our side of each claim of a paper. Throws InputError for an unknown name.
PaperReport check_paper(const std::string& name, const Options& options = {});

}  // namespace mbusim::reproduce
