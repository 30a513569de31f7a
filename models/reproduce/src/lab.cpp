#include "lab.hpp"

#include <algorithm>

#include <mbusim/base/input_error.hpp>

namespace mbusim::reproduce {

Measure rate_of(std::uint64_t CoverageCounts::*count) {
    return [count](const Code&, const Coverage& coverage) { return coverage.rate(count).value; };
}

const Code& Lab::code(const std::string& name) {
    CodePtr& code = codes_[name];
    if (!code) code = catalogue_.find(name);
    return *code;
}

const Coverage& Lab::coverage(const std::string& code_name, PatternModel model, unsigned flips) {
    const std::tuple key{code_name, model, flips};
    if (const auto found = counted_.find(key); found != counted_.end()) return found->second;

    const Code& subject = code(code_name);
    CoverageOptions counting{options_.samples, options_.seed, options_.jobs};
    if (counting.samples &&
        pattern_count(subject, model, flips) <= static_cast<double>(*counting.samples)) {
        counting.samples.reset();
    }
    if (options_.progress) {
        counting.progress = [this, what = concat(code_name, ", ", flips, " flips")](double share) {
            options_.progress(what, share);
        };
    }
    return counted_[key] = grid_coverage(subject, model, flips, counting);
}

Plot Lab::plot(std::string name, std::string title, const Comparison& of, const Measure& measure) {
    Plot result{std::move(name), std::move(title), "flips"};
    for (unsigned flips = 1; flips <= of.most_flips; ++flips) result.x.push_back(flips);
    for (const std::string& code_name : of.codes) {
        Curve& curve = result.curves.emplace_back(Curve{code_name});
        for (unsigned flips = 1; flips <= of.most_flips; ++flips) {
            curve.values.push_back(measure(code(code_name), coverage(code_name, of.model, flips)));
        }
    }
    return result;
}

Plot Lab::merit_plot(std::string name, std::string title, const Comparison& of,
                     const Measure& measure) {
    Plot result = plot(std::move(name), std::move(title), of, measure);
    result.in_percent = false;
    for (std::size_t i = 0; i < result.x.size(); ++i) {
        double best = 0;
        for (const Curve& curve : result.curves) best = std::max(best, curve.values[i]);
        for (Curve& curve : result.curves) curve.values[i] /= best > 0 ? best : 1;
    }
    return result;
}

}  // namespace mbusim::reproduce
