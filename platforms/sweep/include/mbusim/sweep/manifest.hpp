#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <mbusim/sweep/fingerprint.hpp>
#include <mbusim/sweep/space.hpp>

namespace mbusim::sweep {

/// The number that a sweep's folder carries; docs/sweep.md describes the format. Every release
/// reads the formats of all earlier ones.
constexpr int folder_format = 1;

enum class PieceKind {
    run,
    baseline,  ///< the run again, with no ECC
    lifetime,
    coverage,  ///< by size of strike
    /// The run again, with each refused write taking the time of one that is carried out, so that
    /// failing lowers no slowdown. Only a run that had such writes has one, under its own key.
    charged_run,
};
/// Those that every point has.
constexpr std::array piece_kinds{PieceKind::run, PieceKind::baseline, PieceKind::lifetime,
                                 PieceKind::coverage};

const char* name_of(PieceKind kind);

/// Which half of each point a sweep computes. With `lifetime` alone, a run's piece holds only what
/// needs no simulation.
enum class Halves { both, lifetime, run };
inline constexpr std::array halves_names{"both", "lifetime", "run"};

/// A part of a point's result, named by a fingerprint of all that it depends on. So points share
/// what they have in common, and a result is never taken for that of other inputs.
struct Piece {
    PieceKind kind = PieceKind::run;
    Fingerprint key;
};

/// All that it takes to turn stored pieces into results.
struct Manifest {
    /// A key for each of `piece_kinds`.
    using Keys = std::array<Fingerprint, piece_kinds.size()>;

    Piece piece(std::size_t point, PieceKind kind) const {
        const PieceKind keyed = kind == PieceKind::charged_run ? PieceKind::run : kind;
        return {kind, points[point][static_cast<std::size_t>(keyed)]};
    }

    /// Those of `piece_kinds` that its halves need.
    std::vector<PieceKind> kinds() const;

    /// The same for two sweeps if, and only if, their results are.
    Fingerprint fingerprint() const;

    std::string version;  ///< of the release that computes the pieces
    Fingerprint program;
    std::string title;
    std::string config;  ///< the first point's, resolved, as JSON
    Space space;
    std::vector<Keys> points;
    Halves halves = Halves::both;
    /// JSON: the input files, and the keys that differ between points. Earlier releases have none.
    std::string provenance = "{}";
};

std::string to_text(const Manifest& manifest);

/// Nothing if the text is damaged. Throws InputError if a later release wrote it.
std::optional<Manifest> parse_manifest(std::string_view text);

}  // namespace mbusim::sweep
