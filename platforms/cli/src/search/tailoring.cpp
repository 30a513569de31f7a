#include "tailoring.hpp"

#include <boost/algorithm/string/replace.hpp>
#include <boost/crc.hpp>
#include <map>

#include <mbusim/codes/families/hsiao.hpp>
#include <mbusim/command_line/figures.hpp>
#include <mbusim/config/keys.hpp>
#include <mbusim/faults/strike_source.hpp>
#include <mbusim/memory/memory_plan.hpp>
#include <mbusim/testbench/lifetime.hpp>

namespace mbusim::commands {
namespace {

/// It goes into a comment too, where no control character may stand.
std::string as_shell_word(const std::string& text) {
    const auto is_plain = [](char letter) {
        return std::isalnum(static_cast<unsigned char>(letter)) != 0 ||
               std::strchr("_./=+-", letter) != nullptr;
    };
    if (std::all_of(text.begin(), text.end(), is_plain)) return text;
    std::string word = boost::replace_all_copy(text, "'", R"('\'')");
    std::replace_if(
        word.begin(), word.end(), [](unsigned char byte) { return std::iscntrl(byte) != 0; }, ' ');
    return "'" + word + "'";
}

std::vector<FaultConfig*> all_faults(Experiment& experiment) {
    std::vector<FaultConfig*> all{&experiment.memory.faults};
    for (MissionPhase& phase : experiment.mission.phases) all.push_back(&phase.faults);
    for (std::size_t own = all.size(); own-- > 0;) {
        for (FaultSource& source : all[own]->sources) all.push_back(&source.faults);
    }
    return all;
}

/// Keeps every rate and size, but gives the strikes shapes of another kind. Returns its name.
std::string change_shapes(Experiment& experiment) {
    const std::vector<FaultConfig*> all = all_faults(experiment);
    const bool to_bursts = std::all_of(all.begin(), all.end(), [](const FaultConfig* faults) {
        return faults->rate_per_bit_second == 0 ||
               (faults->shape == ShapeKind::cluster && faults->steps.empty());
    });
    for (FaultConfig* faults : all) {
        if (faults->shape == ShapeKind::patterns) {
            faults->sizes.clear();
            for (const auto& [shape, weight] : faults->patterns) {
                faults->sizes.resize(std::max(faults->sizes.size(), shape.size()));
                faults->sizes[shape.size() - 1] += weight;
            }
        }
        faults->shape = to_bursts ? ShapeKind::burst : ShapeKind::cluster;
        faults->patterns.clear();
        faults->steps.clear();
    }
    return to_bursts ? "bursts" : "equal clusters";
}

/// The listed codes, and each generated family's largest with this code's data and no more cells.
std::vector<std::string> rival_names(const Catalogue& catalogue, const Code& code) {
    std::vector<std::string> names = catalogue.names();
    const auto add_largest = [&](const std::string& family) {
        for (unsigned cells = code.n(); cells > code.k(); --cells) {
            const std::string name = concat(family, '-', cells, '-', code.k());
            if (catalogue.contains(name)) return names.push_back(name);
        }
    };
    for (const char* family : {"bch", "rs", "ols"}) {
        for (unsigned parameter = 2; parameter <= code.n() - code.k(); ++parameter)
            add_largest(concat(family, parameter));
    }
    return names;
}

}  // namespace

Tailoring::Tailoring(const Invocation& call)
    : call_(&call), settings_(call.settings(call.text("config"))) {
    effort_.jobs = call.jobs();
    warn_of_unused_sweep(settings_);
    // One scrub period serves all codes, and a verdict needs neither budgets nor evidence.
    experiment_ =
        settings_.located([&] { return with_scrub_period_found(settings_.experiment(), effort_); });
    experiment_.mission.budget = experiment_.mission.silent_budget = std::nullopt;
    for (FaultConfig* faults : all_faults(experiment_)) faults->observed.reset();
    for (const std::string& warning : experiment_.warnings) warn(warning);
}

std::optional<Tailoring> Tailoring::asked_by(const Invocation& call) {
    if (call.has("config")) return Tailoring(call);
    if (call.has("set"))
        throw InputError("--set", "there is no configuration to change", "name one with --config");
    return std::nullopt;
}

void Tailoring::complete(CommandedGoal& goal) const {
    const MemoryConfig& memory = experiment_.memory;
    const MemoryPlan plan(memory);
    // Fixed check bits would relax the patterns to flag, which nobody has asked for.
    const Code& own = plan.format.code();
    if (const unsigned checks = own.n() - own.k();
        !goal.check_bits && goal.detect.empty() && goal.data_bits == own.k() &&
        checks > fewest_check_bits(goal) && checks <= most_searched_check_bits) {
        goal.check_bits = checks;
    }
    goal.upsets = std::make_shared<CodewordUpsets>(settings_.located([&] {
        return upsets_of_a_codeword({plan.format, plan.geometry, memory.faults, experiment_.mission,
                                     memory.scrub_period_seconds, memory.seed},
                                    effort_.jobs);
    }));
    std::string figures = fmt::format("{:.6g}", goal.upsets->exposure_seconds);
    for (const auto& [cells, rate] : goal.upsets->kinds)
        figures += fmt::format(" {} {:.6g}", cells, rate);
    boost::crc_32_type checksum;
    checksum.process_bytes(figures.data(), figures.size());
    goal.upsets_checksum = fmt::format("{:08x}", checksum.checksum());
    goal.config_options = " --config " + as_shell_word(call_->required("config"));
    for (const std::string& assignment : call_->texts("set"))
        goal.config_options += " --set " + as_shell_word(assignment);
}

FailureRates Tailoring::fit_with(const CodePtr& code, Experiment experiment, Effort effort) const {
    experiment.memory.code = code;
    LifetimeOptions options{effort_};
    options.effort.precision = effort.precision;
    options.effort.most_samples = effort.most_samples;
    options.effort.silent_too = true;
    return settings_.located([&] { return estimate_lifetime(experiment, options).estimate.fit; });
}

/// Among the listed and generated codes that correct, with as many data bits and no more cells. If
/// there is none, SEC-DED.
CodePtr Tailoring::best_rival(const Code& code, SearchCriterion criterion) const {
    constexpr Effort rough{0.25, 100'000};
    const Catalogue& catalogue = call_->catalogue();
    std::map<std::string, CodePtr> rivals;
    for (const std::string& name : rival_names(catalogue, code)) {
        const CodePtr other = catalogue.find(name);
        const Code::Description& about = other->description();
        if (other->k() == code.k() && other->n() <= code.n() && !about.model_only &&
            other->decode(other->encode({}) ^ Bits::at({0})).status == Status::corrected) {
            rivals[name] = other;
        }
    }
    if (code.k() + secded_check_bits(code.k()) <= (rivals.empty() ? Bits::capacity : code.n())) {
        const CodePtr secded = make_hsiao(code.k());
        rivals.emplace(secded->name(), secded);
    }
    CodePtr best;
    double least = 0;
    for (const auto& [name, rival] : rivals) {
        const FailureRates fit = fit_with(rival, experiment_, rough);
        const double figure =
            (criterion == SearchCriterion::silent_fit ? fit.silent : fit.total).value;
        if (best && figure >= least) continue;
        best = rival;
        least = figure;
    }
    return best;
}

std::vector<Verdict> Tailoring::judge(const CodePtr& code, SearchCriterion criterion) const {
    constexpr Effort fine{0.1, 1'000'000};
    if (const auto spare = spare_bits_warning(WordFormat(code, experiment_.memory.word_bits)))
        warn(*spare);
    Progress progress("judging");
    progress.show("the catalogue's codes");
    const CodePtr rival = best_rival(*code, criterion);
    Experiment changed = experiment_;
    const std::string other_shapes = change_shapes(changed);
    std::vector<Verdict> verdicts;
    for (const bool configured : {true, false}) {
        for (const CodePtr& judged : {code, rival}) {
            if (!judged) continue;
            progress.show(judged->name());
            verdicts.push_back({judged->name(), judged == rival,
                                configured ? "configured" : other_shapes,
                                fit_with(judged, configured ? experiment_ : changed, fine)});
        }
    }
    return verdicts;
}

Json json_of(const std::vector<Verdict>& verdicts) {
    Json list = Json::array();
    for (const auto& [code, from_catalogue, shapes, fit] : verdicts) {
        Json verdict{{"code", code}, {"from_catalogue", from_catalogue}, {"shapes", shapes}};
        for (const auto& [name, figure] : {std::pair{"total", fit.total}, {"silent", fit.silent}}) {
            verdict["fit"][name] = figure.value;
            verdict["fit_interval"][name] = {figure.low, figure.high};
        }
        list.push_back(verdict);
    }
    return list;
}

void print(const std::vector<Verdict>& verdicts) {
    constexpr int digits = 3;
    if (verdicts.empty()) return;
    TextTable table({"shapes", "code", ">FIT", "95% interval", ">silent FIT", "95% interval"});
    for (const Verdict& verdict : verdicts) {
        std::vector<std::string> row{verdict.shapes, printable(verdict.code)};
        for (const Estimate& fit : {verdict.fit.total, verdict.fit.silent}) {
            row.push_back(fit.high == 0    ? "impossible"
                          : fit.value == 0 ? "none seen"
                                           : fmt::format("{:.{}g}", fit.value, digits));
            row.push_back(fit.high == 0    ? ""
                          : fit.value == 0 ? "below " + upper_limit_text(fit.high, digits)
                                           : range_text(fit.low, fit.high, digits));
        }
        table.add(row);
    }
    fmt::print(
        "\nBy lifetime, beside the catalogue's best code of no more cells, or else SEC-DED. The\n"
        "{} have the configured sizes and rates, and the search did not see them.\n\n",
        verdicts.back().shapes);
    table.print();
}

}  // namespace mbusim::commands
