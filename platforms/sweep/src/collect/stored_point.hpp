#pragma once

#include <array>
#include <optional>

#include <mbusim/json/json.hpp>
#include <mbusim/sweep/collect.hpp>

namespace mbusim::sweep {

/// A point's stored pieces. Moving on to the next point keeps those that the two share.
class StoredPoint {
public:
    enum class Status { ok, failed, missing };

    /// Both must outlive it.
    StoredPoint(const Manifest& manifest, const Folder& folder)
        : manifest_(manifest), folder_(folder) {}

    void load(std::size_t point);

    std::size_t number() const { return point_; }
    Status status() const { return status_; }
    /// Why the status is not ok.
    const std::string& reason() const { return reason_; }

    // These need the status ok.
    const Json& piece(PieceKind kind) const { return slots_[static_cast<std::size_t>(kind)].json; }
    Estimate fit(const char* part) const;
    double slowdown() const;
    double cells_per_bit() const;
    std::vector<std::string> warnings() const;
    Design design() const;

private:
    struct Slot {  // NOLINT(bugprone-exception-escape): a null Json throws nothing
        std::optional<Fingerprint> key;
        Json json;
    };

    const Manifest& manifest_;
    const Folder& folder_;
    std::size_t point_ = 0;
    Status status_ = Status::missing;
    std::string reason_;
    std::array<Slot, piece_kinds.size()> slots_;
};

}  // namespace mbusim::sweep
