#include <mbusim/sweep/folder.hpp>

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <fstream>

#include <mbusim/text/atomic_file.hpp>
#include <mbusim/text/words.hpp>

#include "sharing.hpp"

namespace mbusim::sweep {
namespace {

namespace fs = std::filesystem;

constexpr const char* manifest_name = "manifest.txt";
constexpr const char* pieces_name = "pieces";
constexpr const char* previous_name = "previous";

/// The key is in it, so that a file under the wrong name does not pass.
std::string checksum_of(const Piece& piece, std::string_view json) {
    return Fingerprint::of(piece.key.hex().append(json)).hex();
}

[[noreturn]] void report_unmade(const fs::path& path, std::error_code error) {
    if (error == std::errc::no_space_on_device) throw std::system_error(error, path.string());
    throw InputError("--out", concat("cannot make ", quote(path.string()), ": ", error.message()),
                     "name a folder that you may write to");
}

void make_folder(const fs::path& path) {
    std::error_code error;
    fs::create_directories(path, error);
    if (error) report_unmade(path, error);
}

bool is_file(const fs::path& path) {
    std::error_code absent;
    return fs::is_regular_file(path, absent);
}

bool holds_results(const Folder& folder) {
    return is_file(folder.results_csv()) || is_file(folder.report_html());
}

void move_results(const Folder& from, const fs::path& to) {
    make_folder(to);
    for (const fs::path& file : {from.results_csv(), from.report_html()}) {
        if (is_file(file)) fs::rename(file, to / file.filename());
    }
}

std::optional<Manifest> manifest_in(const Folder& folder) {
    const std::optional<std::string> text = text_in(folder.path() / manifest_name);
    return at_place(folder.path() / manifest_name,
                    [&] { return text ? parse_manifest(*text) : std::nullopt; });
}

/// A report shows these, though no result depends on them.
bool is_described_alike(const Manifest& one, const Manifest& other) {
    return one.title == other.title && one.provenance == other.provenance;
}

bool is_same_sweep(const std::optional<Manifest>& stored, const Manifest& manifest) {
    return stored && stored->fingerprint() == manifest.fingerprint();
}

}  // namespace

std::string set_results_aside(const Folder& folder) {
    // The last pair lies in previous/, and those before it in previous/1, previous/2...
    const Folder previous(folder.path() / previous_name);
    if (holds_results(previous)) {
        unsigned number = 1;
        while (fs::exists(previous.path() / std::to_string(number))) ++number;
        move_results(previous, previous.path() / std::to_string(number));
    }
    move_results(folder, previous.path());
    return " are now in " + previous.path().string();
}

std::optional<std::string> take_over(const Folder& folder, const Manifest& manifest) {
    const fs::path file = folder.path() / manifest_name;
    const std::optional<Manifest> earlier = manifest_in(folder);
    if (is_same_sweep(earlier, manifest)) {
        if (!is_described_alike(*earlier, manifest)) write_file(file, to_text(manifest));
        return std::nullopt;
    }
    // Left in place, they would pass for this sweep's until it ends.
    const std::string moved =
        holds_results(folder) ? "; its results" + set_results_aside(folder) : "";
    const char* kind = "whose manifest is lost; only what is the same is reused";
    if (earlier) {
        // It alone can tell what the pieces of an unfinished sweep stand for.
        const fs::path previous = folder.path() / previous_name;
        make_folder(previous);
        write_file(previous / concat("manifest-", earlier->fingerprint().hex(), ".txt"),
                   to_text(*earlier));
        kind = earlier->program == manifest.program
                   ? "of other settings or files; only what is the same is reused"
                   : "by another build of mbusim, of which nothing is reused";
    }
    write_file(file, to_text(manifest));
    if (!earlier && moved.empty()) return std::nullopt;
    return concat(folder.path().string(), " held a sweep ", kind, moved);
}

std::optional<std::string> text_in(const fs::path& path) {
    std::ifstream file(path, std::ios::binary);
    std::string text;
    std::getline(file, text, '\0');
    return file.eof() ? std::optional(std::move(text)) : std::nullopt;
}

FolderLock::FolderLock(const fs::path& folder) : path_(folder / ".lock") {
    for (;; ::close(descriptor_)) {
        descriptor_ = ::open(path_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
        if (descriptor_ < 0) report_unmade(path_, {errno, std::generic_category()});
        // Some cluster file systems have no locks, and one sweep alone needs none.
        if (::flock(descriptor_, LOCK_EX) != 0) {
            if (errno == EINTR || errno == ESTALE) continue;
            return;
        }
        // The holder before us removed the file, so ours may be one that nobody else can open.
        struct stat held {};
        struct stat named {};
        const bool exist = ::fstat(descriptor_, &held) == 0 && ::stat(path_.c_str(), &named) == 0;
        if (exist && held.st_ino == named.st_ino) return;
    }
}

FolderLock::~FolderLock() {
    ::unlink(path_.c_str());
    ::close(descriptor_);
}

Folder::Folder(fs::path path) : path_(std::move(path)) {
    if (path_.empty()) throw InputError("--out", "the folder has no name", "give a path");
}

std::optional<std::string> Folder::adopt(const Manifest& manifest) const {
    refuse_foreign_files();
    const std::optional<Manifest> earlier = manifest_in(*this);
    for (const PieceKind kind : piece_kinds) make_folder(path_ / pieces_name / name_of(kind));
    make_folder(path_ / pieces_name / name_of(PieceKind::charged_run));
    // A thousand shards need not queue for the lock.
    if (is_same_sweep(earlier, manifest) && is_described_alike(*earlier, manifest))
        return std::nullopt;
    const FolderLock lock(path_);
    return take_over(*this, manifest);
}

void Folder::refuse_foreign_files() const {
    std::error_code error;
    for (const fs::path& file : {results_csv(), report_html(), path_ / manifest_name}) {
        // In this order, since a shard that starts beside us makes the folder before any file.
        if (is_file(file) && !fs::exists(path_ / pieces_name, error)) {
            throw InputError("--out", quote(file.string()) + " is no sweep's, and would be lost",
                             "name another folder");
        }
    }
}

Manifest Folder::manifest() const {
    if (std::optional<Manifest> stored = manifest_in(*this)) return std::move(*stored);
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
    std::error_code ignored;
    for (const fs::path& kind : fs::directory_iterator(path_ / pieces_name, ignored)) {
        const fs::directory_iterator opened(kind, ignored);
    }
}

}  // namespace mbusim::sweep
