#include <mbusim/sweep/plan.hpp>

#include <mbusim/base/version.hpp>
#include <mbusim/json/json.hpp>
#include <mbusim/testbench/run.hpp>

#include "execute/pieces.hpp"
#include "piece_keys.hpp"
#include "points.hpp"

namespace mbusim::sweep {

Plan::Plan(const Settings& settings, std::string title, const OnProgress& on_progress)
    // The program's bytes rather than its version: a user's own decoder changes between builds.
    : manifest_{version(), Fingerprint::of_file("/proc/self/exe"), std::move(title), "",
                Space::of(settings.sweep_axes())},
      points_(std::make_unique<Points>(settings, manifest_.space)),
      files_(std::make_unique<InputFiles>()) {
    const Space& space = manifest_.space;
    manifest_.points.reserve(space.size());
    for (std::size_t point = 0; point < space.size(); ++point) {
        try {
            points_->with_experiment(point, [&](const Experiment& experiment) {
                manifest_.points.push_back(piece_keys(experiment, manifest_.program, *files_));
                check_run(experiment);
                if (point == 0) manifest_.config = json_text(resolved_config(experiment));
            });
        } catch (const InputError& error) {
            throw at_point(error, space, point);
        }
        if (on_progress) on_progress(point + 1, space.size());
    }
}

Plan::~Plan() = default;

std::string Plan::compute(std::size_t point, PieceKind kind) const {
    return points_->with_experiment(
        point, [&](const Experiment& experiment) { return compute_piece(kind, experiment); });
}

void Plan::check_inputs_unchanged() const {
    files_->check_unchanged();
}

}  // namespace mbusim::sweep
