#include "stored_point.hpp"

#include <algorithm>
#include <limits>

namespace mbusim::sweep {
namespace {

/// JSON has null for a rate that is infinite.
double rate_of(const Json& number) {
    return number.is_null() ? std::numeric_limits<double>::infinity() : number.get<double>();
}

/// That plain wires take no time is no estimate.
bool has_estimated_delay(const Json& circuit) {
    if (circuit.at("delay_ns") == 0) return false;
    return circuit.at("basis") == "estimated" || circuit.at("basis") == "synthesised";
}

}  // namespace

void StoredPoint::load(std::size_t point) {
    point_ = point;
    status_ = Status::ok;
    reason_.clear();
    for (const PieceKind kind : piece_kinds) {
        const Piece wanted = manifest_.piece(point, kind);
        Slot& slot = slots_[static_cast<std::size_t>(kind)];
        if (slot.key == wanted.key) continue;
        if (const auto json = folder_.result(wanted)) {
            slot = {wanted.key, Json::parse(*json)};
        } else if (const auto reason = folder_.failure(wanted)) {
            status_ = Status::failed;
            reason_ = *reason;
            return;
        } else {
            status_ = Status::missing;
            reason_ = "it has no result yet; run the sweep again";
        }
    }
}

Estimate StoredPoint::fit(const char* part) const {
    const Json& lifetime = piece(PieceKind::lifetime);
    const Json& interval = lifetime.at("fit_interval").at(part);
    return {rate_of(lifetime.at("fit").at(part)), rate_of(interval.at(0)), rate_of(interval.at(1))};
}

double StoredPoint::slowdown() const {
    const double baseline = piece(PieceKind::baseline).at("cycles");
    return baseline == 0 ? 1 : piece(PieceKind::run).at("cycles").get<double>() / baseline;
}

double StoredPoint::cells_per_bit() const {
    const Json& run = piece(PieceKind::run);
    return run.at("cost").at("cells").get<double>() /
           (8 * run.at("design").at("size_bytes").get<double>());
}

std::vector<std::string> StoredPoint::warnings() const {
    std::vector<std::string> all;
    for (const PieceKind kind : {PieceKind::lifetime, PieceKind::run}) {
        for (const Json& warning : piece(kind).at("warnings")) all.push_back(warning);
    }
    return all;
}

Design StoredPoint::design() const {
    const Json& run = piece(PieceKind::run);
    const Json& code = run.at("code");
    return {point_,
            fit("total"),
            slowdown(),
            run.at("cost").at("cells"),
            run.at("design").at("interleave"),
            has_estimated_delay(code.at("encoder")) || has_estimated_delay(code.at("decoder"))};
}

}  // namespace mbusim::sweep
