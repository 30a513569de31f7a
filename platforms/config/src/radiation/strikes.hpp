#pragma once

#include <map>
#include <memory>
#include <string>

#include <mbusim/config/experiment.hpp>

#include "../raw_settings.hpp"

namespace mbusim::config {

/// Settles the rates, shapes and sources of [faults] and of the mission's phases. It reads each
/// file and works out each rate once, however many points of a sweep need it.
class StrikeSettings {
public:
    /// For an experiment whose own keys are read. Throws InputError, with a key as its place.
    void complete(Experiment& experiment, const RawSettings& raw);

private:
    struct ShapeFile {
        FaultConfig faults;
        std::vector<std::string> files;  ///< with those that it extends
    };
    class Reading;

    std::map<std::string, ShapeFile> shape_files_;
    std::map<std::string, std::shared_ptr<const RateOrigin>> rates_;  ///< by their inputs
};

}  // namespace mbusim::config
