#include <cmath>

#include <mbusim/json/json.hpp>
#include <mbusim/testbench/lifetime.hpp>

namespace mbusim {
namespace {

Json interval_of(const Estimate& estimate) {
    return {estimate.low, estimate.high};
}

const char* name_of(LoneStrikes lone) {
    switch (lone) {
        case LoneStrikes::defeat: return "defeat";
        case LoneStrikes::none_seen: return "none_seen";
        case LoneStrikes::harmless: break;
    }
    return "harmless";
}

const char* name_of(ScrubAdvice::Verdict verdict) {
    switch (verdict) {
        case ScrubAdvice::Verdict::no_scrubbing_needed: return "no_scrubbing_needed";
        case ScrubAdvice::Verdict::met: return "met";
        case ScrubAdvice::Verdict::undecided: return "undecided";
        case ScrubAdvice::Verdict::unreachable: break;
    }
    return "unreachable";
}

}  // namespace

std::optional<double> mttf_hours(double fit) {
    if (fit <= 0 || !std::isfinite(fit_hours / fit)) return std::nullopt;
    return fit_hours / fit;
}

Json json_of(const LifetimeResult& result) {
    const LifetimeEstimate& estimate = result.estimate;
    const FailureRates& fit = estimate.fit;
    Json json;
    json["mission_seconds"] = result.mission_seconds;
    json["scrub_period_seconds"] = or_null(result.scrub_period_seconds);
    json["failure_probability"] = estimate.failure_probability.value;
    json["interval"] = interval_of(estimate.failure_probability);
    json["mttf_hours"] = or_null(mttf_hours(fit.total.value));
    json["mttf_interval"] = {or_null(mttf_hours(fit.total.high)),
                             or_null(mttf_hours(fit.total.low))};
    for (const auto& [name, rate] : {std::pair{"total", fit.total},
                                     {"uncorrectable", fit.uncorrectable},
                                     {"silent", fit.silent},
                                     {"single_strikes", fit.single_strikes},
                                     {"pile_up", fit.pile_up}}) {
        json["fit"][name] = rate.value;
        json["fit_interval"][name] = interval_of(rate);
    }
    for (const auto& [seconds, probability] : estimate.curve) {
        json["curve"].push_back({{"seconds", seconds},
                                 {"failure_probability", probability.value},
                                 {"interval", interval_of(probability)}});
    }
    json["lone_strikes"] = name_of(estimate.lone_strikes);
    json["smallest_defeating_shape"] = nullptr;
    if (const auto& smallest = result.smallest_defeating_shape) {
        json["smallest_defeating_shape"] = {{"cells", smallest->shape.size()},
                                            {"picture", picture_of(smallest->shape)},
                                            {"proven_smallest", smallest->proven_smallest}};
    }
    json["target"] = nullptr;
    if (const auto& advice = result.advice) {
        json["target"] = {{"probability", advice->target},
                          {"verdict", name_of(advice->verdict)},
                          {"scrub_period_seconds", or_null(advice->period_seconds)},
                          {"failure_probability", advice->failure_probability.value},
                          {"interval", interval_of(advice->failure_probability)}};
    }
    json["upper_bound"] = result.upper_bound;
    json["samples"] = estimate.samples;
    json["converged"] = estimate.converged;
    json["warnings"] = result.warnings;
    return json;
}

}  // namespace mbusim
