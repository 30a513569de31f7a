#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

namespace mbusim {

/// report.html for a finished sweep: one page that works offline.
std::string render_report(const nlohmann::ordered_json& study);

}  // namespace mbusim
