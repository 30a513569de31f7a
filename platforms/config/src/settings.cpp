#include <mbusim/config/settings.hpp>

#include "builder.hpp"

namespace mbusim {

struct Settings::State {
    config::GivenValues given;
    std::shared_ptr<config::CodeShelf> codes;

    /// What `finish` makes of the experiment as it was read.
    template <class Finish>
    auto build(Finish finish) const {
        try {
            return finish(config::read_experiment(given, *codes));
        } catch (const InputError& error) {
            throw given.locate(error);
        }
    }
};

Settings::Settings(State state) : state_(std::make_shared<const State>(std::move(state))) {}

Settings::Settings(const std::optional<std::string>& path,
                   const std::vector<std::string>& overrides, const Catalogue& catalogue) {
    State state{{}, std::make_shared<config::CodeShelf>(catalogue)};
    if (path) state.given.add_file(*path);
    state.given.add_overrides(overrides);
    state_ = std::make_shared<const State>(std::move(state));
}

Settings Settings::with(const std::string& assignment) const {
    State state = *state_;
    state.given.add_overrides({assignment});
    return Settings(std::move(state));
}

Settings Settings::with_default(const std::string& assignment) const {
    State state = *state_;
    state.given.add_default(assignment);
    return Settings(std::move(state));
}

Settings Settings::sweep_point(const std::vector<std::size_t>& choices) const {
    State state = *state_;
    state.given.add_sweep_point(choices);
    return Settings(std::move(state));
}

Experiment Settings::experiment() const {
    return state_->build([](Experiment experiment) {
        config::complete_memory(experiment);
        check_masters(experiment);
        config::check_mission(experiment.mission);
        return experiment;
    });
}

MemoryConfig Settings::memory() const {
    return state_->build([](Experiment experiment) {
        config::complete_memory(experiment);
        return std::move(experiment.memory);
    });
}

WordFormat Settings::word_format() const {
    return state_->build([](const Experiment& experiment) {
        return WordFormat(experiment.memory.code.resolve(), experiment.memory.word_bits);
    });
}

std::vector<std::string> Settings::files() const {
    std::vector<std::string> paths = state_->build(input_files);
    paths.insert(paths.end(), state_->given.files().begin(), state_->given.files().end());
    return paths;
}

bool Settings::gives(const std::string& key) const {
    return state_->given.find_in_any_table(key) != nullptr;
}

InputError Settings::locate(const InputError& error) const {
    return state_->given.locate(error);
}

std::vector<SweepAxis> Settings::sweep_axes() const {
    std::vector<SweepAxis> axes;
    for (const auto& axis : state_->given.axes()) {
        axes.push_back({axis->key, {}});
        for (const config::Node& node : axis->values) axes.back().values.push_back(node.value());
    }
    return axes;
}

MemoryConfig load_memory_config(const std::string& path, const std::vector<std::string>& overrides,
                                const Catalogue& catalogue) {
    return Settings(path, overrides, catalogue).memory();
}

}  // namespace mbusim
