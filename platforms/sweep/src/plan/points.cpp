#include "points.hpp"

#include <algorithm>

#include "dotted_keys.hpp"

namespace mbusim::sweep {
namespace {

/// Tries each value of the axes that bear on the width, with the other axes at their first.
unsigned widest_word_bits(const Settings& settings, const Space& space) {
    const auto bits_of = [&](std::size_t point) {
        try {
            return settings.sweep_point(space.choices(point)).word_format().word_bits();
        } catch (const InputError& error) {
            throw at_point(error, space, point);
        }
    };
    unsigned widest = bits_of(0);
    std::size_t stride = space.size();
    for (const Axis& axis : space.axes()) {
        stride /= axis.values.size();
        if (!lies_in("ecc.code", {axis.key}) && !lies_in("memory.word_bits", {axis.key})) continue;
        for (std::size_t value = 1; value < axis.values.size(); ++value) {
            widest = std::max(widest, bits_of(value * stride));
        }
    }
    return widest;
}

}  // namespace

Points::Points(const Settings& settings, const Space& space)
    : space_(space), widest_word_bits_(widest_word_bits(settings, space)), settings_(settings) {}

Settings Points::settings_of(std::size_t point) const {
    Settings own = settings_.sweep_point(space_.choices(point));
    if (space_.sweeps("memory.word_bits")) return own;
    return own.with_default(concat("memory.word_bits=", widest_word_bits_));
}

void Points::share_access_size(Experiment& experiment) const {
    if (space_.sweeps("workload.access_bytes")) return;
    const MemoryConfig& memory = experiment.memory;
    const WordFormat format(memory.code.resolve(), memory.word_bits);
    if (format.word_bits() == widest_word_bits_) return;
    for (auto& [workload, issue] : experiment.masters) {
        if (!workload.access_bytes) workload.access_bytes = widest_word_bits_ / 8;
    }
    check_masters(experiment);
}

InputError at_point(const InputError& error, const Space& space, std::size_t point) {
    if (space.axes().empty()) return error;
    return {error.place(), error.cause() + " (" + space.describe(point) + ")", error.cure()};
}

}  // namespace mbusim::sweep
