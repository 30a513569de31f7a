#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include <mbusim/config/settings.hpp>
#include <mbusim/sweep/manifest.hpp>

namespace mbusim::sweep {

/// Hears how many of so many points are done.
using OnProgress = std::function<void(std::size_t done, std::size_t total)>;

class InputFiles;
class Points;

/// A sweep whose every point has been checked.
class Plan {
public:
    /// Throws InputError, naming the first point that is at fault.
    Plan(const Settings& settings, std::string title, const OnProgress& on_progress = {},
         Halves halves = Halves::both);
    ~Plan();

    const Manifest& manifest() const { return manifest_; }
    /// About how the configuration was read, from all the points.
    const std::vector<std::string>& warnings() const { return warnings_; }

    /// One piece of a point, as JSON. A run needs a process in which SystemC is still unused.
    /// Throws InputError.
    std::string compute(std::size_t point, PieceKind kind) const;
    /// The same, where `lifetime` gives that piece of the point, if its scrub period is "auto".
    std::string compute(std::size_t point, PieceKind kind,
                        const std::function<std::string()>& lifetime) const;

    /// Throws std::runtime_error if a file is no longer the one that the keys stand for.
    void check_inputs_unchanged() const;

private:
    Manifest manifest_;
    std::unique_ptr<Points> points_;
    std::unique_ptr<InputFiles> files_;
    std::vector<std::string> warnings_;
};

}  // namespace mbusim::sweep
