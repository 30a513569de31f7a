#include <mbusim/sweep/manifest.hpp>

#include <fmt/format.h>
#define XXH_INLINE_ALL
#define XXH_NO_INLINE_HINTS 1  // g++ cannot obey them at -Og
#include <xxhash.h>

#include <fstream>
#include <vector>

#include <mbusim/base/parsing.hpp>
#include <mbusim/json/json.hpp>
#include <mbusim/text/words.hpp>

namespace mbusim::sweep {
namespace {

Json axes_json(const Space& space) {
    Json axes = Json::array();
    for (const auto& [key, values, condition] : space.axes()) {
        axes.push_back({{"key", key}, {"values", values}, {"condition", condition}});
    }
    return axes;
}

/// Throws Json::exception or std::bad_optional_access if the text is damaged.
Manifest read_manifest(const Json& head, std::string_view lines) {
    std::vector<Axis> axes;
    for (const Json& axis : head.at("axes")) {
        axes.push_back({axis.at("key"), axis.at("values"), axis.at("condition")});
    }
    Manifest manifest{head.at("version"),
                      Fingerprint::from_hex(head.at("program").get<std::string>()).value(),
                      head.at("title"), json_text(head.at("config")), Space(std::move(axes))};
    for (const Halves halves : {Halves::lifetime, Halves::run}) {
        if (head.value("only", "") == halves_names.at(static_cast<std::size_t>(halves)))
            manifest.halves = halves;
    }
    manifest.provenance = json_text(head.value("provenance", Json::object()));
    while (!lines.empty()) {
        std::string_view line = take_line(lines);
        for (Fingerprint& key : manifest.points.emplace_back()) {
            key = Fingerprint::from_hex(take_word(line)).value();
        }
    }
    return manifest;
}

}  // namespace

Fingerprint Fingerprint::of(std::string_view bytes) {
    const XXH128_hash_t hash = XXH3_128bits(bytes.data(), bytes.size());
    return {hash.high64, hash.low64};
}

Fingerprint Fingerprint::of_file(const std::string& path) {
    XXH3_state_t state{};
    XXH3_128bits_reset(&state);
    std::ifstream file(path, std::ios::binary);
    std::vector<char> block(std::size_t{1} << 16);
    while (file.read(block.data(), static_cast<std::streamsize>(block.size())).gcount() > 0) {
        XXH3_128bits_update(&state, block.data(), file.gcount());
    }
    if (!file.eof()) throw InputError(path, "cannot read it", "check the file");
    const XXH128_hash_t hash = XXH3_128bits_digest(&state);
    return {hash.high64, hash.low64};
}

std::optional<Fingerprint> Fingerprint::from_hex(std::string_view digits) {
    constexpr std::size_t half = 16;
    if (digits.size() != 2 * half) return std::nullopt;
    const auto upper = number_in<std::uint64_t>(digits.substr(0, half), 16);
    const auto lower = number_in<std::uint64_t>(digits.substr(half), 16);
    return upper && lower ? std::optional(Fingerprint{*upper, *lower}) : std::nullopt;
}

std::string Fingerprint::hex() const {
    return fmt::format("{:016x}{:016x}", high, low);
}

const char* name_of(PieceKind kind) {
    constexpr std::array names{"run", "baseline", "lifetime", "coverage", "charged_run"};
    return names.at(static_cast<std::size_t>(kind));
}

std::vector<PieceKind> Manifest::kinds() const {
    if (halves == Halves::run) return {PieceKind::run, PieceKind::baseline};
    if (halves == Halves::lifetime)
        return {PieceKind::run, PieceKind::lifetime, PieceKind::coverage};
    return {piece_kinds.begin(), piece_kinds.end()};
}

Fingerprint Manifest::fingerprint() const {
    std::string text = json_text(axes_json(space));
    if (halves != Halves::both) text += halves_names.at(static_cast<std::size_t>(halves));
    for (const Keys& keys : points) {
        for (const Fingerprint& key : keys) text += key.hex();
    }
    return Fingerprint::of(text);
}

std::string to_text(const Manifest& manifest) {
    Json head{{"format", folder_format},
              {"version", manifest.version},
              {"program", manifest.program.hex()},
              {"fingerprint", manifest.fingerprint().hex()},
              {"title", manifest.title},
              {"axes", axes_json(manifest.space)},
              {"config", Json::parse(manifest.config)},
              {"provenance", Json::parse(manifest.provenance)}};
    if (manifest.halves != Halves::both)
        head["only"] = halves_names.at(static_cast<std::size_t>(manifest.halves));
    std::string text = json_text(head);
    text += '\n';
    for (const Manifest::Keys& keys : manifest.points) {
        for (const Fingerprint& key : keys) text += key.hex() + ' ';
        text.back() = '\n';
    }
    return text;
}

std::optional<Manifest> parse_manifest(std::string_view text) {
    try {
        const Json head = Json::parse(take_line(text));
        if (const int format = head.at("format"); format > folder_format) {
            throw InputError(
                "",
                concat("it has format ", format, ", and this release reads up to ", folder_format),
                "use the release that wrote it, or a later one");
        }
        Manifest manifest = read_manifest(head, text);
        const bool whole = manifest.points.size() == manifest.space.size() &&
                           head.at("fingerprint") == manifest.fingerprint().hex();
        return whole ? std::optional(std::move(manifest)) : std::nullopt;
    } catch (const Json::exception&) {
        return std::nullopt;
    } catch (const std::bad_optional_access&) {
        return std::nullopt;
    }
}

}  // namespace mbusim::sweep
