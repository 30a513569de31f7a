#pragma once

#include <array>
#include <optional>

#include <mbusim/sweep/collect.hpp>
#include <mbusim/testbench/results.hpp>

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
    /// The document that holds a Column's result.
    const Json& source(std::optional<PieceKind> kind) const { return kind ? piece(*kind) : own_; }
    std::vector<std::string> warnings() const;
    Design design() const;

private:
    struct Slot {  // NOLINT(bugprone-exception-escape): a null Json throws nothing
        std::optional<Fingerprint> key;
        Json json;
    };

    /// Whether the folder has it. A recorded failure becomes the point's.
    bool load_piece(PieceKind kind);

    const Manifest& manifest_;
    const Folder& folder_;
    std::size_t point_ = 0;
    Status status_ = Status::missing;
    std::string reason_;
    std::array<Slot, piece_kinds.size() + 1> slots_;  ///< the last for a charged run
    bool is_charged_ = false;
    Json own_;
};

/// A result that results.csv and the report have for each finished point.
struct Column : testbench::Result {
    Json of(const StoredPoint& point) const { return in(point.source(piece)); }

    std::optional<PieceKind> piece;  ///< nothing for what the sweep works out from several
};

/// The sweep's own results, then those of the lifetime estimate and of the run.
std::vector<Column> result_columns();

}  // namespace mbusim::sweep
