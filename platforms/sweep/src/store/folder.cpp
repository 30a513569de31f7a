#include <mbusim/sweep/folder.hpp>

#include <array>
#include <fstream>

#include <mbusim/text/atomic_file.hpp>
#include <mbusim/text/words.hpp>

namespace mbusim::sweep {
namespace {

namespace fs = std::filesystem;

constexpr const char* manifest_name = "manifest.txt";
constexpr const char* pieces_name = "pieces";
constexpr const char* previous_name = "previous";

std::optional<std::string> text_in(const fs::path& path) {
    std::ifstream file(path, std::ios::binary);
    std::string text;
    std::array<char, 8192> block;
    while (file.read(block.data(), block.size()).gcount() > 0) {
        text.append(block.data(), file.gcount());
    }
    return file.eof() ? std::optional(std::move(text)) : std::nullopt;
}

/// The key is in it, so that a file under the wrong name does not pass.
std::string checksum_of(const Piece& piece, std::string_view json) {
    return Fingerprint::of(piece.key.hex().append(json)).hex();
}

void make_folder(const fs::path& path) {
    std::error_code error;
    fs::create_directories(path, error);
    if (!error) return;
    if (error == std::errc::no_space_on_device) throw std::system_error(error, path.string());
    throw InputError("--out", concat("cannot make ", quote(path.string()), ": ", error.message()),
                     "name a folder that you may write to");
}

}  // namespace

Folder::Folder(fs::path path) : path_(std::move(path)) {
    if (path_.empty()) throw InputError("--out", "the folder has no name", "give a path");
}

std::optional<std::string> Folder::adopt(const Manifest& manifest) const {
    refuse_foreign_files();
    const std::optional<Manifest> earlier = stored_manifest();
    for (const PieceKind kind : piece_kinds) make_folder(path_ / pieces_name / name_of(kind));
    const bool same = earlier && earlier->fingerprint() == manifest.fingerprint();
    if (same && earlier->title == manifest.title) return std::nullopt;

    // Left in place, they would pass for this sweep's until it ends.
    const bool set_aside = !same && set_results_aside();
    write_file(path_ / manifest_name, to_text(manifest));
    if (same || (!earlier && !set_aside)) return std::nullopt;
    const char* kind = "whose manifest is lost; only what is the same is reused";
    if (earlier) {
        kind = earlier->program == manifest.program
                   ? "of other settings or files; only what is the same is reused"
                   : "by another build of mbusim, of which nothing is reused";
    }
    return concat(
        path_.string(), " held a sweep ", kind,
        set_aside ? concat("; its results are now in ", (path_ / previous_name).string()) : "");
}

void Folder::refuse_foreign_files() const {
    std::error_code error;
    for (const fs::path& file : {results_csv(), report_html(), path_ / manifest_name}) {
        // In this order, since a shard that starts beside us makes the folder before any file.
        if (fs::is_regular_file(file, error) && !fs::exists(path_ / pieces_name, error)) {
            throw InputError("--out", quote(file.string()) + " is no sweep's, and would be lost",
                             "name another folder");
        }
    }
}

bool Folder::set_results_aside() const {
    bool moved = false;
    for (const fs::path& file : {results_csv(), report_html()}) {
        std::error_code error;
        if (!fs::is_regular_file(file, error)) continue;
        make_folder(path_ / previous_name);
        fs::rename(file, path_ / previous_name / file.filename(), error);
        if (error && error != std::errc::no_such_file_or_directory) {
            throw std::system_error(error, "cannot move " + file.string());
        }
        moved = true;
    }
    return moved;
}

std::optional<Manifest> Folder::stored_manifest() const {
    const std::optional<std::string> text = text_in(path_ / manifest_name);
    try {
        return text ? parse_manifest(*text) : std::nullopt;
    } catch (const InputError& error) {
        throw error.within(path_ / manifest_name);
    }
}

Manifest Folder::manifest() const {
    if (std::optional<Manifest> stored = stored_manifest()) return std::move(*stored);
    throw InputError(path_ / manifest_name, "it is missing or damaged",
                     "name a sweep's folder, or run the sweep again");
}

fs::path Folder::file_of(const Piece& piece, const char* extension) const {
    return path_ / pieces_name / name_of(piece.kind) / (piece.key.hex() + extension);
}

std::optional<std::string> Folder::result(const Piece& piece) const {
    const std::string text = text_in(file_of(piece, ".txt")).value_or("");
    std::string_view rest = text;
    const std::string_view json = take_line(rest);
    if (take_line(rest) != checksum_of(piece, json)) return std::nullopt;
    return std::string(json);
}

std::optional<std::string> Folder::failure(const Piece& piece) const {
    return text_in(file_of(piece, ".failed"));
}

void Folder::store_result(const Piece& piece, const std::string& json) const {
    // What a power cut damages fails its checksum, and is computed again.
    write_file(file_of(piece, ".txt"), json + '\n' + checksum_of(piece, json) + '\n', Flush::later);
}

void Folder::store_failure(const Piece& piece, const std::string& reason) const {
    write_file(file_of(piece, ".failed"), reason);
}

void Folder::forget_failure(const Piece& piece) const {
    std::error_code none_recorded;
    fs::remove(file_of(piece, ".failed"), none_recorded);
}

void Folder::refresh() const {
    // NFS remembers that a file was absent until its folder is opened again.
    for (const PieceKind kind : piece_kinds) {
        std::error_code ignored;
        const fs::directory_iterator opened(path_ / pieces_name / name_of(kind), ignored);
    }
}

}  // namespace mbusim::sweep
