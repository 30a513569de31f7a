#pragma once

#include <mbusim/analysis/lifetime.hpp>

#include "saved_search.hpp"

namespace mbusim::commands {

/// What `lifetime` says of one code under one set of shapes.
struct Verdict {
    std::string code;
    bool from_catalogue = false;
    std::string shapes;  ///< "configured", or the others that it was not fitted to
    FailureRates fit;
};

Json json_of(const std::vector<Verdict>& verdicts);
void print(const std::vector<Verdict>& verdicts);

/// The configuration of `search --config`.
class Tailoring {
public:
    /// Throws InputError.
    static std::optional<Tailoring> asked_by(const Invocation& call);

    /// Those of the configuration's own code.
    unsigned data_bits() const { return experiment_.memory.code.resolve()->k(); }

    /// Gives the goal its upsets, and the configured code's check bits if it has use for them.
    /// Throws InputError.
    void complete(CommandedGoal& goal) const;

    /// The code beside the catalogue's best of no more cells, under the configured shapes and
    /// others.
    std::vector<Verdict> judge(const CodePtr& code, SearchCriterion criterion) const;

private:
    struct Effort {
        double precision;
        std::uint64_t most_samples;
    };

    explicit Tailoring(const Invocation& call);

    FailureRates fit_with(const CodePtr& code, Experiment experiment, Effort effort) const;
    CodePtr best_rival(const Code& code, SearchCriterion criterion) const;

    const Invocation* call_;
    Settings settings_;
    LifetimeEffort effort_;
    Experiment experiment_;
};

}  // namespace mbusim::commands
